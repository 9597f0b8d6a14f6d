import type { Block } from "../../core/tokens/block.ts";
import { MISFIT, type Reader } from "../../core/types/cell_reader.ts";
import { kernelOf } from "../kernel/kernel.ts";
import type { Strip } from "../kernel/strip.ts";
import { ColumnPass } from "../rows/column_pass.ts";
import { readCell, textOf } from "../rows/read_cells.ts";
import { ColumnBuffer, readDoubles } from "./_column_buffer.ts";
import type { ColumnValues } from "./columns.ts";

/** Fewer records say too little about the length of the rest. */
const LEAST_BASIS = 100;

/** One column as it grows. Its length is the table's, so what lies beyond may be overwritten. */
export class ColumnBuilder extends ColumnBuffer<ColumnValues> {
  readonly #pass = new ColumnPass();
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

  override fill(row: number, count: number, strip: Strip): number {
    const { block, field, step, reader } = strip;
    if (this.#numbers) {
      if (!block.owner || reader?.shortcut !== "number") return super.fill(row, count, strip);
      this.#expect(row, block);
      const numbers = this.#reserve(row + count);
      return readDoubles(strip, count, numbers, row, (hard, value) => {
        if (typeof value === "number") numbers[hard] = value;
        return typeof value === "number" || value === null;
      });
    }
    kernelOf(block)?.makeRoomForRepeats();
    this.#pass.run(strip, count, true);
    return copyCells(this.#startList(row, count), block, field, step, reader);
  }

  /** Where a whole text is being read, one block tells how many rows will follow. */
  #expect(row: number, block: Block): void {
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

/** It takes nothing that belongs to one run, so the engine keeps its optimised code between runs. */
function copyCells(
  list: unknown[],
  block: Block,
  field: number,
  step: number,
  reader?: Reader,
): number {
  for (let at = 0; at < list.length; at++, field += step) {
    const value = reader ? readCell(block, field, reader) : textOf(block, field);
    list[at] = value;
    if (value === MISFIT) return at;
  }
  return list.length;
}

const MOST_ARGUMENTS = 4096;

function joinLists(lists: readonly unknown[][]): unknown[] {
  if (lists.length <= MOST_ARGUMENTS) return lists[0]!.concat(...lists.slice(1));
  const half = lists.length >> 1;
  return joinLists(lists.slice(0, half)).concat(joinLists(lists.slice(half)));
}
