import { namesAxis } from "./axis.ts";
import { countFilled, isBlank, type Row } from "./filled.ts";
import { broadKindOf, type CellKind, kindOf } from "./kinds.ts";

/** Rows that are compared with a possible header. */
export const HEADER_SAMPLE = 20;
/** Further columns add no evidence, only time. */
const COLUMNS_JUDGED = 1000;
const SHARE_OF_WORDS = 0.8;
const SHARE_OF_ONE_KIND = 0.7;

/** Whether a row could be names: mostly filled, mostly distinct, and mostly words. */
export function couldBeNames(row: Row): boolean {
  const names = row.slice(0, COLUMNS_JUDGED).filter((cell) => !isBlank(cell));
  const words = names.filter((cell) => /word|filler|period/.test(kindOf(cell)));
  return names.length > 0 && words.length >= SHARE_OF_WORDS * names.length &&
    new Set(names).size > names.length / 2;
}

/** For each column: above 0 if the row stands out there as names do, and below 0 if it blends in. */
function votesOn(row: Row, below: readonly Row[]): number[] {
  const body = below.slice(0, HEADER_SAMPLE);
  return row.slice(0, COLUMNS_JUDGED).map((name, column) => {
    const cells = body.map((other) => other[column] ?? "").filter((cell) => !isBlank(cell));
    if (cells.length === 0 || isBlank(name)) return 0;
    const [kind, values] = [broadKindOf(name), uniformKind(cells)];
    if (values === "word") return cells.includes(name) ? -1 : kind === "word" ? 0 : -0.5;
    if (kind !== values) return 1;
    return isPeriod(name) && !cells.some(isPeriod) ? 0.5 : -1;
  });
}

function contrast(row: Row, below: readonly Row[]): number {
  return votesOn(row, below).reduce((sum, vote) => sum + vote, 0);
}

/** Whether the first row is a header. Most tables have one, so a table of words is given one. */
export function hasHeader([first, ...below]: readonly Row[]): boolean {
  if (!first || countFilled(first) === 0) return false;
  const votes = contrast(first, below);
  return votes > 0 || votes === 0 && couldBeNames(first) || namesAxis(first, below);
}

export function hasValue(row: Row): boolean {
  return row.some((cell) => /number|period|time|link/.test(kindOf(cell)));
}

/** Whether the first row is plainly no header: it has values, and names no column of them. */
export function isRecord(rows: readonly Row[]): boolean {
  const [first, ...below] = rows as [Row, ...Row[]];
  if (!hasValue(first) || hasHeader(rows)) return false;
  return votesOn(first, below).every((vote, at) => vote < 1 || kindOf(first[at]!) === "filler");
}

function uniformKind(cells: Row): CellKind {
  const kinds = cells.map(broadKindOf);
  const kind = kinds.find((other) => other !== "word") ?? "word";
  return kinds.filter((other) => other === kind).length >= SHARE_OF_ONE_KIND * kinds.length
    ? kind
    : "word";
}

function isPeriod(cell: string): boolean {
  return kindOf(cell) === "period";
}

/** Whether a row looks like names, and unlike the rows below it. */
export function standsOut(row: Row, below: readonly Row[]): boolean {
  return couldBeNames(row) && contrast(row, below) > 0;
}

/** Whether a row looks like names, and nothing below it speaks against that. */
export function mayBeHeader(row: Row, below: readonly Row[]): boolean {
  return couldBeNames(row) && contrast(row, below) >= 0;
}
