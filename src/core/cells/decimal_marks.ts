import type { Decimal } from "../dialect/dialect.ts";

const WITH_COMMA = /^[-+]?(?:\d{1,3}(?:[. \u00a0']\d{3})+|\d*),\d+(?:e[-+]?\d+)?$/i;
const WITH_POINT = /^[-+]?(?:\d{1,3}(?:[, \u00a0']\d{3})+|\d*)\.\d+(?:e[-+]?\d+)?$/i;

/** A number whose one mark may as well separate thousands. */
export const EITHER_WAY = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

export const UNDER_A_THOUSAND = /^[-+]?[1-9]\d{0,2}$/;

const LONGEST_NUMBER = 40;

export function hasDecimalComma(cell: string): boolean {
  return WITH_COMMA.test(cell);
}

/** The decimal mark that a cell can only be read with, if there is one. */
export function provenMark(cell: string): Decimal | undefined {
  if (cell.length > LONGEST_NUMBER || !/^[-+\d., ]/.test(cell)) return undefined;
  const text = cell.trim();
  if (EITHER_WAY.test(text)) return undefined;
  return WITH_COMMA.test(text) ? "," : WITH_POINT.test(text) ? "." : undefined;
}

/**
 * Whether a column's points can hardly be decimal: it has `1.200` beside `45`, where a writer that
 * pads with zeros would have put `45.000`.
 */
export function hasImplausiblePoints(cells: readonly string[]): boolean {
  return cells.some((cell) => /^[-+]?[1-9]\d{0,2}\.\d\d0$/.test(cell)) &&
    cells.some((cell) => UNDER_A_THOUSAND.test(cell));
}

/** A comma if more columns prove it than prove a point. */
export function findDecimal(rows: readonly (readonly string[])[]): Decimal {
  const commas = new Set<number>();
  const points = new Set<number>();
  const lists = new Set<number>();
  for (const row of rows) {
    row.forEach((cell, column) => {
      const mark = provenMark(cell);
      if (mark) (mark === "," ? commas : points).add(column);
      else if (cell.length <= LONGEST_NUMBER && /^\d+,\d+,/.test(cell)) lists.add(column);
    });
  }
  return [...commas].filter((column) => !lists.has(column)).length > points.size ? "," : ".";
}

/** Like `findDecimal`, but a comma too if nothing proves a point and some column speaks against it. */
export function likeliestDecimal(rows: readonly (readonly string[])[]): Decimal {
  if (rows.some((row) => row.some((cell) => provenMark(cell) === "."))) return findDecimal(rows);
  const columns: string[][] = [];
  for (const row of rows) row.forEach((cell, at) => (columns[at] ??= []).push(cell));
  return columns.some(hasImplausiblePoints) ? "," : findDecimal(rows);
}
