export { formatRows } from "./format_rows.ts";
export type { QuoteMode, WriteOptions } from "./options.ts";
export { stringify } from "./stringify.ts";
export { writeCsv, type WriteCsvOptions } from "./write_csv.ts";
