import type { Emit } from "../../stream/stages/converter.ts";
import type { DataRows } from "./_sorter.ts";
import type { ImportedRow, RejectedRow, SkippedRow } from "./result.ts";

/** What takes each row once it is judged. */
export interface RowSink {
  /** A row that is kept with all the others has no `cells`. */
  accept(record: unknown, line: number, cells: string[] | undefined): void;
  /** For a sink that keeps all rows: it takes many at once. */
  acceptAll?(rows: DataRows): void;
  reject(row: RejectedRow): void;
  skip(row: SkippedRow): void;
}

/** The sink of a stream, which hands each row on. */
export function emitting(emit: Emit<ImportedRow<unknown>>): RowSink {
  return {
    accept: (record, line, cells) => emit({ status: "accepted", line, cells: cells!, record }),
    reject: (row) => emit({ status: "rejected", ...row }),
    skip: (row) => emit({ status: "skipped", ...row }),
  };
}
