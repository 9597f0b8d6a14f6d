export * from "./format_rows.ts";
export * from "./stringify.ts";
