import { MISFIT } from "../../core/types/cell_reader.ts";
import { BOOLEAN, DATE, NUMBER } from "../../core/tokens/layout.ts";
import { withRoom } from "../../stream/helpers/room.ts";
import { ColumnBuffer, type Strip } from "./_column_buffer.ts";
import { FinishedColumn } from "./_finished_column.ts";
import { passesOn } from "../kernel/passes.ts";

const KINDS = { number: NUMBER, boolean: BOOLEAN, date: DATE };

/** Numbers, booleans or dates. All are kept as doubles, with NaN for `null`, until they are done. */
export class ValueBuffer extends ColumnBuffer {
  readonly #type: keyof typeof KINDS;
  #values = new Float64Array(0);
  #mayHaveNulls = false;

  constructor(type: keyof typeof KINDS) {
    super();
    this.#type = type;
  }

  set(row: number, value: unknown): void {
    this.#values = withRoom(this.#values, row + 1);
    this.#values[row] = value === null ? NaN : Number(value);
    this.#mayHaveNulls ||= value === null;
  }

  override fill(row: number, count: number, strip: Strip): number {
    const { source, field, step, reader, decimal } = strip;
    const { kernel } = source;
    if (!kernel || reader?.shortcut !== this.#type) return super.fill(row, count, strip);
    const [kind, mark, wary] = [KINDS[this.#type], decimal.charCodeAt(0), reader.isWary ? 1 : 0];
    let left = passesOn(kernel).listValues(field, step, count, kernel.shift, kind, mark, wary);
    const values = this.#values = withRoom(this.#values, row + count);
    values.set(kernel.values.subarray(0, count), row);
    for (let at = 0; left > 0; at++) {
      if (!Number.isNaN(values[row + at])) continue;
      left--;
      const hard = field + at * step;
      const value = reader.read(
        source.isEmpty(hard) ? "" : source.cell(hard),
        source.isQuoted(hard),
      );
      if (value === MISFIT) return at;
      this.set(row + at, value);
    }
    return count;
  }

  finish(length: number): FinishedColumn {
    const doubles = this.#values;
    const type = this.#type;
    const validity = this.#mayHaveNulls ? validityOf(doubles, length) : undefined;
    this.#mayHaveNulls = false;
    const values = type === "number"
      ? doubles.slice(0, length)
      : type === "date"
      ? toIntegers(doubles, length)
      : truthOf(doubles, length);
    return new FinishedColumn(type, length, values, validity);
  }
}

// These loops run for every cell, so each is written out rather than given a function to call.

function validityOf(doubles: Float64Array, length: number): Uint8Array | undefined {
  const bits = new Uint8Array(length + 7 >> 3);
  let valid = 0;
  for (let row = 0; row < length; row++) {
    const bit = +(doubles[row] === doubles[row]);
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
