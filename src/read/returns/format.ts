// What a returned file has besides its sender's cells. Such files are stored, so none of this may change.
//
//     name;born;Extra cell 1 (must be empty);Import notes (keep this column) [born date dmy];Problems (ignored on import)
//     Bo;01/04/1985;x;[line 3];Line 3: this record has 3 fields where the table has 2
//     Cy;;;[line 4] [too_few_fields j5f4k4];Line 4: this record has 1 field where the table has 2
//
// The heading of the notes says how each column was read, and their cells which faults no longer show.
// A file of version 0.3 has no such column, and is in its sender's own quotes.
import { times } from "../../stream/helpers/basics.ts";
import type { Row } from "../../core/cells/text.ts";
import type { Dialect } from "../../core/dialect/dialect.ts";
import { uniqueNames } from "../../core/rows/shape.ts";

export const PROBLEMS = "Problems (ignored on import)";
export const NOTES = "Import notes (keep this column)";

/** Above a cell that a row has beyond its header. Without a heading, it would hide the fault. */
export function surplusHeading(index: number): string {
  return `Extra cell ${index + 1} (must be empty)`;
}

export function isSurplusHeading(heading: string): boolean {
  return /^Extra cell \d+ \(must be empty\)$/.test(heading);
}

export function isNotesHeading(heading: string): boolean {
  return heading.startsWith(NOTES);
}

export function isReturnedHeader(cells: Row): boolean {
  return cells.some((cell) => cell === PROBLEMS || isNotesHeading(cell));
}

/** The words of one pair of brackets. None has a space or a bracket. */
export type Note = readonly string[];

export function spellNotes(notes: readonly Note[]): string {
  return notes.map((words) => `[${words.join(" ")}]`).join(" ");
}

export function notesIn(text: string): Note[] {
  return Array.from(text.matchAll(/\[([^[\]]+)]/g), ([, words]) => words!.split(" "));
}

/** Each row's notes start with this one, so that they are found in a row that has gained or lost a cell. */
export function lineNote(line: number): Note {
  return ["line", `${line}`];
}

export function isNotesCell(cell: string): boolean {
  return /^\[line \d+]/.test(cell);
}

const LONGEST_KEY = 24;

/** What notes call each column. It goes by the heading, as the sender may move or delete a column. */
export function keysOf(header: Row, width: number): string[] {
  const keys = times(width, (at) => (header[at] ?? "").toLowerCase().replace(/[^\p{L}\p{N}]/gu, ""))
    .map((key) => Array.from(key).slice(0, LONGEST_KEY).join(""));
  return keys.map(uniqueNames(keys));
}

const LAST_HEADINGS =
  /Import notes \(keep this column\)(?: \[[^[\]]+])*"?([^"\r\n]{1,16}?)"?Problems \(ignored on import\)/;

/**
 * The dialect of a returned file: RFC 4180, which is what a spreadsheet saves, with the delimiter that
 * stands between its last two headings.
 */
export function dialectOfReturned(sample: string, given: Dialect): Dialect | undefined {
  const found = LAST_HEADINGS.exec(sample);
  if (!found) return undefined;
  const delimiter = found[1]!;
  // The sender may have put a column between the two.
  if (!sample.slice(0, found.index).replace(/"$/, "").endsWith(delimiter)) return undefined;
  const unused = {
    endQuote: undefined,
    newline: undefined,
    comment: undefined,
    backslashes: undefined,
  };
  return {
    ...unused,
    delimiter,
    quote: '"',
    escape: '"',
    trim: given.trim === true && delimiter !== " ",
  };
}

// A spreadsheet that splits at another delimiter sees no quotes, and finds a formula in `a,=1+1`. So that
// gets an apostrophe too, as does text that has one there already, so that all can come off again.

const MARK = /[,;\t\r\n]/.source;
const FORMULA = /[ "'\0]*(?:=|[-+@][^,;\t\r\n]*(?:\||\w\())/.source;
const UNGUARDED = /* @__PURE__ */ new RegExp(`(${MARK})(?=${FORMULA})`, "g");
const GUARDED = /* @__PURE__ */ new RegExp(`(${MARK})'(?=${FORMULA})`, "g");

export function guardInside(text: string): string {
  return text.replace(UNGUARDED, "$1'");
}

export function unguardInside(text: string): string {
  return text.replace(GUARDED, "$1");
}
