export * from "./csv_row.ts";
export * from "./row_like.ts";
