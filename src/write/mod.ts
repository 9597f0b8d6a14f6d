export { formatRows, type WriteOptions } from "./format_rows.ts";
export { stringify } from "./stringify.ts";
