import { toBits } from "./_column_buffer.ts";
import { bitAt, FinishedColumn } from "./_finished_column.ts";
import type { BatchColumn, ColumnBatch } from "./column_batch.ts";

/** A batch without its first rows. Its columns have `at` even if they came from another thread. */
export function rowsFrom({ names, columns, length }: ColumnBatch, from: number): ColumnBatch {
  const rest = columns.map(({ type, values, validity, offsets }) => {
    if (from === 0) return new FinishedColumn(type, length, values, validity, offsets);
    const bitsOf = (bits: Uint8Array) => toBits(length - from, (row) => bitAt(bits, from + row));
    const start = offsets?.[from] ?? from;
    return new FinishedColumn(
      type,
      length - from,
      type === "boolean" ? bitsOf(values) : values.slice(start),
      validity && bitsOf(validity),
      offsets?.slice(from).map((offset) => offset - start),
    );
  });
  return { names, columns: rest as BatchColumn[], length: length - from };
}
