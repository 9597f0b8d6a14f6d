import { joinLists } from "../../stream/helpers/numbers.ts";
import type { RowGroup } from "../../core/rows/row_group.ts";
import type { Records } from "../../core/tokens/records.ts";
import type { Strip } from "../kernel/strip.ts";
import { AS_TEXT, KernelValues, stripOf, textOf } from "../rows/kernel_values.ts";
import { ColumnBuffer, setOthers } from "./_column_buffer.ts";
import type { ColumnValues } from "./columns.ts";

/** Fewer records say too little about the length of the rest. */
const LEAST_BASIS = 100;

/** One column of a whole table, as it grows. */
export class ColumnBuilder extends ColumnBuffer<ColumnValues> {
  #numbers: Float64Array | undefined;
  /**
   * Other values are gathered in short lists, and joined at the end. Putting new strings straight
   * into one long, old array would make the garbage collector track each of them.
   */
  #lists: unknown[][] = [];
  /** The row at which the last list starts. */
  #start = 0;

  constructor(isNumeric: boolean) {
    super();
    if (isNumeric) this.#numbers = new Float64Array(8);
  }

  set(row: number, value: unknown): void {
    if (this.#numbers) {
      const numbers = this.#reserve(row + 1);
      if (typeof value === "number" || value === null) {
        numbers[row] = value ?? NaN;
        return;
      }
      // A value that a Float64Array cannot hold widens the column to an array.
      this.#lists = [Array.from(numbers.subarray(0, row), (one) => Number.isNaN(one) ? null : one)];
      this.#numbers = undefined;
    }
    const list = this.#lists.at(-1) ?? this.#startList(row, 0);
    list[row - this.#start] = value;
  }

  override fill(row: number, group: RowGroup, position: number): void {
    const values = group.values[position];
    if (!this.#numbers) {
      const list = this.#startList(row, group.count);
      const strip = stripOf(group, position);
      return strip ? copyTexts(list, strip) : copyCells(list, group, position);
    }
    if (!(values instanceof KernelValues) || !holdsNumbers(values)) {
      return super.fill(row, group, position);
    }
    this.#expect(row, values.strip.block);
    this.#reserve(row + group.count).set(values.numbers, row);
    setOthers(this, row, values);
  }

  /** Where a whole text is being read, one block tells how many rows will follow. */
  #expect(row: number, block: Records): void {
    const span = block.start(block.count) - block.start(0);
    const rest = block.text.length - block.start(0);
    const hasRoom = row + block.count < this.#numbers!.length;
    if (hasRoom || block.count < LEAST_BASIS || rest < 4 * span) return;
    this.#reserve(row + Math.ceil(1.05 * block.count * rest / span));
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

function holdsNumbers({ kind, numbers, others }: KernelValues): boolean {
  if (kind !== "number" && numbers.includes(AS_TEXT)) return false;
  const isNumeric = kind === "number" || kind.endsWith("cell");
  return isNumeric && others.every((value) => typeof value === "number" || value === null);
}

/** Both take nothing that belongs to one run, so the engine keeps their optimised code between runs. */
function copyTexts(list: unknown[], { block, field, step }: Strip): void {
  for (let row = 0; row < list.length; row++, field += step) list[row] = textOf(block, field);
}

function copyCells(list: unknown[], group: RowGroup, position: number): void {
  for (let row = 0; row < list.length; row++) list[row] = group.cell(row, position);
}
