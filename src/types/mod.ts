export type { ColumnType, DateOrder, Schema, TypeFormat, TypeName } from "./column_type.ts";
export { inferTypes } from "./infer_types.ts";
export type { TypeOptions } from "./options.ts";
export type { IndexedRow } from "./typed_row.ts";
export {
  type Objection,
  type StandardSchema,
  validate,
  type ValidationIssue,
  type Verdict,
} from "./validate.ts";
