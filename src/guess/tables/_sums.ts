import { provenMark } from "../../core/cells/decimal_marks.ts";
import { mostCommon } from "../../stream/helpers/most_common.ts";
import type { ValueColumns } from "./_columns.ts";
import type { Line } from "./_line.ts";

/** How far a total of rounded amounts may be from their sum, as a share of it. */
const ROUNDING = 1e-3;
/** How many columns have their sums kept. */
export const AMOUNT_LISTS = 3;
const FLOATING_POINT = 1e-11;

const [MINUS, UNICODE_MINUS, BRACKET, POINT, COMMA] = [0x2d, 0x2212, 0x28, 0x2e, 0x2c];

/**
 * The amount that a cell spells, whatever signs and groups it has, or NaN. A mark before the last
 * three digits groups thousands unless it is `decimal`.
 */
export function amountIn(text: string, decimal: number): number {
  let value = 0;
  let digits = 0;
  let sign = 1;
  let scale = 0;
  let mark = 0;
  for (let at = 0; at < text.length; at++) {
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

/** Whether an amount is close enough to either sum to be looked at. */
function isNear(amount: number, all: number, group: number, size: number): boolean {
  const margin = ROUNDING * Math.abs(amount) + FLOATING_POINT * size;
  return Math.abs(amount - all) < margin || Math.abs(amount - group) < margin;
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

  constructor(column: number, decimal: number) {
    this.column = column;
    this.decimal = decimal;
  }

  add(amount: number): void {
    if (!amount) return;
    this.all += amount;
    this.group += amount;
    this.size += Math.abs(amount);
    this.count++;
  }

  /** Like `add` for each of a list's amounts, with the sums in registers. */
  addAll(amounts: Float64Array, from: number, length: number): void {
    let { all, group, size, count } = this;
    for (let at = from; at < from + length; at++) {
      const amount = amounts[at]!;
      if (!amount) continue;
      all += amount;
      group += amount;
      size += Math.abs(amount);
      count++;
    }
    [this.all, this.group, this.size, this.count] = [all, group, size, count];
  }

  /** How many of a list's amounts could be added before one is near the sum so far. */
  countFar(amounts: Float64Array, from: number, length: number): number {
    let { all, group, size } = this;
    for (let at = 0; at < length; at++) {
      const amount = amounts[from + at]!;
      if (isNear(amount, all, group, size)) return at;
      if (!amount) continue;
      all += amount;
      group += amount;
      size += Math.abs(amount);
    }
    return length;
  }

  /** By how many powers of ten the sum exceeds a usual amount. */
  get magnitude(): number {
    return Math.max(0, Math.floor(Math.log10(Math.abs(this.all) * this.count / this.size)));
  }

  amountOf({ cells }: Line): number {
    return amountIn(cells[this.column] ?? "", this.decimal);
  }

  /** The digits of a row's amount if it is this sum, and else 0. The more, the less of a fluke. */
  digitsMatched(line: Line, how: "exact" | "rounded"): number {
    const amount = this.amountOf(line);
    if (!isNear(amount, this.all, this.group, this.size)) return 0;
    const digits = line.cells[this.column]!.replace(/\D/g, "").replace(/^0+/, "");
    const unit = amount === 0 ? 0 : Math.abs(amount) / Number(digits);
    const error = Math.min(Math.abs(amount - this.all), Math.abs(amount - this.group));
    const rounding = how === "exact" ? 0 : unit * Math.sqrt(this.count);
    const isMatch = error <= rounding + FLOATING_POINT * this.size;
    return isMatch ? Math.max(1, digits.replace(/0+$/, "").length) : 0;
  }
}

/**
 * Sums for the first column of amounts and the last ones, which is where totals mostly are. More
 * would slow every row down, and a total that fills none of these has gaps.
 */
export function sumsFor({ kinds }: ValueColumns, width: number, sample: readonly Line[]): Sum[] {
  const holdsAmounts = (column: number) =>
    kinds[column] === "number" && sample.some(({ cells }) => /\d/.test(cells[column] ?? ""));
  // A usual row has no cell beyond `width`, where `PlainRows` would find the next row's instead.
  const amounts = [...kinds.keys()].slice(1, width).filter(holdsAmounts);
  if (amounts.length === 0 && holdsAmounts(0)) amounts.push(0);
  amounts.splice(1, Math.max(0, amounts.length - AMOUNT_LISTS));
  return amounts.map((column) => new Sum(column, decimalIn(column, sample)));
}

function decimalIn(column: number, sample: readonly Line[]): number {
  const marks = sample.map(({ cells: { [column]: cell = "" } }) =>
    /[.,]/.test(cell) ? provenMark(cell.replace(/[^\d.,]/g, "")) : undefined
  );
  return mostCommon(marks.filter(Boolean))?.charCodeAt(0) ?? 0;
}
