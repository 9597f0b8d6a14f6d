// The roles of the rows under a header, up to the next one.
import { times } from "../../stream/helpers/numbers.ts";
import type { Body } from "./_body.ts";
import type { Line } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";
import { type Break, nextHead } from "./_next_table.ts";
import { startsLikeNote } from "./_note_start.ts";
import { isProse } from "./_notes.ts";
import { DATA, type Recent, roleOfEmpty, type Step } from "./_step.ts";
import { stepAtEnd } from "./_table_end.ts";
import {
  type Likelihood,
  likelihoodOfBalance,
  likelihoodOfSummary,
  likelihoodOfTotal,
  opensWithTotal,
} from "./_totals.ts";
import type { Role, Ruling } from "./role.ts";

/** More rows than these are no end of a table, but records that look like one. */
const MOST_SUMMARIES = 16;

const SUBTOTAL: Ruling = { role: "subtotal" };

export function nextStep(lines: Lines, body: Body, recent: Recent): Step {
  const first = lines.at(0)!;
  if (first.filled === 0) return { rulings: [{ role: roleOfEmpty(first) }] };
  const total = rulingOnTotal(lines, body, recent);
  if (total) return { rulings: [total] };
  const isClosed = recent.role === "total" || recent.role === "note";
  const { end, head, resumes } = findGap(lines, 0, body, recent.isApart || isClosed);
  const gap = times(end, (at) => lines.at(at)!);
  if (resumes) {
    return { rulings: end === 0 ? [DATA] : gap.map((line) => ({ role: roleInside(line, body) })) };
  }
  return stepAtEnd(gap, body, recent, head, head && lines.at(head.start));
}

/** Gives nothing unless the first row looks like a total or a balance. */
function rulingOnTotal(lines: Lines, body: Body, recent: Recent): Ruling | undefined {
  const line = lines.at(0)!;
  const summary = recent.role === "total" && likelihoodOfSummary(line, body);
  if (summary) return closingRow(summary, body);
  if (recent.role === "note" && !body.expected) return undefined;

  const balance = likelihoodOfBalance(line, body);
  if (balance && recent.role === "header") {
    const ruling = closingRow(balance, body);
    return ruling.role === "total" ? { ...ruling, role: "note", isOpening: true } : ruling;
  }
  if (balance && closesTable(lines, body)) return closingRow(balance, body);
  if (recent.role === "header" && opensWithTotal(lines, body)) return SUBTOTAL;

  const likelihood = likelihoodOfTotal(line, body);
  if (!likelihood) return undefined;
  if (closesTable(lines, body)) return closingRow(likelihood, body);
  return likelihood === "possible" ? DATA : SUBTOTAL;
}

/** A row that may as well be a record is kept, and told of. */
function closingRow(likelihood: Likelihood, body: Body): Ruling {
  if (likelihood === "stated") return { role: "total" };
  return likelihood === "likely" && !body.expected ? { role: "total", isGuess: true } : SUBTOTAL;
}

/** The rows up to the next one that is surely data of this table, or up to the next header. */
function findGap(lines: Lines, from: number, body: Body, startsApart: boolean) {
  let above: Break = startsApart ? "clear" : "none";
  let isAmongNotes = false;
  let end = from;
  for (;; end++) {
    const line = lines.at(end);
    if (!line) break;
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
  if (line.filled === 1 || isProse(line, body) || likelihoodOfBalance(line, body)) return false;
  const hasWidth = line.cells.length >= body.width;
  if (body.usualValues === 0) {
    return hasWidth && !(line.filled < body.width && startsLikeNote(line.lead));
  }
  const values = body.columns.values(line);
  if (values === 0) return false;
  const isDoubtful = isAmongNotes || !hasWidth || startsLikeNote(line.lead);
  if (!isDoubtful) return true;
  return 2 * values > body.usualValues && (hasWidth || values > 1);
}

/** A total that more data follow is a subtotal. */
function closesTable(lines: Lines, body: Body): boolean {
  let from = 1;
  let count = 0;
  for (const [line, at] of lines.filled(1)) {
    if (!likelihoodOfSummary(line, body)) break;
    count++;
    if (count > MOST_SUMMARIES) return false;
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
