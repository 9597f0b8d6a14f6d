import { provenMark } from "../cells/decimal_marks.ts";
import { mostCommon } from "../values/most_common.ts";
import type { ValueColumns } from "./_columns.ts";
import type { Line } from "./_line.ts";

/** More columns would slow every row down, and a total that fills none of these has gaps. */
const MOST_COLUMNS = 3;
/** How far a total of rounded amounts may be from their sum, as a share of it. */
const ROUNDING = 1e-3;
const FLOATING_POINT = 1e-11;

const [MINUS, UNICODE_MINUS, BRACKET, POINT, COMMA] = [0x2d, 0x2212, 0x28, 0x2e, 0x2c];

/**
 * The amount that a cell spells, whatever signs and groups it has, or NaN. A mark before the last
 * three digits groups thousands unless it is `decimal`. It runs for every row, so it makes no string.
 */
export function amountIn(text: string, start: number, end: number, decimal: number): number {
  let value = 0;
  let digits = 0;
  let sign = 1;
  let scale = 0;
  let mark = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) {
      value = 10 * value + (code - 0x30);
      digits++;
      scale *= 10;
    } else if (code === POINT || code === COMMA) {
      mark = code;
      scale = 1;
    } else if (code === MINUS || code === UNICODE_MINUS || code === BRACKET) sign = -1;
  }
  if (digits === 0) return NaN;
  return sign * (scale === 0 || scale === 1000 && mark !== decimal ? value : value / scale);
}

/** The running sum of a column, since the table's start and since its last subtotal. */
export class Sum {
  readonly column: number;
  readonly decimal: number;
  all = 0;
  group = 0;
  /** The sum of the sizes of the amounts, and how many of them were not zero. */
  size = 0;
  count = 0;

  constructor(column: number, sample: readonly Line[]) {
    this.column = column;
    const marks = sample.map((row) => provenMark(row.cells[column]?.replace(/[^\d.,]/g, "") ?? ""));
    this.decimal = mostCommon(marks.filter(Boolean))?.charCodeAt(0) ?? 0;
  }

  add(amount: number): void {
    if (!amount) return;
    this.all += amount;
    this.group += amount;
    this.size += Math.abs(amount);
    this.count++;
  }

  /** Whether an amount is close enough to either sum to be looked at. */
  isNear(amount: number): boolean {
    const margin = ROUNDING * Math.abs(amount) + FLOATING_POINT * this.size;
    return Math.abs(amount - this.all) < margin || Math.abs(amount - this.group) < margin;
  }

  amountOf({ cells }: Line): number {
    const cell = cells[this.column] ?? "";
    return amountIn(cell, 0, cell.length, this.decimal);
  }

  /** The digits of a row's amount if it is this sum, and else 0. The more, the less of a fluke. */
  digitsMatched(line: Line): number {
    const amount = this.amountOf(line);
    if (!this.isNear(amount)) return 0;
    const digits = line.cells[this.column]!.replace(/\D/g, "").replace(/^0+/, "");
    const unit = amount === 0 ? 0 : Math.abs(amount) / Number(digits);
    const error = Math.min(Math.abs(amount - this.all), Math.abs(amount - this.group));
    const isMatch = error <= unit * Math.sqrt(this.count) + FLOATING_POINT * this.size;
    return isMatch ? Math.max(1, digits.replace(/0+$/, "").length) : 0;
  }
}

/** Sums for the last columns of amounts, and the first, which is where totals mostly are. */
export function sumsFor({ kinds }: ValueColumns, sample: readonly Line[]): Sum[] {
  const amounts = kinds.flatMap((kind, column) => kind === "number" && column > 0 ? [column] : []);
  if (amounts.length === 0 && kinds[0] === "number") amounts.push(0);
  amounts.splice(1, Math.max(0, amounts.length - MOST_COLUMNS));
  return amounts.map((column) => new Sum(column, sample));
}
