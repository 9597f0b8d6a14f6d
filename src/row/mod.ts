export { CsvRow } from "./csv_row.ts";
export type { RowLike } from "./row_like.ts";
