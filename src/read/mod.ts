export { detach } from "./detach.ts";
export { inferSchema } from "./infer_schema.ts";
export { parse } from "./parse.ts";
export { parseColumns } from "./parse_columns.ts";
export { parseRows, type RowOptions } from "./parse_rows.ts";
export { readCsv, type ReadOptions, type RowOf } from "./read_csv.ts";
export { type ColumnOptions, type Columns, type ColumnValues, toColumns } from "./to_columns.ts";
export { type HeaderOptions, withHeaders } from "./with_headers.ts";
