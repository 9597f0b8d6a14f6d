// What the first rows of a file show of its decimal mark.

import type { Decimal } from "../dialect/dialect.ts";
import { type Amount, isTwoWay, isWhole, otherMark, ownMark, splitAmount } from "./amounts.ts";
import { ByOutline } from "./outline.ts";
import { mayHaveDigit } from "./scripts.ts";
import { placesOf } from "./units.ts";

const LONGEST_NUMBER = 40;

/** The amount in a cell that has nothing but digits, marks and a sign before them. */
export function bareAmount(cell: string): Amount | undefined {
  if (cell.length > LONGEST_NUMBER || !/^ *[-+]?[\d.,]/.test(cell)) return undefined;
  const amount = splitAmount(cell.trim());
  return amount?.unit === "" && !amount.hasLedgerSign ? amount : undefined;
}

/** The decimal mark that an amount shows: by its own marks, or by the places of its currency. */
export function markShownBy(amount: Amount): Decimal | undefined {
  if (!isTwoWay(amount)) return ownMark(amount);
  const [mark, places] = [amount.mark as Decimal, placesOf(amount.unit)];
  if (places === undefined) return undefined;
  return places === 0 ? otherMark(mark) : mark;
}

/** For `192.168.100.200`, which says nothing of the numbers beside it. */
export function mayBeAddress({ whole, thousands, mark, unit }: Amount): boolean {
  const hasFourGroups = thousands === "." && whole.length > 9 && whole.length <= 12;
  return hasFourGroups && !mark && !unit;
}

/** The decimal mark that a cell can only be read with, if there is one. */
export function provenMark(cell: string): Decimal | undefined {
  const mayProve = cell.length <= LONGEST_NUMBER && /[.,]/.test(cell) && mayHaveDigit(cell);
  return mayProve ? PROVEN_MARKS.get(cell) : undefined;
}

const PROVEN_MARKS = /* @__PURE__ */ new ByOutline((cell) => {
  const amount = splitAmount(cell.trim());
  return amount && !mayBeAddress(amount) ? markShownBy(amount) : undefined;
});

/** For `1.200`, whose last zero would be needless in a fraction. */
export function isPaddedTwoWay(amount: Amount): boolean {
  return isTwoWay(amount) && amount.fraction.endsWith("0");
}

/** For `45`, where a writer that pads with zeros would have put `45.000`. */
export function isSmallWhole(amount: Amount): boolean {
  return isWhole(amount) && /^[1-9]\d{0,2}$/.test(amount.whole);
}

/** A comma if more columns prove it than prove a point. */
export function findDecimal(rows: readonly (readonly string[])[]): Decimal {
  const commas = columnsProving(",", rows);
  for (const row of rows) {
    for (const column of commas) if (isList(row[column] ?? "")) commas.delete(column);
  }
  if (commas.size === 0) return ".";
  return commas.size > columnsProving(".", rows).size ? "," : ".";
}

function columnsProving(mark: Decimal, rows: readonly (readonly string[])[]): Set<number> {
  const columns = new Set<number>();
  for (const row of rows) {
    for (let column = 0; column < row.length; column++) {
      if (!columns.has(column) && provenMark(row[column]!) === mark) columns.add(column);
    }
  }
  return columns;
}

/** For `1,2,3`. Against `1,200,000.50`. */
function isList(cell: string): boolean {
  return cell.length <= LONGEST_NUMBER && /^\d+,\d+,/.test(cell) && !provenMark(cell);
}

/** Like `findDecimal`, but a comma too if nothing proves a point and a column has `1.200` beside `45`. */
export function likeliestDecimal(rows: readonly (readonly string[])[]): Decimal {
  if (rows.some((row) => row.some((cell) => provenMark(cell) === "."))) return findDecimal(rows);
  const padded = new Set<number>();
  const whole = new Set<number>();
  for (const row of rows) {
    row.map(bareAmount).forEach((amount, column) => {
      if (amount?.mark === "." && isPaddedTwoWay(amount)) padded.add(column);
      if (amount && isSmallWhole(amount)) whole.add(column);
    });
  }
  return [...padded].some((column) => whole.has(column)) ? "," : findDecimal(rows);
}
