import type { RowGroup } from "../../core/rows/row_group.ts";
import type { KernelValues } from "../rows/kernel_values.ts";
import { FinishedColumn } from "./_finished_column.ts";

/** One column as it is being filled. It keeps its memory from batch to batch. */
export abstract class ColumnBuffer<Finished = FinishedColumn> {
  /** Rows are set in order. */
  abstract set(row: number, value: unknown): void;

  /** Copies the first rows into a column of their own. */
  abstract finish(length: number): Finished;

  /** Sets `count` rows that have no such cell. */
  pad(row: number, count: number): void {
    for (let at = 0; at < count; at++) this.set(row + at, null);
  }

  /** Sets the rows from `row` on to a column of a group. */
  fill(row: number, group: RowGroup, position: number): void {
    for (let at = 0; at < group.count; at++) this.set(row + at, group.cell(at, position));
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

/** Sets the cells of a column that the kernel has no number for. */
export function setOthers(
  buffer: Pick<ColumnBuffer, "set">,
  row: number,
  { numbers, others }: KernelValues,
): void {
  for (let at = 0; at < others.length; at++) {
    if (Number.isNaN(numbers[at])) buffer.set(row + at, others[at]);
  }
}
