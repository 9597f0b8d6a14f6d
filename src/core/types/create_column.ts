import { type Amount, bareNumbers, readsEitherWay, splitAmount } from "../cells/amounts.ts";
import { EITHER_WAY, hasImplausiblePoints } from "../cells/decimal_marks.ts";
import { MISFIT, type Reader } from "./cell_reader.ts";
import type { Hints } from "./_infer.ts";
import { type Concern, eitherWay, nearMiss } from "./_misfits.ts";
import { cellReader, type Conventions, textReader, typeReader, valueReader } from "./_readers.ts";
import type { Spelling } from "./column_type.ts";
import type { Decision, Typing } from "./decide_column.ts";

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
  sample: () => readonly string[],
  hints: Hints,
): Concern | undefined {
  if (takesPoints === false) {
    const { matches, complaint } = eitherWay("and stays text");
    return { matches: (text) => text.includes(".") && matches(text), complaint };
  }
  if (type === "columns" && format!.type === "string") {
    if (doubt) return eitherWay("so the column stays text");
    return format!.isWrapped ? undefined : nearMiss(sample(), hints);
  }
  if (!doubt || doubt === "refused") return undefined;
  return eitherWay(`and is read as ${format?.thousands ? "thousands" : "a fraction"}`);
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
