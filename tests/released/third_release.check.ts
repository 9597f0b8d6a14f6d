// The types that 15fc907 has added. `deno task check` fails if a program written against them would.
import * as lib from "../../mod.ts";
import * as core from "../../src/core/mod.ts";
import * as file from "../../src/runtime/files/mod.ts";
import type * as stream from "../../src/stream/mod.ts";

export type Released = [
  lib.ByteSource,
  lib.CodecOptions,
  lib.ExportColumn<{ a: 1 }>,
  lib.ExportOptions<{ a: 1 }>,
  lib.Extended<lib.ReadOptions>,
  lib.ImportIssue,
  lib.ImportOptions,
  lib.Imported<1>,
  lib.ImportedColumn,
  lib.ImportedRecord<{ types: { a: "number" } }>,
  lib.RejectedRow,
  lib.Severity,
  core.CoreHeaderOptions,
  core.CoreParseOptions,
  core.CoreReadOptions,
  core.CoreRowOptions,
  core.CoreTypeOptions,
  core.CoreWriteOptions,
  core.Dialect,
  core.ExportColumn<{ a: 1 }>,
  core.ExportOptions<{ a: 1 }>,
  core.Issue,
  core.IssueCode,
  core.RowOf<core.CoreReadOptions>,
  core.Severity,
  core.WriteOptions,
  file.FileColumnOptions,
  file.FileSource,
  stream.ByteSource,
  stream.Codec<1, 2>,
  stream.Source<1>,
  stream.Stage<1, 2>,
];

// Values that a program makes by itself: no member may become required, and none may go.
export const issue: lib.ImportIssue = {
  code: "missing_column",
  severity: "error",
  message: "",
  problem: "",
  hint: "",
  line: 1,
  column: 1,
  record: 1,
  excerpt: "",
};
export const imported: lib.Imported<{ n: number }> = {
  records: [{ n: 1 }],
  columns: [{ name: "n", type: "any", currency: "€" }],
  rejected: [{ line: 1, cells: [], issues: [issue] }],
  issues: [issue, { ...issue, code: "suspect_header", severity: "warning" }],
  dialect: lib.sniff(""),
};
export const options: lib.ImportOptions = {
  types: "auto",
  backslashes: "mysql",
  table: "all",
  locale: "de-DE",
  timeZone: "UTC",
  maxBytes: 1,
  maxIssues: 1,
  signal: AbortSignal.abort(),
  onProgress: ({ bytes, fraction }) => [bytes, fraction],
};
export const written: string = lib.stringify([{ a: { b: 1 } }], {
  exponents: false,
  columns: ["a.b", { value: ({ a }) => a.b, header: "B", decimals: 2, excelText: true }],
});

// Values that a program is given: none may become wider.
export const untyped: Promise<lib.Imported<Record<string, unknown>>> = lib.importCsv("", options);
export const auto: Promise<
  { records: Record<string, string | number | bigint | boolean | Date | null>[] }
> = lib.importCsv(new Blob([]));
export const typed: Promise<{ records: { n: number | null }[] }> = lib.importCsv("", {
  types: { n: "number" },
});
export const coreRows: Record<string, string>[] = core.parse("", { header: true });
export const opened: Promise<{ size: number }> = file.openFile("");
export const flat: Record<string, unknown> = lib.flattenRecord(lib.nestRecord({ "a.b": 1 }));

export function validated(schema: lib.StandardSchema<{ n: 1 }>): Promise<{ records: { n: 1 }[] }> {
  return lib.importCsv(new Response(""), { schema });
}

/** A program may read its options and results back, so their types do not grow. */
export function readBack(
  own: lib.ImportOptions,
  reading: lib.Extended<lib.ReadOptions>,
  column: lib.ImportedColumn,
): [
  (number | "all" | undefined)[],
  "string" | "number" | "percent" | "bigint" | "boolean" | "date" | "any",
  "error" | "warning" | "info",
  "dmy" | "mdy" | undefined,
] {
  return [[own.table, reading.table], column.type, issue.severity, own.dateOrder];
}

/** A program may have a sentence for every code. */
export const sentences: Record<lib.IssueCode, string> = {
  unclosed_quote: "",
  stray_quote: "",
  suspect_quote: "",
  control_character: "",
  too_few_fields: "",
  too_many_fields: "",
  duplicate_header: "",
  suspect_header: "",
  title_skipped: "",
  row_skipped: "",
  not_data: "",
  invalid_encoding: "",
  invalid_value: "",
  untyped_column: "",
  ambiguous: "",
  repaired: "",
  limit_exceeded: "",
  not_csv: "",
  missing_column: "",
  invalid_split: "",
  invalid_options: "",
};
