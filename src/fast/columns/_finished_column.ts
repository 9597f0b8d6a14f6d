import { utf8Decoder } from "../../stream/helpers/utf8.ts";
import type { BatchColumn } from "./column_batch.ts";

type Type = BatchColumn["type"];

/** Its own properties are only data, so it can be posted to a worker. */
export class FinishedColumn {
  readonly type: Type;
  readonly length: number;
  readonly values: BatchColumn["values"];
  readonly offsets: Int32Array | undefined;
  readonly validity: Uint8Array | undefined;

  constructor(
    type: Type,
    length: number,
    values: BatchColumn["values"],
    validity?: Uint8Array,
    offsets?: Int32Array,
  ) {
    this.type = type;
    this.length = length;
    this.values = values;
    this.offsets = offsets;
    this.validity = validity;
  }

  at(row: number): unknown {
    const { type, values, offsets, validity } = this;
    if (row < 0) row += this.length;
    if (!(row >= 0 && row < this.length)) return undefined;
    if (validity && !bitAt(validity, row)) return null;
    if (offsets) {
      return utf8Decoder().decode((values as Uint8Array).subarray(offsets[row], offsets[row + 1]));
    }
    if (type === "boolean") return bitAt(values as Uint8Array, row);
    return type === "date" ? new Date(Number(values[row])) : values[row];
  }
}

export function bitAt(bits: Uint8Array, row: number): boolean {
  return (bits[row >> 3]! >> (row & 7) & 1) === 1;
}
