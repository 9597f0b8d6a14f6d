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
export * from "./src/adapters/mod.ts";
export * from "./src/batches/mod.ts";
export * from "./src/codec/mod.ts";
export * from "./src/columns/mod.ts";
export * from "./src/combinators/mod.ts";
export { csv, type CsvCodec, csvCodec, type CsvOptions, excel, tsv } from "./src/csv_codec.ts";
export * from "./src/detect/mod.ts";
export * from "./src/dialect/mod.ts";
export * from "./src/input/mod.ts";
export * from "./src/issues/mod.ts";
export * from "./src/names/mod.ts";
export * from "./src/parse/mod.ts";
export * from "./src/read/mod.ts";
export * from "./src/row/mod.ts";
export * from "./src/scan/mod.ts";
export * from "./src/split/mod.ts";
export * from "./src/stage/mod.ts";
export * from "./src/table/mod.ts";
export * from "./src/types/mod.ts";
export * from "./src/write/mod.ts";
