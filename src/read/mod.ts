export * from "./detach.ts";
export * from "./infer_schema.ts";
export * from "./parse.ts";
export * from "./parse_columns.ts";
export * from "./parse_rows.ts";
export * from "./read_csv.ts";
export * from "./to_columns.ts";
export * from "./with_headers.ts";
