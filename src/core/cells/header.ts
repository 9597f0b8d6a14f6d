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

/** Above 0 if a name stands out in its column as names do, and below 0 if it blends in. */
function voteOn(name: string, column: number, below: readonly Row[]): number {
  const cells = below.slice(0, HEADER_SAMPLE).map((row) => row[column] ?? "")
    .filter((cell) => !isBlank(cell));
  if (cells.length === 0 || isBlank(name)) return 0;
  const [kind, values] = [broadKindOf(name), uniformKind(cells)];
  if (values === "word") {
    if (cells.includes(name)) return -1;
    return kind === "word" ? 0 : -0.5;
  }
  if (kind !== values) return 1;
  return isPeriod(name) && !cells.some(isPeriod) ? 0.5 : -1;
}

/** The sign of all the votes. They are counted only until the rest could not change it. */
function contrast(row: Row, below: readonly Row[]): number {
  const width = Math.min(row.length, COLUMNS_JUDGED);
  let sum = 0;
  for (let column = 0; column < width && Math.abs(sum) <= width - column; column++) {
    sum += voteOn(row[column]!, column, below);
  }
  return Math.sign(sum);
}

/** Whether the first row is a header. Most tables have one, so a table of words is given one. */
export function hasHeader([first, ...below]: readonly Row[]): boolean {
  if (!first || countFilled(first) === 0) return false;
  const votes = contrast(first, below);
  if (votes > 0) return true;
  if (votes === 0 && couldBeNames(first)) return true;
  return namesAxis(first, below);
}

export function hasValue(row: Row): boolean {
  return row.some((cell) => /number|period|time|link/.test(kindOf(cell)));
}

/** The kind of a column's first value if enough of its cells have it, and else `"word"`. */
function uniformKind(cells: Row): CellKind {
  const least = SHARE_OF_ONE_KIND * cells.length;
  let first: CellKind = "word";
  let alike = 0;
  for (let at = 0; alike + cells.length - at >= least; at++) {
    const kind = broadKindOf(cells[at]!);
    if (first === "word") first = kind;
    if (kind !== "word" && kind === first) alike++;
    if (alike >= least) return first;
  }
  return "word";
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
