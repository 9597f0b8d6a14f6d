import { EITHER_WAY, hasImplausiblePoints, UNDER_A_THOUSAND } from "../cells/decimal_marks.ts";
import { MISFIT, type Reader } from "../row/cell_reader.ts";
import { type Doubt, doubtAbout } from "./_doubt.ts";
import { completeFormat, type Hints, inferFormat, isOpen } from "./_infer.ts";
import { type Concern, eitherWay, nearMiss } from "./_misfits.ts";
import { cellReader, type Conventions, textReader, typeReader, valueReader } from "./_readers.ts";
import type { ColumnType, TypeFormat } from "./column_type.ts";

/** How one column is read. */
export interface Column {
  /** Absent for text that is left as it is. */
  readonly reader: Reader | undefined;
  /** Has the last word on a cell that `reader` declines. */
  readonly fallback?: Reader["read"];
  /** Absent unless the column has one built-in type. */
  readonly format?: TypeFormat;
  /** Looks for what is to be told once about the column. That is work only for a listener. */
  readonly findConcern?: () => Concern | undefined;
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
  if (typeof type === "function") return { reader: valueReader((text) => type(text), conventions) };
  if (type === true && !hints.doubtsCells) return { reader: cellReader(conventions) };
  const cells = sample();
  if (type === true) return cellColumn(cells, hints, conventions);
  const given = type === "columns" ? undefined : toFormat(type)!;
  const format = given ? completeFormat(given, cells, hints) : inferFormat(cells, hints);
  const column = { format, reader: typeReader(format, !given, conventions) };
  if (format.type === "string" && !given) {
    return { ...column, findConcern: () => nearMiss(cells, hints) };
  }
  const { decimal, thousands } = format;
  if (!decimal || given && !isOpen(given, hints)) return column;
  const doubt = doubtAbout(cells, { decimal, thousands }, hints);
  if (doubt !== "refused" || given) return withDoubt(column, doubt, cells);
  const findConcern = () => eitherWay("so the column stays text");
  return { format: { type: "string" }, reader: textReader(conventions), findConcern };
}

/** A column under `types: true`, in a file that gives cause for doubt. */
function cellColumn(sample: readonly string[], hints: Hints, conventions: Conventions): Column {
  const cells = sample.filter((cell) => /^-?[\d.]+$/.test(cell));
  const doubt = doubtAbout(cells, { decimal: "." }, hints);
  return withDoubt({ reader: cellReader(conventions) }, doubt, cells);
}

/** Makes a column's reader decline the numbers that a doubt is about, where that is needed. */
function withDoubt(column: Column, doubt: Doubt | undefined, sample: readonly string[]): Column {
  const { reader, format } = column;
  if (!doubt || !reader) return column;
  const reading = format?.thousands ? "thousands" : "a fraction";
  const findConcern = () => eitherWay(`and is read as ${reading}`);
  if (doubt === "told") return { ...column, findConcern };
  const read: Reader["read"] = (text, quoted) => {
    const value = reader.read(text, quoted);
    return typeof value === "number" && EITHER_WAY.test(text.trim()) ? MISFIT : value;
  };
  const wary = { ...column, reader: { ...reader, read, isWary: true } };
  if (doubt === "refused") return wary;
  const whole = sample.find((cell) => UNDER_A_THOUSAND.test(cell)) ?? "";
  const fallback: Reader["read"] = (text, quoted) =>
    hasImplausiblePoints([whole, text.trim()]) ? MISFIT : reader.read(text, quoted);
  return { ...wary, fallback, findConcern };
}
