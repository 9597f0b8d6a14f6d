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
export { toTransformStream } from "../stream/adapters/transforms.ts";
export { toCodec } from "../stream/codecs/codec.ts";
export { toArray } from "../stream/combinators/ends.ts";
export { toText } from "../stream/combinators/ends.ts";
export { pipe } from "../stream/stages/pipe.ts";
export type { Detector, Dialect } from "./dialect/dialect.ts";
export { guessDelimiter } from "./guess_delimiter.ts";
export { inferTypes } from "./stages.ts";
export { CsvError, type Issue, type IssueCode, type Severity } from "./issues/issues.ts";
export type { CoreHeaderOptions, CoreReadOptions, CoreRowOptions } from "./options.ts";
export { type CoreParseOptions, parse } from "./parse.ts";
export { parseRows } from "./stages.ts";
export { readCsv } from "./stages.ts";
export { tokenize } from "./stages.ts";
export type { RowOf } from "./types/row_types.ts";
export type { CoreTypeOptions } from "./types/type_table.ts";
export { withHeaders } from "./stages.ts";
export { formatRows } from "./stages.ts";
export type { CoreWriteOptions, ExportColumn, WriteOptions } from "./writing/options.ts";
export { stringify } from "./writing/write_csv.ts";
