import type { Decimal } from "../../core/dialect/dialect.ts";
import type { Syntax } from "../../core/dialect/syntax.ts";
import { MISFIT, type Reader } from "../../core/types/cell_reader.ts";
import type { Block } from "../../core/tokens/block.ts";
import { FinishedColumn } from "./_finished_column.ts";

/** The fields of scanned records: those of a block, or of bytes that have never been text. */
export interface Fields extends Pick<Block, "fields" | "kernel" | "cell" | "isQuoted" | "isEmpty"> {
  readonly syntax: Syntax;
}

/** One column of some ordinary records. */
export interface Strip {
  readonly source: Fields;
  /** The first record's field, and how far apart the fields are. */
  readonly field: number;
  readonly step: number;
  readonly reader: Reader | undefined;
  readonly decimal: Decimal;
}

/** One column of the batch that is being filled. It keeps its memory from batch to batch. */
export abstract class ColumnBuffer {
  /** Rows are set in order. What lies at or beyond `row` may be overwritten. */
  abstract set(row: number, value: unknown): void;

  /** Copies the first rows into a column of their own. */
  abstract finish(length: number): FinishedColumn;

  /** Sets `count` rows from `row` on, and returns how many it could before a misfit. */
  fill(row: number, count: number, { source, field, step, reader }: Strip): number {
    for (let at = 0; at < count; at++, field += step) {
      const text = source.cell(field);
      const value = reader ? reader.read(text, source.isQuoted(field)) : text;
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
