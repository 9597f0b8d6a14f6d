import { withRoom } from "../../stream/helpers/room.ts";
import type { RowGroup } from "../../core/rows/row_group.ts";
import { KernelValues } from "../rows/kernel_values.ts";
import { ColumnBuffer, setOthers } from "./_column_buffer.ts";
import { FinishedColumn } from "./_finished_column.ts";

type BufferedType = "number" | "boolean" | "date";

/** Numbers, booleans or dates. All are kept as doubles, with NaN for `null`, until they are done. */
export class ValueBuffer extends ColumnBuffer {
  readonly #type: BufferedType;
  #values = new Float64Array(0);
  #mayHaveNulls = false;

  constructor(type: BufferedType) {
    super();
    this.#type = type;
  }

  set(row: number, value: unknown): void {
    this.#values = withRoom(this.#values, row + 1);
    this.#values[row] = value === null ? NaN : Number(value);
    this.#mayHaveNulls ||= value === null;
  }

  override fill(row: number, group: RowGroup, position: number): void {
    const values = group.values[position];
    const isListed = values instanceof KernelValues && values.kind === this.#type;
    if (!isListed) return super.fill(row, group, position);
    this.#values = withRoom(this.#values, row + group.count);
    this.#values.set(values.numbers, row);
    setOthers(this, row, values);
  }

  finish(length: number): FinishedColumn {
    const doubles = this.#values;
    const type = this.#type;
    const validity = this.#mayHaveNulls ? validityOf(doubles, length) : undefined;
    this.#mayHaveNulls = false;
    return new FinishedColumn(type, length, LAYOUTS[type](doubles, length), validity);
  }
}

/** Copies the doubles of each type into Arrow's layout for it. */
const LAYOUTS = {
  number: (doubles: Float64Array<ArrayBuffer>, length: number) => doubles.slice(0, length),
  date: toIntegers,
  boolean: truthOf,
};

// These loops run for every cell, so each is written out rather than given a function to call.

function validityOf(doubles: Float64Array, length: number): Uint8Array | undefined {
  const bits = new Uint8Array(length + 7 >> 3);
  let valid = 0;
  for (let row = 0; row < length; row++) {
    const bit = Number(!Number.isNaN(doubles[row]));
    bits[row >> 3]! |= bit << (row & 7);
    valid += bit;
  }
  return valid < length ? bits : undefined;
}

function truthOf(doubles: Float64Array, length: number): Uint8Array<ArrayBuffer> {
  const bits = new Uint8Array(length + 7 >> 3);
  for (let row = 0; row < length; row++) bits[row >> 3]! |= (doubles[row]! | 0) << (row & 7);
  return bits;
}

/** Writes the halves of each integer, as making a bigint for it would take ten times as long. */
function toIntegers(doubles: Float64Array, length: number): BigInt64Array<ArrayBuffer> {
  const halves = new Int32Array(2 * length);
  for (let row = 0; row < length; row++) {
    const high = Math.floor(doubles[row]! / 2 ** 32);
    halves[2 * row] = doubles[row]! - high * 2 ** 32;
    halves[2 * row + 1] = high;
  }
  return new BigInt64Array(halves.buffer);
}
