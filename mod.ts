/**
 * Reads and writes CSV as people really save it, through small stages that compose as async
 * iterables and as Web Streams.
 *
 * @example
 * ```ts
 * import { parse, pipe, readCsv, stringify } from "@rowflow/csv";
 *
 * stringify(parse("a;b\n1;2")); // "a,b\r\n1,2"
 *
 * const file = new Blob(["part;mass\nbolt;4,5\n"]);
 * for await (const part of pipe(file.stream(), readCsv({ header: true, types: true }))) {
 *   console.log(part); // { part: "bolt", mass: 4.5 }
 * }
 * ```
 *
 * @module
 */
export * from "./src/stream/mod.ts";
export type { BatchColumn, BatchColumnOf, ColumnBatch } from "./src/fast/columns/column_batch.ts";
export type { Columns, ColumnValues } from "./src/fast/columns/columns.ts";
export type { ColumnOptions } from "./src/read/columns/options.ts";
export { toColumns } from "./src/read/columns/to_columns.ts";
export { detectDialect } from "./src/guess/dialect/detect_dialect.ts";
export type { Candidates } from "./src/guess/dialect/detector.ts";
export type { Detector } from "./src/core/dialect/dialect.ts";
export { firstOccurrence } from "./src/guess/dialect/first_occurrence.ts";
export type { DetectOptions } from "./src/guess/dialect/options.ts";
export { sniff } from "./src/guess/dialect/sniff.ts";
export type { Decimal, DetectedDialect, Dialect } from "./src/core/dialect/dialect.ts";
export { validateDialect } from "./src/core/dialect/validate_dialect.ts";
export type { LabelledChunk } from "./src/core/tokens/labelled_chunk.ts";
export {
  CsvError,
  type Issue,
  type IssueCode,
  type Severity,
} from "./src/core/issues/csv_error.ts";
export type { HeaderOptions } from "./src/core/headers/options.ts";
export { withHeaders } from "./src/read/stages/with_headers.ts";
export type { RowOptions } from "./src/core/rows/options.ts";
export { parseRows } from "./src/read/stages/parse_rows.ts";
export { detach } from "./src/read/rows/detach.ts";
export { inferSchema } from "./src/read/rows/infer_schema.ts";
export type { ReadOptions } from "./src/read/chains/options.ts";
export { parse } from "./src/read/rows/parse.ts";
export { parseColumns } from "./src/read/columns/parse_columns.ts";
export { parseTables, type Table } from "./src/read/rows/parse_tables.ts";
export { readColumns } from "./src/read/columns/read_columns.ts";
export { readCsv } from "./src/read/rows/read_csv.ts";
export type { RowOf } from "./src/core/types/named_row.ts";
export { CsvRow } from "./src/core/rows/csv_row.ts";
export type { RowLike } from "./src/core/rows/row_like.ts";
export type { TokenizeOptions } from "./src/core/tokens/options.ts";
export type { Token, TokenBlock } from "./src/core/tokens/token_block.ts";
export { tokenize } from "./src/read/stages/tokenize.ts";
export type { RangeSource } from "./src/read/splits/range_source.ts";
export { planSplits, type SplitOptions } from "./src/read/splits/plan_splits.ts";
export type { Split } from "./src/read/splits/splits.ts";
export { type LabelledRow, labelRows } from "./src/guess/tables/label_rows.ts";
export type { TableOptions } from "./src/guess/tables/options.ts";
export type { Role } from "./src/guess/tables/roles.ts";
export type {
  ColumnType,
  DateOrder,
  Schema,
  TypeFormat,
  TypeName,
} from "./src/core/types/column_type.ts";
export { inferTypes } from "./src/read/stages/infer_types.ts";
export type { TypeOptions } from "./src/core/types/options.ts";
export type { IndexedRow } from "./src/core/types/typed_row.ts";
export {
  type Objection,
  type StandardSchema,
  validate,
  type ValidationIssue,
  type Verdict,
} from "./src/core/types/validate.ts";
export { formatRows } from "./src/read/stages/format_rows.ts";
export type { ExportColumn, QuoteMode, WriteOptions } from "./src/core/writing/options.ts";
export { stringify } from "./src/core/writing/stringify.ts";
export { writeCsv, type WriteCsvOptions } from "./src/core/writing/write_csv.ts";
export { csv, type CsvCodec, csvCodec, excel, tsv } from "./src/read/codecs/csv_codec.ts";
export type { CsvOptions } from "./src/read/codecs/options.ts";
export { importCsv } from "./src/read/importing/import_csv.ts";
export { importRows } from "./src/read/importing/import_rows.ts";
export { type Preview, previewCsv } from "./src/read/importing/preview_csv.ts";
export { writeRejected } from "./src/read/importing/write_rejected.ts";
export type { ImportOptions, ImportRowsOptions } from "./src/read/importing/options.ts";
export type {
  ImportedColumn,
  ImportedRecord,
  ImportedRow,
  ImportResult,
  RejectedRow,
  SkippedRow,
} from "./src/read/importing/result.ts";
export { flattenRecord } from "./src/read/rows/flatten_record.ts";
export { nestRecord } from "./src/read/rows/nest_record.ts";
export { guessDelimiter } from "./src/core/guess_delimiter.ts";
