import type { BatchColumn } from "../../../mod.ts";

type Scalar = number | bigint;

/** What is known of one column after some batches. Its size does not depend on how many. */
export class ColumnStats {
  readonly name: string;
  readonly type: BatchColumn["type"];
  /** Cells that hold a value, and those that are empty or do not fit the type. */
  count = 0;
  missing = 0;
  #min: Scalar | undefined;
  #max: Scalar | undefined;
  #first: Uint8Array | undefined;
  #last: Uint8Array | undefined;
  #sum = 0;
  /** What rounding has dropped from the sum. */
  #lost = 0;

  constructor(name: string, type: BatchColumn["type"]) {
    this.name = name;
    this.type = type;
  }

  add(column: BatchColumn): void {
    const { length, validity } = column;
    const before = this.count;
    for (let row = 0; row < length; row++) {
      const isNull = validity && (validity[row >> 3]! & 1 << (row & 7)) === 0;
      if (isNull) continue;
      if (column.type === "string") this.#addText(column.values, column.offsets, row);
      else if (column.type === "boolean") this.#addScalar(Number(column.at(row)));
      else this.#addScalar(column.values[row] as Scalar);
    }
    this.missing += length - (this.count - before);
  }

  /** Text is ordered by its code points. The mean of booleans is the share that is true. */
  get summary(): Record<"min" | "max" | "mean", string | number | boolean | null> {
    if (this.count === 0) return { min: null, max: null, mean: null };
    if (this.type === "string") {
      const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
      return { min: decoder.decode(this.#first), max: decoder.decode(this.#last), mean: null };
    }
    const mean = this.type === "date" ? null : (this.#sum + this.#lost) / this.count;
    return { min: this.#shown(this.#min!), max: this.#shown(this.#max!), mean };
  }

  #shown(value: Scalar): string | number | boolean {
    if (this.type === "boolean") return value === 1;
    if (this.type !== "date") return typeof value === "bigint" ? `${value}` : value;
    return new Date(Number(value)).toISOString().replace("T00:00:00.000Z", "");
  }

  #addScalar(value: Scalar): void {
    this.count++;
    if (this.#min === undefined || value < this.#min) this.#min = value;
    if (this.#max === undefined || value > this.#max) this.#max = value;
    const [sum, amount] = [this.#sum, Number(value)];
    this.#sum += amount;
    this.#lost += Math.abs(sum) >= Math.abs(amount)
      ? sum - this.#sum + amount
      : amount - this.#sum + sum;
  }

  #addText(bytes: Uint8Array, offsets: Int32Array, row: number): void {
    const [start, end] = [offsets[row]!, offsets[row + 1]!];
    if (start === end) return;
    this.count++;
    if (!this.#first || compare(bytes, start, end, this.#first) < 0) {
      this.#first = bytes.slice(start, end);
    }
    if (!this.#last || compare(bytes, start, end, this.#last) > 0) {
      this.#last = bytes.slice(start, end);
    }
  }
}

function compare(bytes: Uint8Array, start: number, end: number, other: Uint8Array): number {
  for (let at = 0; at < other.length && start + at < end; at++) {
    if (bytes[start + at] !== other[at]) return bytes[start + at]! - other[at]!;
  }
  return end - start - other.length;
}
