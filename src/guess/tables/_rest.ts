// The roles of the rows under a header, up to the next one.
import { times } from "../../stream/helpers/numbers.ts";
import type { Body } from "./_body.ts";
import type { Head } from "./_head.ts";
import { isUnderline } from "./_header_rows.ts";
import type { Line } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";
import { type Break, nextHead } from "./_next_table.ts";
import { startsLikeNote } from "./_note_start.ts";
import { isFootnote, isProse } from "./_notes.ts";
import { isBalance, isSummary, opensWithTotal, signOfTotal } from "./_totals.ts";
import type { FineRole, Role } from "./role.ts";

/** The roles of the next rows, and the head of a table that starts after them. */
export interface Step {
  readonly roles: readonly FineRole[];
  readonly head?: Head | undefined;
}

/** What the last row that held anything was, and whether blank rows have followed it. */
export interface Recent {
  readonly role: Role;
  readonly isApart: boolean;
}

export function nextStep(lines: Lines, body: Body, recent: Recent): Step {
  const first = lines.at(0)!;
  if (first.filled === 0) return { roles: [roleOfEmpty(first)] };
  if (recent.role === "total" && isSummary(first)) return { roles: ["total"] };
  if (
    recent.role !== "note" && isBalance(first, body) &&
    (body.rows === 0 || closesTable(lines, body))
  ) {
    return { roles: [body.rows === 0 ? "opening" : "total"] };
  }
  if (recent.role === "header" && opensWithTotal(lines, body)) return { roles: ["subtotal"] };
  const sign = recent.role === "note" ? undefined : signOfTotal(first, body);
  // A row that only its sums give away is kept, and told of if it comes last.
  if (sign && closesTable(lines, body)) {
    return { roles: [sign === "marked" ? "total" : "subtotal"] };
  }
  if (sign) return { roles: [sign === "marked" ? "subtotal" : "data"] };
  const isClosed = recent.role === "total" || recent.role === "note";
  const { end, head, resumes } = findGap(lines, 0, body, recent.isApart || isClosed);
  const gap = times(end, (at) => lines.at(at)!);
  if (!resumes) return { roles: rolesAtEnd(gap, body, recent, head !== undefined), head };
  return { roles: end === 0 ? ["data"] : gap.map((line) => roleInside(line, body)) };
}

export function roleOfEmpty(line: Line): Role {
  return line.isRule ? "note" : "blank";
}

/** The rows up to the next one that is surely data of this table, or up to the next header. */
function findGap(lines: Lines, from: number, body: Body, startsApart: boolean) {
  let above: Break = startsApart ? "clear" : "none";
  let isAmongNotes = false;
  let end = from;
  for (let line; (line = lines.at(end)); end++) {
    const head = line.filled > 0 && body.rows > 0 ? nextHead(lines, end, body, above) : undefined;
    if (head) {
      const start = Math.max(head.start, from);
      return { end: start, head: { ...head, start }, resumes: false };
    }
    if (fits(line, body, isAmongNotes)) return { end, head, resumes: true };
    above = breakAfter(line, body, above);
    isAmongNotes ||= line.filled > 0 && startsLikeNote(line.lead);
  }
  return { end, head: undefined, resumes: false };
}

function breakAfter(line: Line, { usualValues, width }: Body, above: Break): Break {
  if (line.filled === 0) return "clear";
  if (above !== "none") return line.filled === 1 || line.cells.length < width ? above : "none";
  const mayBeTitle = line.filled === 1 && (usualValues > 0 || line.cells.length !== width);
  return mayBeTitle ? "lone cell" : "none";
}

/** Among notes a number or two prove nothing, as in `Sources:,1990,Census`. */
function fits(line: Line, body: Body, isAmongNotes: boolean): boolean {
  if (line.filled === 0) return false;
  if (body.width === 1) return !startsLikeNote(line.lead) && line.filled === 1;
  if (line.filled === 1 || isProse(line, body) || isBalance(line, body)) return false;
  const hasWidth = line.cells.length >= body.width;
  if (body.usualValues === 0) {
    return hasWidth && !(line.filled < body.width && startsLikeNote(line.lead));
  }
  const values = body.columns.values(line);
  if (values === 0) return false;
  const isDoubtful = isAmongNotes || !hasWidth || startsLikeNote(line.lead);
  return !isDoubtful || 2 * values > body.usualValues && (hasWidth || values > 1);
}

/** A total that more data follow is a subtotal. */
function closesTable(lines: Lines, body: Body): boolean {
  let from = 1;
  for (const [line, at] of lines.filled(1)) {
    if (!isSummary(line)) break;
    from = at + 1;
  }
  return !findGap(lines, from, body, true).resumes;
}

/** Between rows of data, only a comment is not one. */
function roleInside(line: Line, body: Body): Role {
  if (line.filled === 0) return roleOfEmpty(line);
  const isComment = line.cells.length < body.width && /^(?:#|\/\/)\s/.test(line.lead);
  return isComment && !body.hasMarkedLeads ? "note" : "data";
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
  const lastData = gap.findLastIndex((line, at) =>
    isSparseData(line, body) && !isUnderline(line) ||
    isWideRow(line, body) && isWideRow(gap[at - 1], body)
  );
  return gap.map((line, at) => {
    const wasApart = isApart;
    isApart = line.filled === 0;
    if (line.filled === 0) return roleOfEmpty(line);
    const isTitle = precedesTable &&
      (wasApart || at === gap.length - 1 && line.filled === 1 && line.cells.length < body.width);
    const around = { isApart: wasApart, precedesNote: at < lastNote };
    isInNotes ||= at > lastData &&
      (isTitle || isUnderline(line) || isBalance(line, body) || isFootnote(line, body, around));
    return isInNotes ? "note" : "data";
  });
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
  return line !== undefined && line.filled > 2 && !isProse(line, body) && !isBalance(line, body) &&
    !isUnderline(line) &&
    !startsLikeNote(line.lead);
}
