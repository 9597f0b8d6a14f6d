export * from "./column_type.ts";
export * from "./infer_types.ts";
export * from "./typed_row.ts";
export * from "./validate.ts";
