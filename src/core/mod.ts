/**
 * The five stages and their short forms, for a dialect that you know. It guesses nothing and loads
 * no WebAssembly, so it is small and quick to start.
 *
 * @example
 * ```ts
 * import { parse, stringify } from "@rowflow/csv/core";
 *
 * stringify(parse("a;b\n1;2", { delimiter: ";" })); // "a,b\r\n1,2"
 * ```
 *
 * @module
 */
export { toTransformStream } from "../stream/adapters/to_transform_stream.ts";
export { toCodec } from "../stream/codecs/to_codec.ts";
export { toArray } from "../stream/combinators/to_array.ts";
export { toText } from "../stream/combinators/to_text.ts";
export { pipe } from "../stream/stages/pipe.ts";
export type { Detector, Dialect } from "./dialect/dialect.ts";
export { guessDelimiter } from "./guess_delimiter.ts";
export { inferTypes } from "./infer_types.ts";
export { CsvError, type Issue, type IssueCode, type Severity } from "./issues/csv_error.ts";
export type { CoreHeaderOptions, CoreReadOptions, CoreRowOptions } from "./options.ts";
export { type CoreParseOptions, parse } from "./parse.ts";
export { parseRows } from "./parse_rows.ts";
export { readCsv } from "./read_csv.ts";
export { tokenize } from "./tokenize.ts";
export type { RowOf } from "./types/named_row.ts";
export type { CoreTypeOptions } from "./types/options.ts";
export { withHeaders } from "./with_headers.ts";
export { formatRows } from "./format_rows.ts";
export type { CoreWriteOptions, ExportColumn, WriteOptions } from "./writing/options.ts";
export { stringify } from "./writing/stringify.ts";
