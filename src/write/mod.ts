export { formatRows } from "./format_rows.ts";
export type { WriteOptions } from "./options.ts";
export { stringify } from "./stringify.ts";
