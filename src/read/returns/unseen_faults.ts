// Some faults cannot be seen in a returned file: a short row is filled up, and the row that another
// repeats is gone. So the row gets a note with a fingerprint of what has to change.
import { lazily, remembering } from "../../stream/helpers/basics.ts";
import { isTwoWay, otherMark, splitAmount } from "../../core/cells/amounts.ts";
import { extentOf, isBlank, type Row } from "../../core/cells/text.ts";
import type { Decimal } from "../../core/dialect/dialect.ts";
import {
  factsOf,
  type Issue,
  type IssueCode,
  type IssueDetails,
} from "../../core/issues/issues.ts";
import { positionIn } from "../../core/rows/shape.ts";
import type { Note } from "./format.ts";

/** By code, what is said of a row that has come again with such a fault. */
const CAUSES: Partial<Record<IssueCode, string>> = {
  too_few_fields: "this row lacked cells, and none has been filled in",
  too_many_fields: "the cells of this row had moved to the right, and are still there",
  invalid_encoding:
    "some characters of this row could not be read, and \ufffd still stands for them",
  unclosed_quote: "a quote in this row was not closed, and its cell has not changed",
  stray_quote: "a quote in this row was out of place, and its cell has not changed",
  suspect_quote: "a cell of this row held several rows, and has not changed",
  duplicate_value: "this row repeated another, and still does",
  ambiguous: "a spreadsheet may have swapped the point and the comma in a number of this row",
};

/** These are mostly seen again by themselves. Those that are not say which cell they are about. */
const MOSTLY_SEEN: readonly IssueCode[] = ["too_many_fields", "ambiguous"];

export interface UnseenFault {
  readonly code: IssueCode;
  /** The places of the cells that it is about. */
  readonly cells: readonly number[];
}

/** Gives an issue as such a fault, or nothing if a second reading would find it by itself. */
export function unseenFault(issue: Issue): UnseenFault[] {
  const { code, cells = [] } = factsOf(issue).details;
  const isSeen = !Object.hasOwn(CAUSES, code) || (MOSTLY_SEEN.includes(code) && cells.length === 0);
  return isSeen ? [] : [{ code, cells }];
}

/**
 * The notes of a row. `keys` are those of its columns, and `amounts` the places of those that hold amounts.
 *
 * A spreadsheet that opens `1,125` in German and saves in English writes `1.125`, which would be read as
 * thousands. So such a cell gets the note of a fault that it would then have.
 */
export function notesOfRow(
  row: Row,
  faults: readonly UnseenFault[],
  keys: readonly string[],
  amounts: readonly number[],
): Note[] {
  const watched = amounts.filter((at) => {
    const amount = splitAmount(row[at]!.trim());
    return amount && isTwoWay(amount) && !faults.some(({ cells }) => cells.includes(at));
  });
  const swapped = [...row];
  for (const at of watched) {
    swapped[at] = row[at]!.replace(/(?<=\d)[.,](?=\d)/, (mark) => otherMark(mark as Decimal));
  }
  const [asItIs, asSwapped] = [fingerprinter(row), fingerprinter(swapped)];
  return [
    ...faults.map((fault) => noteOfFault(fault, asItIs, keys)),
    ...watched.map((at) => noteOfFault({ code: "ambiguous", cells: [at] }, asSwapped, keys)),
  ];
}

function noteOfFault(
  fault: UnseenFault,
  fingerprintOf: Fingerprinter,
  keys: readonly string[],
): Note {
  const cells = fault.cells.filter((at) => at < keys.length);
  return [fault.code, ...cells.map((at) => keys[at]!), fingerprintOf({ ...fault, cells })];
}

/** The issues for those notes that are about a fault which the row still has. */
export function faultsOfNotes(
  notes: readonly Note[],
  row: Row,
  keys: readonly string[],
): IssueDetails[] {
  const fingerprintOf = fingerprinter(row);
  return notes.flatMap((note): IssueDetails[] => {
    const code = note[0] as IssueCode;
    if (!Object.hasOwn(CAUSES, code)) return [];
    const cells = note.slice(1, -1).map((key) => positionIn(keys, key));
    if (cells.includes(-1) || fingerprintOf({ code, cells }) !== note.at(-1)) return [];
    const cause = `${CAUSES[code]}; if it is right as it is, delete its import note`;
    return [{ code, kind: "noted", cause, cells, isHarmful: true }];
  });
}

type Fingerprinter = (fault: UnseenFault) => string;

/** It goes through each cell only once, however many notes a sender has written. */
function fingerprinter(row: Row): Fingerprinter {
  // A spreadsheet may spell any cell anew, but it leaves an empty one empty.
  const gaps = lazily(() => hashOf(row.slice(0, extentOf(row)).map(isBlank)));
  const undecoded = lazily(() => hashOf(row.some((cell) => cell.includes("\ufffd"))));
  const ofCell = remembering(
    (at: number) => hashOf(row[at]?.trim().replace(/\r\n?/g, "\n") ?? ""),
    Infinity,
  );
  return ({ code, cells }) => {
    if (code === "too_few_fields") return gaps();
    return code === "invalid_encoding" ? undecoded() : cells.map((at) => ofCell(at)).join("-");
  };
}

/** FNV-1a of a value's JSON. */
function hashOf(value: unknown): string {
  const text = JSON.stringify(value);
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}
