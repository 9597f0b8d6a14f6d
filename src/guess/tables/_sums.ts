import { markOfFraction, plainSpelling } from "../../core/cells/amounts.ts";
import { qualifiedAmount } from "../../core/cells/kinds.ts";
import type { Decimal } from "../../core/dialect/dialect.ts";
import { mostCommon } from "../../stream/helpers/most_common.ts";
import type { ValueColumns } from "./_columns.ts";
import type { Line } from "./_line.ts";

/** How far a total of rounded amounts may be from their sum, as a share of it. */
const ROUNDING = 1e-3;
/** How many columns have their sums kept. */
export const AMOUNT_LISTS = 3;
const FLOATING_POINT = 1e-11;

/** The value of a cell's amount, or NaN. One such as `1.200` is a fraction only by `decimal`. */
export function valueIn(cell: string, decimal: Decimal | undefined): number {
  const amount = qualifiedAmount(cell.trim());
  return amount ? Number(plainSpelling(amount, decimal)) : NaN;
}

/** Whether an amount is close enough to either sum to be looked at. */
function isNear(amount: number, all: number, group: number, size: number): boolean {
  const margin = ROUNDING * Math.abs(amount) + FLOATING_POINT * size;
  return Math.abs(amount - all) < margin || Math.abs(amount - group) < margin;
}

/** The running sum of a column, since the table's start and since its last subtotal. */
export class Sum {
  readonly column: number;
  readonly decimal: Decimal | undefined;
  all = 0;
  group = 0;
  /** The sum of the sizes of the amounts, and how many of them were not zero. */
  size = 0;
  count = 0;

  constructor(column: number, decimal: Decimal | undefined) {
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
    return valueIn(cells[this.column] ?? "", this.decimal);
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

function decimalIn(column: number, sample: readonly Line[]): Decimal | undefined {
  const cells = sample.map(({ cells }) => cells[column] ?? "").filter((cell) => /[.,]/.test(cell));
  return mostCommon(cells.flatMap((cell) => markOfFraction(qualifiedAmount(cell.trim())) ?? []));
}
