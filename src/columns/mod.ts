export type { Columns, ColumnValues } from "./columns.ts";
export type { ColumnOptions } from "./options.ts";
export { toColumns } from "./to_columns.ts";
