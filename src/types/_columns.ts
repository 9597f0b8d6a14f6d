import { EITHER_WAY } from "../detect/_decimal.ts";
import { quoted } from "../dialect/_issue.ts";
import type { IssueCode } from "../dialect/csv_error.ts";
import type { Reader } from "../row/_plan.ts";
import { ordersOf } from "./_dates.ts";
import { completeFormat, type Hints, inferFormat } from "./_infer.ts";
import { cellReader, type Conventions, textReader, typeReader, valueReader } from "./_readers.ts";
import type { ColumnType, TypeFormat } from "./column_type.ts";

/** How one column is read. */
export interface Column {
  /** Absent for text that is left as it is. */
  readonly reader: Reader | undefined;
  /** Absent unless the column has one built-in type. */
  readonly format?: TypeFormat;
}

export function toFormat(type: ColumnType | undefined): TypeFormat | undefined {
  if (typeof type === "string") return { type };
  if (typeof type !== "object") return undefined;
  const { thousands, decimal = thousands && (thousands === "." ? "," : ".") } = type;
  return decimal ? { ...type, decimal } : type;
}

/** `type` is the caller's for this column, or the way of typing that all columns share. */
export function createColumn(
  type: ColumnType | "columns" | boolean | undefined,
  sample: () => readonly string[],
  hints: Hints,
  conventions: Conventions,
): Column {
  if (!type) return { reader: textReader(conventions) };
  if (type === true) return { reader: cellReader(conventions) };
  if (typeof type === "function") return { reader: valueReader((text) => type(text), conventions) };
  const format = type === "columns"
    ? inferFormat(sample(), hints)
    : completeFormat(toFormat(type)!, sample(), hints);
  return { format, reader: typeReader(format, type === "columns", conventions) };
}

/** Why a text does not fit its column, and what helps. */
export function explainMisfit(
  text: string,
  label: string,
  { type, dateOrder, thousands }: TypeFormat,
  isInferred: boolean,
): [IssueCode, string] {
  const cell = `${quoted(text)} in column ${label}`;
  if (isInferred) {
    const problem = `${cell} is no ${type} like those above it, and stays text`;
    return ["invalid_value", `${problem}; give the column a type, or add to nullValues`];
  }
  if (type === "date" && !dateOrder && ordersOf(text.trim()).length === 2) {
    return ["ambiguous", `${cell} may start with the day or the month; pass dateOrder`];
  }
  if (type !== "date" && type !== "boolean" && !thousands && EITHER_WAY.test(text.trim())) {
    return ["ambiguous", `${cell} may hold thousands or a fraction; pass decimal`];
  }
  const advice = type === "number" && /^[-+]?\d{16,}$/.test(text)
    ? 'it is too large to be exact, so use "bigint"'
    : "if it means no value, add it to nullValues";
  return ["invalid_value", `${cell} is not a valid ${type}; ${advice}`];
}
