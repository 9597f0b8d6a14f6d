export { detach } from "./detach.ts";
export { inferSchema } from "./infer_schema.ts";
export type { ReadOptions } from "./options.ts";
export { parse } from "./parse.ts";
export { parseColumns } from "./parse_columns.ts";
export { parseTables, type Table } from "./parse_tables.ts";
export { readColumns } from "./read_columns.ts";
export { readCsv, type RowOf } from "./read_csv.ts";
