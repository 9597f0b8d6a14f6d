export * from "./csv_error.ts";
export * from "./dialect.ts";
export * from "./validate_dialect.ts";
