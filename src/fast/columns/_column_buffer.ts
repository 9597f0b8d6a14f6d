import { MISFIT } from "../../core/types/cell_reader.ts";
import { kernelOf } from "../kernel/kernel.ts";
import type { Strip, ValueStrip } from "../kernel/strip.ts";
import { FinishedColumn } from "./_finished_column.ts";

/** One column as it is being filled. It keeps its memory from batch to batch. */
export abstract class ColumnBuffer<Finished = FinishedColumn> {
  /** Rows are set in order. What lies at or beyond `row` may be overwritten. */
  abstract set(row: number, value: unknown): void;

  /** Copies the first rows into a column of their own. */
  abstract finish(length: number): Finished;

  /** Sets `count` rows that have no such cell. */
  pad(row: number, count: number): void {
    for (let at = 0; at < count; at++) this.set(row + at, null);
  }

  /** Sets `count` rows from `row` on, and returns how many it could before a misfit. */
  fill(row: number, count: number, { block, field, step, reader }: Strip): number {
    for (let at = 0; at < count; at++, field += step) {
      const text = block.cell(field);
      const value = reader ? reader.read(text, block.isQuoted(field)) : text;
      if (value === MISFIT) return at;
      this.set(row + at, value);
    }
    return count;
  }
}

/** For big integers, and for cells of no one type. */
export class ListBuffer extends ColumnBuffer {
  readonly #type: "bigint" | "any";
  readonly #values: unknown[] = [];

  constructor(type: "bigint" | "any") {
    super();
    this.#type = type;
  }

  set(row: number, value: unknown): void {
    this.#values[row] = value;
  }

  finish(length: number): FinishedColumn {
    const cells = this.#values.splice(0).slice(0, length);
    const validity = cells.includes(null)
      ? toBits(length, (row) => cells[row] !== null)
      : undefined;
    const values = this.#type === "any"
      ? cells
      : BigInt64Array.from(cells, (cell) => cell as bigint ?? 0n);
    return new FinishedColumn(this.#type, length, values, validity);
  }
}

export function toBits(length: number, isSet: (row: number) => boolean): Uint8Array<ArrayBuffer> {
  const bits = new Uint8Array(length + 7 >> 3);
  for (let row = 0; row < length; row++) bits[row >> 3]! |= +isSet(row) << (row & 7);
  return bits;
}

/**
 * Has the kernel list a strip's numbers, booleans or dates as doubles, and hands each of the cells
 * that it leaves to `store`. Returns how many it has read before a misfit, or one that is refused.
 */
export function readDoubles(
  strip: Strip,
  count: number,
  target: Float64Array,
  row: number,
  store: (row: number, value: unknown) => boolean | void,
): number {
  const { block, field, step, reader } = strip;
  const kernel = kernelOf(block)!;
  let left = kernel.readValues(strip as ValueStrip, count, "list");
  target.set(kernel.values.subarray(0, count), row);
  for (let at = 0; left > 0 && at < count; at++) {
    if (!Number.isNaN(target[row + at])) continue;
    left--;
    const hard = field + at * step;
    const value = reader!.read(block.isEmpty(hard) ? "" : block.cell(hard), block.isQuoted(hard));
    if (value === MISFIT || store(row + at, value) === false) return at;
  }
  return count;
}
