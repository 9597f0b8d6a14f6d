export type { RowOptions } from "./options.ts";
export { parseRows } from "./parse_rows.ts";
