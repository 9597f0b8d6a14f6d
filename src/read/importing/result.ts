import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import type { Issue } from "../../core/issues/csv_error.ts";
import type { TypeName } from "../../core/types/column_type.ts";
import type { NamesOf } from "../../core/types/named_row.ts";
import type { RecordOf } from "../../core/types/typed_row.ts";
import type { StandardSchema } from "../../core/types/validate.ts";
import type { Role } from "../../guess/tables/roles.ts";

/** A column of an imported table. */
export interface ImportedColumn {
  /** Its key in the records. */
  readonly name: string;
  /** What it holds. `"any"` is for cells that have no one type. */
  readonly type: TypeName | "any";
  /** The sign or code that its amounts had, such as `€` or `EUR`. */
  readonly currency?: string;
}

/** A row that did not fit. */
export interface RejectedRow {
  /** The line where it starts, from 1. */
  readonly line: number;
  /** All its cells, as the file had them. */
  readonly cells: string[];
  /** All its faults, from left to right. */
  readonly issues: Issue[];
  /** The headings above it, if they are not those of the first table. */
  readonly header?: string[];
}

/** A row that is neither a record nor rejected, and is not blank. */
export interface SkippedRow {
  /** What it is to its table. Only the rows of a table that is not read are `"data"`. */
  readonly role: Role;
  /** The table that it belongs to, from 0. Each header starts one, also a repeated one. */
  readonly table: number;
  /** All its cells, as the file had them. */
  readonly cells: string[];
  /** The line where it starts, from 1. */
  readonly line: number;
}

/**
 * What {@linkcode importCsv} gives. Every row that is not blank or a comment is in `records`, in
 * `rejected` or in `skipped`.
 */
export interface ImportResult<Row> {
  /** The rows that fit. */
  readonly records: Row[];
  /** Their columns, in the file's order. */
  readonly columns: ImportedColumn[];
  /** The rows that did not fit. */
  readonly rejected: RejectedRow[];
  /** Every fault and every doubtful guess, in the order of the file. */
  readonly issues: Issue[];
  /** How the file is written. */
  readonly dialect: DetectedDialect;
  /** The line where each record starts, from 1. */
  readonly lines: number[];
  /** Titles, headers, totals, notes, and the rows of other tables. */
  readonly skipped: SkippedRow[];
  /** The file's own headings, all of them. It is empty if the file has none. */
  readonly header: string[];
}

/** What {@linkcode importRows} gives for each row that is not blank or a comment. */
export type ImportedRow<Row> =
  | {
    /** The row fits. */
    readonly status: "accepted";
    /** The line where it starts, from 1. */
    readonly line: number;
    /** All its cells, as the file had them. */
    readonly cells: string[];
    /** Its record. */
    readonly record: Row;
  }
  | { readonly status: "rejected" } & RejectedRow
  | { readonly status: "skipped" } & SkippedRow;

/** The record that {@linkcode importCsv} gives with these options. */
export type ImportedRecord<Options> = Options extends { schema: StandardSchema<infer Output> }
  ? Output
  : RecordOf<
    NamesOf<Options>,
    Options extends { types: unknown } ? Options : Options & { types: "auto" }
  >;
