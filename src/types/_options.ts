import {
  ANYTHING,
  BOOLEAN,
  checkOptions,
  DECIMAL,
  either,
  FUNCTION,
  isObject,
  listOf,
  oneOf,
  type Rule,
  type Rules,
  STRING,
} from "../dialect/_options.ts";
import { optionsError, quoted } from "../dialect/_issue.ts";
import { isPosition } from "../row/_names.ts";
import type { TypeFormat } from "./column_type.ts";
import type { TypeOptions } from "./infer_types.ts";

const TYPE_NAME = oneOf("string", "number", "bigint", "boolean", "date");
const DATE_ORDER = oneOf("dmy", "mdy");

const FORMAT_RULES: Rules<TypeFormat> = {
  type: TYPE_NAME,
  decimal: DECIMAL,
  thousands: ["one character that is no digit", (v) => typeof v === "string" && /^\D$/.test(v)],
  dateOrder: DATE_ORDER,
};

const SCHEMA: Rule = ["types by column", (schema) => {
  if (typeof schema !== "object" || schema === null) return false;
  for (const [column, type] of Object.entries(schema)) {
    if (type === undefined || typeof type === "function") continue;
    const format = isObject(type) ? type : { type };
    if (!TYPE_NAME[1](format.type)) {
      throw optionsError(
        `the type of column ${quoted(column)} must be ${TYPE_NAME[0]} or a function`,
      );
    }
    checkOptions(format, FORMAT_RULES);
    const { decimal, thousands } = format as Partial<TypeFormat>;
    if (decimal && decimal === thousands) throw optionsError("decimal and thousands must differ");
  }
  return true;
}];

export const TYPE_RULES: Rules<TypeOptions> = {
  types: either(BOOLEAN, oneOf("columns"), SCHEMA),
  emptyValue: ANYTHING,
  nullValues: listOf(STRING),
  decimal: DECIMAL,
  dateOrder: DATE_ORDER,
  transform: FUNCTION,
  onIssue: FUNCTION,
};

/** Whether `types` gives any column by name. */
export function namesColumns(types: TypeOptions["types"]): boolean {
  return typeof types === "object" && !Object.keys(types).every(isPosition);
}
