import { readCell } from "../rows/read_cells.ts";
import { MISFIT, type Reader } from "../../core/types/cell_reader.ts";
import type { Block } from "../../core/tokens/block.ts";
import { copyBooleans, copyDates, copyNumbers, copyText } from "./_copy_cells.ts";
import type { ColumnValues } from "./columns.ts";

/** A run of records in a block that all have the same width. */
export interface Stretch {
  readonly block: Block;

  /** The first record's first field. */
  readonly first: number;
  readonly width: number;
}

/** One column as it grows. Its length is the table's, so what lies beyond may be overwritten. */
export class ColumnBuilder {
  #numbers: Float64Array | undefined;
  /**
   * Other values are gathered in short lists, and joined at the end. Putting new strings straight
   * into one long, old array would make the garbage collector track each of them.
   */
  #lists: unknown[][] = [];
  /** The row at which the last list starts. */
  #start = 0;

  constructor(isNumeric: boolean) {
    if (isNumeric) this.#numbers = new Float64Array(8);
  }

  set(row: number, value: unknown): void {
    const numbers = this.#numbers && this.#reserve(row + 1);
    if (numbers && (typeof value === "number" || value === null)) numbers[row] = value ?? NaN;
    else {
      // A value that a Float64Array cannot hold widens the column to an array.
      if (numbers) this.#lists = [Array.from(numbers.subarray(0, row), (n) => n === n ? n : null)];
      this.#numbers = undefined;
      (this.#lists.at(-1) ?? this.#startList(row, 0))[row - this.#start] = value;
    }
  }

  /** Makes room for this many numbers at once. Growing step by step would copy them several times. */
  expect(length: number): void {
    if (this.#numbers) this.#reserve(length);
  }

  /** Sets `count` rows that have no such cell. */
  pad(row: number, count: number): void {
    for (let at = 0; at < count; at++) this.set(row + at, null);
  }

  /** Copies one field of `count` records to the rows from `row` on. Stops at a misfit. */
  fill(
    row: number,
    count: number,
    stretch: Stretch,
    offset: number,
    reader: Reader | undefined,
  ): number {
    const { block, width } = stretch;
    const first = stretch.first + offset;
    const target = this.#numbers && this.#reserve(row + count);
    const values = target ? [] : this.#startList(row, count);
    if (!target && !reader) return copyText(values, block, first, width);
    const kind = block.kernel && reader?.shortcut;
    for (let at = 0; at < count; at++) {
      const field = first + at * width;
      if (target && kind === "number") {
        at += copyNumbers(target, row + at, count - at, block, field, width);
      } else if (!target && kind === "date") at = copyDates(values, at, block, field, width);
      else if (!target && kind === "boolean") at = copyBooleans(values, at, block, field, width);
      if (at === count) break;
      const hard = first + at * width;
      const value = reader ? readCell(block, hard, reader) : block.cell(hard);
      if (value === MISFIT) return at;
      if (!target) values[at] = value;
      else if (typeof value === "number" || value === null) target[row + at] = value ?? NaN;
      else return at;
    }
    return count;
  }

  finish(length: number): ColumnValues {
    const numbers = this.#numbers?.subarray(0, length);
    if (numbers) return length > 0.9 * this.#numbers!.length ? numbers : numbers.slice();
    this.#startList(length, 0);
    return joinLists(this.#lists);
  }

  /** Ends the last list before `row`. */
  #startList(row: number, length: number): unknown[] {
    const last = this.#lists.at(-1);
    if (last) last.length = row - this.#start;
    this.#start = row;
    const list = new Array<unknown>(length);
    this.#lists.push(list);
    return list;
  }

  #reserve(length: number): Float64Array {
    const numbers = this.#numbers!;
    if (length <= numbers.length) return numbers;
    this.#numbers = new Float64Array(Math.max(length, 2 * numbers.length));
    this.#numbers.set(numbers);
    return this.#numbers;
  }
}

const MOST_ARGUMENTS = 4096;

function joinLists(lists: readonly unknown[][]): unknown[] {
  if (lists.length <= MOST_ARGUMENTS) return lists[0]!.concat(...lists.slice(1));
  const half = lists.length >> 1;
  return joinLists(lists.slice(0, half)).concat(joinLists(lists.slice(half)));
}
