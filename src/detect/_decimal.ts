import type { Decimal } from "../dialect/dialect.ts";

const WITH_COMMA = /^[-+]?(?:\d{1,3}(?:[. \u00a0']\d{3})+|\d*),\d+(?:e[-+]?\d+)?$/i;
const WITH_POINT = /^[-+]?(?:\d{1,3}(?:[, \u00a0']\d{3})+|\d*)\.\d+(?:e[-+]?\d+)?$/i;

/** A number whose one mark may as well separate thousands. */
export const EITHER_WAY = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

export function hasDecimalComma(cell: string): boolean {
  return WITH_COMMA.test(cell);
}

/** A comma if more columns prove it than prove a point. */
export function findDecimal(rows: readonly (readonly string[])[]): Decimal {
  const commas = new Set<number>();
  const points = new Set<number>();
  const lists = new Set<number>();
  for (const row of rows) {
    row.forEach((cell, column) => {
      if (cell.length > 40 || !/^[-+\d., ]/.test(cell) || EITHER_WAY.test(cell)) return;
      if (WITH_COMMA.test(cell.trim())) commas.add(column);
      else if (WITH_POINT.test(cell.trim())) points.add(column);
      else if (/^\d+,\d+,/.test(cell)) lists.add(column);
    });
  }
  return [...commas].filter((column) => !lists.has(column)).length > points.size ? "," : ".";
}
