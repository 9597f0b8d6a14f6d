// Which of the rows at a table's end are data, notes, or the title of the next.

import type { Body } from "./_body.ts";
import type { Head } from "./_head.ts";
import { isUnderline } from "./_header_rows.ts";
import type { Line } from "./_line.ts";
import { startsLikeNote } from "./_note_start.ts";
import { isFootnote, isProse, isStatedNote } from "./_notes.ts";
import { DATA, type Recent, roleOfEmpty, type Step } from "./_step.ts";
import { likelihoodOfBalance } from "./_totals.ts";
import type { Role } from "./role.ts";

/** More rows than these are no footnotes, but records that look like them. */
const MOST_GUESSED_NOTES = 200;

/** The rows under a table's last sure record. `next` is the first row of the header that follows. */
export function stepAtEnd(
  gap: readonly Line[],
  body: Body,
  recent: Recent,
  head: Head | undefined,
  next: Line | undefined,
): Step {
  const roles = rolesAtEnd(gap, body, recent, head !== undefined);
  const titleAt = startOfTitle(gap, roles);
  const guesses = gap.map((line, at) => {
    const isCaption = next !== undefined && at >= titleAt && mayBeCaption(line, next, body);
    return roles[at] === "note" && !isCaption && !saysItIsNone(line, body);
  });
  const keepsGuesses = body.expected || guesses.filter(Boolean).length > MOST_GUESSED_NOTES;
  const rulings = roles.map((role, at) => {
    if (!guesses[at]) return { role };
    return keepsGuesses ? DATA : { role, isGuess: true };
  });
  const lastData = rulings.findLastIndex(({ role }) => role === "data");
  return { rulings, head, titleAt: Math.max(titleAt, lastData + 1) };
}

/** Whether a row may be the title of the table that has these names. */
function mayBeCaption(line: Line, names: Line, { header, width }: Body): boolean {
  if (line.filled > 1) return false;
  // Above a repeated header, a lone cell may as well be the last record of a page.
  if (header[0] && names.repeats(header[0])) return false;
  // A title is padded to the width of the table below it, and a sparse record to that above.
  return line.cells.length !== width || names.cells.length === width;
}

function saysItIsNone(line: Line, body: Body): boolean {
  return line.isRule || isStatedNote(line, body) || isUnderline(line) ||
    likelihoodOfBalance(line, body) === "stated";
}

/** Rows are data up to the first note, and notes from there on. */
function rolesAtEnd(
  gap: readonly Line[],
  body: Body,
  recent: Recent,
  precedesTable: boolean,
): Role[] {
  let isInNotes = recent.role === "note" || recent.role === "total";
  let { isApart } = recent;
  const lastNote = gap.findLastIndex((line) => line.filled > 0 && startsLikeNote(line.lead));
  const lastData = gap.findLastIndex((line, at) => {
    if (isSparseData(line, body) && !isUnderline(line)) return true;
    return isWideRow(line, body) && isWideRow(gap[at - 1], body);
  });
  return gap.map((line, at) => {
    const wasApart = isApart;
    isApart = line.filled === 0;
    if (line.filled === 0) return roleOfEmpty(line);
    if (line.quoting.isUnclosed) return "data";
    const touchesNext = at === gap.length - 1 && line.filled === 1 &&
      line.cells.length < body.width;
    const isTitle = precedesTable && (wasApart || touchesNext);
    const around = { isApart: wasApart, precedesNote: at < lastNote };
    if (at > lastData) {
      isInNotes ||= isTitle || endsTable(line, body) || isFootnote(line, body, around);
    }
    return isInNotes ? "note" : "data";
  });
}

/** For a row of dashes, and for a closing balance. */
function endsTable(line: Line, body: Body): boolean {
  return isUnderline(line) || likelihoodOfBalance(line, body) !== undefined;
}

/** Of the notes between two tables, the first has those that touch it or start as footnotes do. */
function startOfTitle(gap: readonly Line[], roles: readonly Role[]): number {
  let start = roles.lastIndexOf("data") + 1;
  const touching = roles.indexOf("blank", start);
  if (touching >= 0 && roles.includes("note", touching)) start = touching;
  for (let at = start; at < roles.length; at++) {
    if (roles[at] === "note" && isFootnoteStart(gap[at]!.lead)) start = at + 1;
  }
  while (roles[start] === "blank") start++;
  return start;
}

function isFootnoteStart(text: string): boolean {
  return startsLikeNote(text) && !/^(?:#|table\b)/i.test(text);
}

/** For `Zinc,(NA),(NA)`: a row without a value, but with their places kept. */
function isSparseData(line: Line, { columns, width }: Body): boolean {
  const fillers = line.count((kind, at) =>
    kind === "filler" && at > 0 && columns.kinds[at] !== undefined
  );
  return line.cells.length === width && fillers > 0 && 4 * fillers >= columns.count;
}

/** Notes have a cell or two. Wider rows, one under another, are somebody's records. */
function isWideRow(line: Line | undefined, body: Body): boolean {
  if (!line || line.filled < 3) return false;
  return !isProse(line, body) && !endsTable(line, body) && !startsLikeNote(line.lead);
}
