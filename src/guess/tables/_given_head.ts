// Where a header is, once the caller has had a say.
import type { Row } from "../../core/cells/filled.ts";
import { couldBeNames, hasHeader, HEADER_SAMPLE } from "../../core/cells/header.ts";
import { sampleOf } from "./_body.ts";
import { type Head, linesOf } from "./_head.ts";
import { namesEveryColumn } from "./_header_rows.ts";
import { joinHeader, lacksFirstName } from "./_join_header.ts";
import type { Lines } from "./_look_ahead.ts";
import type { Expected } from "./expected.ts";
import type { Givens } from "./givens.ts";

/**
 * The row that has the caller's names. Of several, the first with the most, unless the guess has as
 * many: a setting such as `Name,Ash` may stand above the header.
 */
export function headWithNames(
  lines: Lines,
  guess: Head | undefined,
  expected: Expected,
): Head | undefined {
  let best: Head | undefined;
  let most = 0;
  for (const [line, at] of lines.filled(0)) {
    const isGuessed = guess !== undefined && at >= guess.start && at < guess.end;
    const count = isGuessed || couldBeNames(line.cells) ? expected.countNames(line.cells) : 0;
    const isAsGood = isGuessed && count === most && best && !line.repeats(lines.at(best.start)!);
    if (count > most || isAsGood) {
      best = { start: at, end: at + 1, standsOut: true };
      most = count;
    }
    if (isGuessed && count > 0) return best;
    // Names that are joined from several rows are in none of them.
    if (isGuessed && expected.countNames(namesOf(lines, guess)) > most) return guess;
  }
  return best;
}

function namesOf(lines: Lines, head: Head): Row {
  return joinHeader(linesOf(lines, head));
}

/** Without a header, a row that fits the caller's types is no title. */
export function headAboveFitting(lines: Lines, head: Head, names: Row, expected: Expected): Head {
  const fits = expected.testFor(names, names.length || lines.at(head.start)!.cells.length);
  for (const [line, at] of lines.filled(0)) {
    if (at >= head.start) break;
    if (line.filled > 1 && fits(line.cells)) return { start: at, end: at, standsOut: false };
  }
  return head;
}

/** A guessed head, with as many rows as the options allow. */
export function headAsGiven(lines: Lines, head: Head, givens: Givens, isFirst: boolean): Head {
  const isMissed = givens.header === true && head.end === head.start &&
    givens.headerRows === undefined;
  if (isMissed && isFirst && isUnderNames(lines, head.start)) {
    return { ...head, start: head.start - 1 };
  }
  let left = givens.headerRows ?? (isMissed ? 1 : countRows(lines, head, givens, isFirst));
  if (left === undefined) return head;
  let end = head.start;
  for (; left > 0; end++) {
    const line = lines.at(end);
    if (!line) break;
    if (line.filled > 0) left--;
  }
  return { ...head, end };
}

/** How many rows a header has, if that is not what was guessed. */
function countRows(lines: Lines, head: Head, givens: Givens, isFirst: boolean): number | undefined {
  const { header, expected, isOneTable } = givens;
  if (typeof header === "object" && !head.standsOut) return 0;
  const rows = linesOf(lines, head);
  if (rows.length > 1) {
    // A first record that is wrong in every cell looks like a row of units.
    const isComplete = rows[0]!.first === 0 && namesEveryColumn(rows[0]!, rows[0]!.cells.length);
    if (isOneTable) return 1;
    return expected && isComplete ? 1 : undefined;
  }
  return header === "auto" && isFirst ? Number(startsWithNames(lines, head.start)) : undefined;
}

function startsWithNames(lines: Lines, start: number): boolean {
  const first = lines.at(start)!;
  const rows = sampleOf(lines, start + 1);
  // Each page may repeat the header. Where all rows are alike, none is one.
  const others = rows.filter((row) => !row.repeats(first));
  const below = (2 * others.length >= rows.length ? others : rows).slice(0, HEADER_SAMPLE);
  return lacksFirstName(first, below) || hasHeader([first, ...below].map(({ cells }) => cells));
}

/** For `#id` above a column of numbers, which passes for a comment unless there must be names. */
function isUnderNames(lines: Lines, at: number): boolean {
  return at > 0 && lines.at(at - 1)!.filled === lines.at(at)!.cells.length;
}
