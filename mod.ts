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
export type { Columns, ColumnValues } from "./src/fast/columns/collectors.ts";
export type { ColumnOptions } from "./src/read/columns/columns.ts";
export { toColumns } from "./src/read/columns/columns.ts";
export { detectDialect } from "./src/guess/dialect/detect_dialect.ts";
export type { Candidates } from "./src/guess/dialect/sample_reading.ts";
export type { Detector } from "./src/core/dialect/dialect.ts";
export { firstOccurrence } from "./src/guess/dialect/detect_dialect.ts";
export type { DetectOptions } from "./src/guess/dialect/sample_reading.ts";
export { sniff } from "./src/guess/dialect/detect_dialect.ts";
export type { Decimal, DetectedDialect, Dialect } from "./src/core/dialect/dialect.ts";
export { validateDialect } from "./src/core/dialect/conflicts.ts";
export type { LabelledChunk } from "./src/core/tokens/tokenizer.ts";
export { CsvError, type Issue, type IssueCode, type Severity } from "./src/core/issues/issues.ts";
export type { HeaderOptions } from "./src/core/headers/namer.ts";
export { withHeaders } from "./src/read/rows/stages.ts";
export type { RowOptions } from "./src/core/rows/reporter.ts";
export { parseRows } from "./src/read/rows/stages.ts";
export { detach } from "./src/read/rows/reshape.ts";
export { inferSchema } from "./src/read/rows/parse.ts";
export type { ReadOptions } from "./src/read/chains/config.ts";
export { parse } from "./src/read/rows/parse.ts";
export { parseColumns } from "./src/read/columns/columns.ts";
export { parseTables, type Table } from "./src/read/rows/parse.ts";
export { readColumns } from "./src/read/columns/columns.ts";
export { readCsv } from "./src/read/rows/parse.ts";
export type { RowOf } from "./src/core/types/row_types.ts";
export { CsvRow } from "./src/core/rows/csv_row.ts";
export type { RowLike } from "./src/core/rows/shape.ts";
export type { TokenizeOptions } from "./src/core/tokens/tokenizer.ts";
export type { Token, TokenBlock } from "./src/core/tokens/block.ts";
export { tokenize } from "./src/read/rows/stages.ts";
export type { RangeSource } from "./src/read/splits/splits.ts";
export { planSplits, type SplitOptions } from "./src/read/splits/splits.ts";
export type { Split } from "./src/read/splits/splits.ts";
export { type LabelledRow, labelRows } from "./src/guess/tables/labeller.ts";
export type { TableOptions } from "./src/guess/tables/line.ts";
export type { Role } from "./src/guess/tables/line.ts";
export type {
  ColumnType,
  DateOrder,
  Schema,
  TypeFormat,
  TypeName,
} from "./src/core/types/column_type.ts";
export { inferTypes } from "./src/read/rows/stages.ts";
export type { TypeOptions } from "./src/core/types/type_table.ts";
export type { IndexedRow } from "./src/core/types/row_types.ts";
export {
  type Objection,
  type StandardSchema,
  validate,
  type ValidationIssue,
  type Verdict,
} from "./src/core/types/validate.ts";
export { formatRows } from "./src/read/rows/stages.ts";
export type { ExportColumn, QuoteMode, WriteOptions } from "./src/core/writing/options.ts";
export { stringify } from "./src/core/writing/write_csv.ts";
export { writeCsv, type WriteCsvOptions } from "./src/core/writing/write_csv.ts";
export { csv, type CsvCodec, csvCodec, excel, tsv } from "./src/read/codecs/csv_codec.ts";
export type { CsvOptions } from "./src/read/codecs/csv_codec.ts";
export { importCsv } from "./src/read/importing/import_csv.ts";
export { importRows } from "./src/read/importing/import_csv.ts";
export { type Preview, previewCsv } from "./src/read/importing/preview_csv.ts";
export { writeRejected } from "./src/read/importing/write_rejected.ts";
export type { ImportOptions, ImportRowsOptions, Upload } from "./src/read/importing/options.ts";
export type {
  ImportedColumn,
  ImportedRecord,
  ImportedRow,
  ImportResult,
  RawText,
  RejectedRow,
  SkippedRow,
} from "./src/read/importing/options.ts";
export { flattenRecord } from "./src/read/rows/reshape.ts";
export { nestRecord } from "./src/read/rows/reshape.ts";
export { guessDelimiter } from "./src/core/guess_delimiter.ts";
export { editCsv } from "./src/read/editing/edit_csv.ts";
export type { Change, EditOptions } from "./src/read/editing/options.ts";
export {
  concatCsv,
  type ConcatOptions,
  type CsvSource,
  type JoinedRecord,
} from "./src/read/joining/concat_csv.ts";
