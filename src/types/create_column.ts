import { hasImplausiblePoints, UNDER_A_THOUSAND } from "../cells/decimal_marks.ts";
import { MISFIT, type Reader } from "../row/cell_reader.ts";
import { bareNumbers, readsEitherWay, splitAmount } from "./_amounts.ts";
import { type Doubt, doubtAbout } from "./_doubt.ts";
import { completeFormat, type Hints, inferFormat, isOpen } from "./_infer.ts";
import { type Concern, eitherWay, nearMiss } from "./_misfits.ts";
import { withinInt64 } from "./_numbers.ts";
import {
  cellReader,
  type Conventions,
  parser,
  textReader,
  typeReader,
  valueReader,
} from "./_readers.ts";
import type { ColumnType, Spelling, TypeFormat } from "./column_type.ts";

/** How one column is read. */
export interface Column {
  /** Absent for text that is left as it is. */
  readonly reader: Reader | undefined;
  /** Whether its cells may be of several types. */
  readonly isMixed?: boolean;
  /** Has the last word on a cell that `reader` declines. */
  readonly fallback?: Reader["read"];
  /** Absent unless the column has one built-in type. */
  readonly format?: Spelling;
  /** The one currency that its cells may have, once a cell has shown it. */
  readonly money?: { currency?: string };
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
  type: ColumnType | "columns" | "cells" | boolean | undefined,
  sample: () => readonly string[],
  hints: Hints,
  conventions: Conventions,
): Column {
  if (!type) return { reader: textReader(conventions) };
  if (typeof type === "function") {
    return { reader: valueReader((text) => type(text), conventions), isMixed: true };
  }
  if (type === true || type === "cells") {
    const column = { reader: cellReader(conventions, type === "cells"), isMixed: true };
    if (!hints.doubtsCells) return column;
    const numbers = sample().filter((cell) => /^-?[\d.]+$/.test(cell));
    return withDoubt(column, doubtAbout(numbers, { decimal: "." }, hints), numbers);
  }
  const cells = sample();
  const given = type === "columns" ? undefined : toFormat(type)!;
  const found: Spelling = given ? completeFormat(given, cells, hints) : inferFormat(cells, hints);
  const format = found.type === "bigint" && hints.wantsInt64 ? withWidth(found, cells) : found;
  const money: Column["money"] & object = {};
  const reader = typeReader(format, !given, conventions, (unit) => unit === money.currency);
  const column = { format, reader, ...given && /number|bigint/.test(given.type) && { money } };
  if (format.type === "string" && !given) {
    return format.isWrapped ? column : { ...column, findConcern: () => nearMiss(cells, hints) };
  }
  const { decimal, thousands } = format;
  if (!decimal || given && !isOpen(given, hints)) return column;
  const numbers = bareNumbers(cells);
  const doubt = doubtAbout(numbers, { decimal, thousands }, hints);
  if (doubt !== "refused" || given) return withDoubt(column, doubt, numbers);
  const findConcern = () => eitherWay("so the column stays text");
  return { format: { type: "string" }, reader: textReader(conventions), findConcern };
}

function withWidth(format: Spelling, cells: readonly string[]): Spelling {
  const parse = parser(format, false);
  const isTooLarge = (value: unknown) => value !== MISFIT && withinInt64(value) === MISFIT;
  return { ...format, hasInt64: !cells.map((cell) => parse(cell)).some(isTooLarge) };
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
    return typeof value === "number" && readsEitherWay(text) ? MISFIT : value;
  };
  const wary = { ...column, reader: { ...reader, read, isWary: true } };
  if (doubt === "refused") return wary;
  const whole = sample.find((cell) => UNDER_A_THOUSAND.test(cell)) ?? "";
  const fallback: Reader["read"] = (text, quoted) =>
    hasImplausiblePoints([whole, ...bareNumbers([text.trim()])])
      ? MISFIT
      : reader.read(text, quoted);
  return { ...wary, fallback, findConcern };
}

/** A cell's value, by all that its column knows. The first currency becomes the column's. */
export function readCellOf(column: Column, text: string, isQuoted: boolean): unknown {
  const { reader, fallback, money } = column;
  const value = reader ? reader.read(text, isQuoted) : text;
  if (value !== MISFIT) return value;
  const unit = money && !money.currency && splitAmount(text.trim())?.unit;
  if (!unit || unit === "%") return fallback ? fallback(text, isQuoted) : MISFIT;
  money.currency = unit;
  return readCellOf(column, text, isQuoted);
}
