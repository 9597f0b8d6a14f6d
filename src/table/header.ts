import { type CellKind, countFilled, kindOf, type Row } from "../cells/kinds.ts";

/** Rows that are compared with a possible header. */
export const HEADER_SAMPLE = 20;
const SHARE_OF_WORDS = 0.8;
const SHARE_OF_ONE_KIND = 0.7;

/** Whether a row could be names: mostly filled, mostly distinct, and mostly words. */
export function couldBeNames(row: Row): boolean {
  const names = row.filter((cell) => kindOf(cell) !== "empty");
  const words = names.filter((cell) => kindOf(cell) === "word" || isYear(cell));
  return names.length > 0 && words.length >= SHARE_OF_WORDS * names.length &&
    new Set(names).size > names.length / 2;
}

/** Above 0 if a row stands out from those below it as names do, and below 0 if it is like them. */
function contrast(row: Row, below: readonly Row[]): number {
  const body = below.slice(0, HEADER_SAMPLE);
  let votes = 0;
  row.forEach((name, column) => {
    const cells = body.map((other) => other[column] ?? "").filter((c) => kindOf(c) !== "empty");
    const kind = kindOf(name);
    if (cells.length === 0 || kind === "empty") return;
    const values = uniformKind(cells);
    if (values === "word") votes -= cells.includes(name) ? 1 : kind === "word" ? 0 : 0.5;
    else if (kind !== values) votes += 1;
    else votes += isYear(name) && !cells.some(isYear) ? 0.5 : -1;
  });
  return votes;
}

/** Whether the first row is a header. Most tables have one, so a table of words is given one. */
export function hasHeader([first, ...below]: readonly Row[]): boolean {
  if (!first || countFilled(first) === 0) return false;
  const votes = contrast(first, below);
  return votes > 0 || votes === 0 && couldBeNames(first);
}

function uniformKind(cells: Row): CellKind {
  const kinds = cells.map((cell) => /^(?:true|false)$/i.test(cell) ? "number" : kindOf(cell));
  const kind = kinds.find((other) => other !== "word") ?? "word";
  return kinds.filter((other) => other === kind).length >= SHARE_OF_ONE_KIND * kinds.length
    ? kind
    : "word";
}

function isYear(cell: string): boolean {
  return /^(?:19|20)\d\d$/.test(cell);
}

/** Whether a row looks like names, and unlike the rows below it. */
export function standsOut(row: Row, below: readonly Row[]): boolean {
  return couldBeNames(row) && contrast(row, below) > 0;
}

/** Whether a row looks like names, and nothing below it speaks against that. */
export function mayBeHeader(row: Row, below: readonly Row[]): boolean {
  return couldBeNames(row) && contrast(row, below) >= 0;
}
