// The released types. `deno task check` fails if a program written against them would.
import * as lib from "../../mod.ts";

export type Released = [
  lib.BatchColumn,
  lib.BatchColumnOf<"x", 1, 2>,
  lib.Candidates,
  lib.Chunk,
  lib.Codec<1, 2>,
  lib.Codec<1, 2, 3, 4, 5>,
  lib.ColumnBatch,
  lib.ColumnOptions,
  lib.ColumnType,
  lib.ColumnValues,
  lib.Columns,
  lib.Converter<1>,
  lib.CsvCodec,
  lib.CsvCodec<{ header: true }>,
  lib.CsvOptions,
  lib.DateOrder,
  lib.Decimal,
  lib.DetectOptions,
  lib.DetectedDialect,
  lib.Detector,
  lib.Dialect,
  lib.Form,
  lib.Handlers<1, 2>,
  lib.HeaderOptions,
  lib.IndexedRow<1>,
  lib.Issue,
  lib.IssueCode,
  lib.ItemOf<1[]>,
  lib.JsonLinesCodec,
  lib.JsonLinesOptions,
  lib.JsonOptions,
  lib.LabelledChunk,
  lib.LabelledRow,
  lib.LineOptions,
  lib.NodeWritable,
  lib.Notice,
  lib.Objection,
  lib.PartOf<1[]>,
  lib.Predicate<1>,
  lib.Progress,
  lib.PushHandle<1, 2>,
  lib.QuoteMode,
  lib.RangeSource,
  lib.ReadOptions,
  lib.Reducer<1, 2>,
  lib.Role,
  lib.RowLike,
  lib.RowOf<lib.ReadOptions>,
  lib.RowOptions,
  lib.Schema,
  lib.Source<1>,
  lib.Split,
  lib.SplitOptions,
  lib.Stage<1, 2>,
  lib.StageLike<1, 2>,
  lib.StandardSchema<1>,
  lib.Table,
  lib.TableOptions,
  lib.TextCodec,
  lib.TextOptions,
  lib.Token,
  lib.TokenBlock,
  lib.TokenizeOptions,
  lib.TypeFormat,
  lib.TypeName,
  lib.TypeOptions,
  lib.ValidationIssue,
  lib.Verdict<1>,
  lib.WriteCsvOptions,
  lib.WriteOptions,
  lib.WriteToOptions,
];

// Values that a program makes by itself: no member may become required, and none may go.
export const codes: lib.IssueCode[] = [
  "unclosed_quote",
  "stray_quote",
  "too_few_fields",
  "too_many_fields",
  "duplicate_header",
  "title_skipped",
  "invalid_encoding",
  "invalid_value",
  "ambiguous",
  "repaired",
  "limit_exceeded",
  "not_csv",
  "invalid_options",
  "suspect_quote",
  "control_character",
  "row_skipped",
  "not_data",
  "untyped_column",
  "invalid_split",
];
export const error: lib.Issue = new lib.CsvError(
  { code: "ambiguous", message: "", line: 1, column: 1, record: 1, excerpt: "" },
  { cause: 1 },
);
export const dialect: lib.DetectedDialect = {
  delimiter: ",",
  quote: null,
  escape: null,
  newline: undefined,
  encoding: "utf-8",
  trim: false,
  skipRows: 0,
  header: true,
  decimal: ".",
  confidence: 1,
};
export const chunk: lib.LabelledChunk = {
  text: "",
  dialect: { decimal: "," },
  skip: 0,
  notices: [{ code: "ambiguous", problem: "", offset: 0 }],
};
export const writable: lib.NodeWritable = {
  write: () => true,
  end() {},
  destroy() {},
  on() {},
  off() {},
};
export const schema: lib.Schema = {
  a: "string",
  b: "number",
  c: "bigint",
  d: "boolean",
  e: "date",
  f: Number,
  g: { type: "number", decimal: ",", thousands: ".", dateOrder: "dmy" },
};
export const stage: lib.Stage<string, string> = (source) => ({
  [Symbol.asyncIterator]: () => lib.pipe(source)[Symbol.asyncIterator](),
});

export const labelled: lib.LabelledRow = { role: "data", table: 0, cells: [], line: 1 };
export const report: lib.Table = { title: [], names: [], rows: [], totals: [], notes: [], line: 1 };
export const file: lib.RangeSource = { size: 0, read: () => new Uint8Array(0) };
export const percent: lib.Schema = { a: "percent", b: { type: "date", format: "yy" } };

// Values that a program is given: none may become wider.
export const rows: string[][] = lib.parse("");
export const records: Record<string, string>[] = lib.parse("", { header: true });
export const sniffed: (string[] | Record<string, string>)[] = lib.parse("", lib.sniff(""));
export const cells: (string | number | boolean)[][] = lib.parse("", { types: true });
export const columns: (string | number | bigint | boolean | Date | null)[][] = lib.parse("", {
  types: "columns",
});
export const typed: { n: number | null }[] = lib.parse("", {
  header: true,
  types: { n: "number" },
});
export const table: { names: string[]; columns: (Float64Array | unknown[])[]; length: number } = lib
  .parseColumns("");
export const decoded: string[][] = lib.excel.decode(lib.csv.encode([[1], { a: 1 }]));
export const bytes: Uint8Array<ArrayBuffer> = lib.tsv.fuse(lib.utf8).encode([]);
export const pair: TransformStream<lib.Chunk, string[]> = lib.toTransformStream(lib.readCsv());
export const gunzip: lib.Stage<Uint8Array, Uint8Array> = lib.fromTransformStream(
  new DecompressionStream("gzip"),
);
export const written: Promise<void> = lib.pipe(
  "",
  lib.detectDialect(),
  lib.tokenize(),
  lib.parseRows(),
  lib.withHeaders(),
  lib.inferTypes(),
  lib.formatRows(),
  lib.writeTo(writable, { preventClose: true }),
);

export const anyCells: (string | number | boolean)[][] = lib.parse("", { types: "cells" });
export const dumped: (string | null)[][] = lib.parse("", { backslashes: true });
export const tables: { rows: Record<string, string>[] }[] = lib.parseTables("");
export const role: "note" | "header" | "data" | "total" | "blank" = labelled.role;
export const batches: AsyncIterable<{ columns: [{ values: Float64Array }] }> = lib.pipe(
  "",
  lib.readColumns({ select: ["n"], types: { n: "number" } }),
);
export const chunks: AsyncIterable<Uint8Array<ArrayBuffer>> = lib.pipe([[1]], lib.writeCsv());
export const splits: Promise<lib.Split[]> = lib.planSplits(file, { parts: 2, header: true });

/** A program may read its options back, so their types do not grow with the values on offer. */
export function readBack(options: lib.CsvOptions & lib.WriteCsvOptions, column: lib.BatchColumn): [
  (boolean | undefined)[],
  boolean | "cells" | "columns" | lib.Schema | undefined,
  readonly string[] | undefined,
  "number" | "bigint" | "date" | "boolean" | "string" | "any",
  lib.Dialect,
] {
  const flags = [options.backslashes, lib.sniff("").backslashes, chunk.dialect.backslashes];
  return [flags, options.types, options.columns, column.type, options];
}

export function replaced(own: lib.Stage<lib.RowLike, string>): lib.Stage<lib.RowLike, string> {
  let writer = lib.formatRows();
  writer = own;
  return writer;
}

/** A variable that was given a pipeline can be given any other async iterable. */
export function reassigned(other: AsyncIterable<string[]>): AsyncIterable<string[]> {
  let pipeline = lib.pipe("", lib.readCsv());
  pipeline = other;
  return pipeline;
}
