export { type LabelledRow, labelRows } from "./label_rows.ts";
export type { TableOptions } from "./options.ts";
export type { Role } from "./role.ts";
