import { type Amount, bareNumbers, readsEitherWay, splitAmount } from "../cells/amounts.ts";
import { EITHER_WAY, hasImplausiblePoints } from "../cells/decimal_marks.ts";
import type { Advice } from "../issues/finding.ts";
import { MISFIT, type Reader } from "./cell_reader.ts";
import type { ColumnType, Spelling } from "./column_type.ts";
import { type Decision, toFormat, type Typing } from "./decide_column.ts";
import type { Hints } from "./infer.ts";
import { type Concern, eitherWay } from "./misfits.ts";
import {
  cellReader,
  type Conventions,
  type PatternReader,
  textReader,
  typeReader,
  valueReader,
} from "./readers.ts";

/** How one column is read. */
export interface Column {
  /** Absent for text that is left as it is. */
  readonly reader: Reader | undefined;
  readonly decision: Decision;
  /** Absent unless the column has one built-in type. */
  readonly format?: Spelling | undefined;
  /** Whether its cells may be of several types. */
  readonly isMixed?: boolean;
  /** Whether its cells may have a currency. */
  readonly takesMoney?: boolean;
  /** Has the last word on a cell that `reader` declines. */
  readonly fallback?: Reader["read"];
  /** What is to be told once, of the first cell that `reader` declines and this matches. */
  readonly concern?: Concern;
}

/** What the main entry adds to typing by column. */
export interface Guesser {
  /** For `types: "auto"`. */
  decide(cells: readonly string[], name: string, hints: Hints): Decision;
  create(decision: Decision, conventions: Conventions): Column;
  /** What would make a cell fit a type. */
  advise(text: string, format: Spelling): Advice;
  patternReader: PatternReader;
  /** What is to be told once about a column that was typed by `types`, or was left as text. */
  concernAbout(
    types: "columns" | "auto",
    cells: readonly string[],
    name: string,
    hints: Hints,
  ): Concern | undefined;
}

export function createColumn(type: Typing, decision: Decision, conventions: Conventions): Column {
  if (!type) return { decision, reader: textReader(conventions) };
  if (typeof type === "function") {
    return { decision, reader: valueReader((text) => type(text), conventions), isMixed: true };
  }
  if (type === true || type === "cells") {
    return withDoubt({
      decision,
      reader: cellReader(conventions, type === "cells", decision.takesPoints),
      isMixed: true,
    });
  }
  const { hasInt64, ...spelling } = decision.format!;
  const format = conventions.wantsInt64 && hasInt64 !== undefined
    ? { ...spelling, hasInt64 }
    : spelling;
  const isInferred = type === "columns";
  const takes = ({ unit, number }: Amount) =>
    unit === decision.currency && !(!decision.isProven && EITHER_WAY.test(number));
  const reader = typeReader(format, isInferred, conventions, takes);
  const takesMoney = !isInferred && /number|bigint/.test(format.type);
  const column = { decision, format, reader, takesMoney };
  return format.type === "string" ? column : withDoubt(column);
}

/** Makes a column's reader decline the numbers that a doubt is about, where that is needed. */
function withDoubt(column: Column): Column {
  const { reader, decision: { doubt, whole = "" } } = column;
  if (!doubt || doubt === "told" || !reader) return column;
  const read: Reader["read"] = (text, quoted) => {
    const value = reader.read(text, quoted);
    return typeof value === "number" && readsEitherWay(text) ? MISFIT : value;
  };
  const wary = { ...column, reader: { ...reader, read, isWary: true } };
  if (doubt === "refused") return wary;
  const fallback: Reader["read"] = (text, quoted) =>
    hasImplausiblePoints([whole, ...bareNumbers([text.trim()])])
      ? MISFIT
      : reader.read(text, quoted);
  return { ...wary, fallback };
}

/** What is to be told once about a column. Finding it is work only for a listener. */
export function concernAbout(
  type: Typing,
  { format, doubt, takesPoints }: Decision,
): Concern | undefined {
  if (takesPoints === false) {
    const { matches, finding } = eitherWay("cell text");
    return { matches: (text) => text.includes(".") && matches(text), finding };
  }
  if (doubt && type === "columns" && format!.type === "string") {
    return eitherWay("column text");
  }
  if (!doubt || doubt === "refused") return undefined;
  return eitherWay(format?.thousands ? "thousands" : "fraction");
}

/** A cell's value, by all that its column knows. The first currency becomes the column's. */
export function readCellOf(column: Column, text: string, isQuoted: boolean): unknown {
  const { reader, fallback, decision, takesMoney } = column;
  const value = reader ? reader.read(text, isQuoted) : text;
  if (value !== MISFIT) return value;
  const unit = takesMoney && !decision.currency && splitAmount(text.trim())?.unit;
  if (!unit || unit === "%") return fallback ? fallback(text, isQuoted) : MISFIT;
  decision.currency = unit;
  return readCellOf(column, text, isQuoted);
}

/** A column of a table without rows, of which only the caller can say anything. */
export function unsampled(
  name: string,
  at: number,
  { types }: { readonly types?: unknown },
): Column {
  const given = typeof types === "object" ? types as Record<string, ColumnType> : {};
  const format = toFormat(Object.hasOwn(given, name) ? given[name] : given[at]);
  return { reader: undefined, decision: {}, ...format && { format } };
}
