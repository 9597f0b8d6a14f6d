import { markOfFraction, plainSpelling } from "../../core/cells/amounts.ts";
import { type CellKind, qualifiedAmount } from "../../core/cells/kinds.ts";
import { ByOutline } from "../../core/cells/outline.ts";
import { digitsIn, divisorOf, LONGEST_STENCIL, Stencils } from "../../core/cells/stencils.ts";
import type { Decimal } from "../../core/dialect/dialect.ts";
import type { Block } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import { mostCommon } from "../../stream/helpers/most_common.ts";
import type { Line } from "./_line.ts";
import { aidOf } from "./_scanned.ts";

/** How far a total of rounded amounts may be from their sum, as a share of it. */
const ROUNDING = 1e-3;
/** How many columns have their sums kept. */
const AMOUNT_LISTS = 3;
const FLOATING_POINT = 1e-11;

/** The most rows whose amounts are listed at once. */
export const MOST_LISTED = 2048;

const ownList = /* @__PURE__ */ lazily(() => new Float64Array(MOST_LISTED));

/** The value of a cell's amount, or NaN. One such as `1.200` is a fraction only by `decimal`. */
function valueIn(cell: string, decimal: Decimal | undefined): number {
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
  /** What a scanner needs to read the amounts itself. */
  readonly #reader: {
    takesPlain: true;
    sharesLists: true;
    isWary: boolean;
    decimal: Decimal;
    divisors: Stencils<number>;
  };
  all = 0;
  group = 0;
  /** The sum of the sizes of the amounts, and how many of them were not zero. */
  size = 0;
  count = 0;
  #before: Pick<Sum, "all" | "group" | "size" | "count"> | undefined;

  constructor(column: number, decimal: Decimal | undefined) {
    this.column = column;
    this.decimal = decimal;
    const divisors = new Stencils((outline) => divisorOf(outline, valueIn(outline, decimal)));
    this.#reader = {
      takesPlain: true,
      sharesLists: true,
      isWary: !decimal,
      decimal: decimal ?? ".",
      divisors,
    };
  }

  add(amount: number): void {
    if (!amount) return;
    this.all += amount;
    this.group += amount;
    this.size += Math.abs(amount);
    this.count++;
  }

  /** The amounts of rows whose fields start at `first`. The list lasts until the next is made. */
  list(cells: Block, first: number, width: number, count: number): Float64Array {
    const { fields } = cells;
    const aid = aidOf(cells);
    const amounts = aid?.values ?? ownList().fill(NaN, 0, count);
    const strip = { block: cells, field: first + this.column, step: width };
    let left = aid?.readValues(strip, this.#reader, count) ?? count;
    for (let row = 0; left > 0 && row < count; row++) {
      if (!Number.isNaN(amounts[row])) continue;
      left--;
      const field = strip.field + row * width;
      const isEmpty = fields[FIELD_SIZE * field] === fields[FIELD_SIZE * field + FIELD_END];
      if (!isEmpty) amounts[row] = this.#amountIn(cells.cell(field));
    }
    return amounts;
  }

  /**
   * Adds a list's amounts until one is near the sum so far, and gives how many it has added. It runs
   * for every row, and so keeps the sums in registers.
   */
  addWhileFar(amounts: Float64Array, length: number): number {
    let { all, group, size, count } = this;
    this.#before = { all, group, size, count };
    let at = 0;
    for (; at < length; at++) {
      const amount = amounts[at]!;
      if (isNear(amount, all, group, size)) break;
      if (!amount) continue;
      all += amount;
      group += amount;
      size += Math.abs(amount);
      count++;
    }
    this.all = all;
    this.group = group;
    this.size = size;
    this.count = count;
    return at;
  }

  addAll(amounts: Float64Array, length: number): void {
    let sum = 0, size = 0, count = 0;
    for (let at = 0; at < length; at++) {
      const amount = amounts[at]!;
      if (!amount) continue;
      sum += amount;
      size += Math.abs(amount);
      count++;
    }
    this.all += sum;
    this.group += sum;
    this.size += size;
    this.count += count;
  }

  /** Takes back what `addWhileFar` has last added. */
  undo(): void {
    Object.assign(this, this.#before);
  }

  #amountIn(cell: string): number {
    const divisor = cell.length > LONGEST_STENCIL ? NaN : this.#reader.divisors.get(cell);
    return Number.isNaN(divisor) ? valueIn(cell, this.decimal) : digitsIn(cell) / divisor;
  }

  amountOf({ cells }: Line): number {
    return this.#amountIn(cells[this.column] ?? "");
  }

  /** The digits of a row's amount if it is this sum, and else 0. The more, the less of a fluke. */
  digitsMatched(line: Line): number {
    const amount = this.amountOf(line);
    if (!isNear(amount, this.all, this.group, this.size)) return 0;
    const digits = line.cells[this.column]!.replace(/\D/g, "").replace(/^0+/, "");
    const unit = amount === 0 ? 0 : Math.abs(amount) / Number(digits);
    const error = Math.min(Math.abs(amount - this.all), Math.abs(amount - this.group));
    const rounding = unit * Math.sqrt(this.count);
    const isMatch = error <= rounding + FLOATING_POINT * this.size;
    return isMatch ? Math.max(1, digits.replace(/0+$/, "").length) : 0;
  }
}

/**
 * Sums for the first column of amounts and the last ones, which is where totals mostly are. More
 * would slow every row down, and a total that fills none of these has gaps.
 */
export function sumsFor(
  kinds: readonly (CellKind | undefined)[],
  width: number,
  sample: readonly Line[],
): Sum[] {
  const holdsAmounts = (column: number) =>
    kinds[column] === "number" && sample.some(({ cells }) => /\d/.test(cells[column] ?? ""));
  // A usual row has no cell beyond `width`, where `PlainRows` would find the next row's instead.
  const amounts = [...kinds.keys()].slice(1, width).filter(holdsAmounts);
  const countsRows = sample.every(({ cells }, at) => Number(cells[0]) === at + 1);
  if (amounts.length === 0 && holdsAmounts(0) && !countsRows) amounts.push(0);
  amounts.splice(1, Math.max(0, amounts.length - AMOUNT_LISTS));
  return amounts.map((column) => new Sum(column, decimalIn(column, sample)));
}

function decimalIn(column: number, sample: readonly Line[]): Decimal | undefined {
  const cells = sample.map(({ cells }) => cells[column] ?? "").filter((cell) =>
    cell.length <= LONGEST_STENCIL
  );
  return mostCommon(cells.map((cell) => MARKS.get(cell)).filter((mark) => mark !== undefined));
}

const MARKS = /* @__PURE__ */ new ByOutline((cell) => markOfFraction(qualifiedAmount(cell.trim())));
