import { bareNumbers, splitAmount } from "../cells/amounts.ts";
import { provenMark, UNDER_A_THOUSAND } from "../cells/decimal_marks.ts";
import { MISFIT } from "./cell_reader.ts";
import { type Doubt, doubtAbout, doubtsMoney, isUnproven } from "./doubt.ts";
import { completeFormat, type Hints, inferFormat, isOpen } from "./infer.ts";
import { type NumberFormat, withinInt64 } from "./numbers.ts";
import { parser } from "./readers.ts";
import type { ColumnType, Spelling, TypeFormat } from "./column_type.ts";

/** What a sample has shown about a column. It is plain data, so a split can carry it. */
export interface Decision {
  /** Absent unless the column has one built-in type. */
  readonly format?: Spelling | undefined;
  readonly doubt?: Doubt | undefined;
  /** A small whole number of the sample, beside which a late `1.200` is implausible. */
  readonly whole?: string | undefined;
  /** Whether the sample has shown what the mark of a late `1.200 €` would mean. */
  readonly isProven?: boolean;
  /** For cells that may have been respelt: whether the column proves a decimal point. */
  readonly takesPoints?: boolean;
  /** The one currency that its cells may have, once a cell has shown it. */
  currency?: string | undefined;
}

/** The caller's type for a column, or the way of typing that all columns share. */
export type Typing = ColumnType | "columns" | "cells" | boolean | undefined;

export function toFormat(type: ColumnType | undefined): TypeFormat | undefined {
  if (typeof type === "string") return { type };
  if (typeof type !== "object") return undefined;
  const { thousands, decimal = thousands && (thousands === "." ? "," : ".") } = type;
  return decimal ? { ...type, decimal } : type;
}

export function decideColumn(
  type: Typing,
  sample: () => readonly string[],
  hints: Hints,
): Decision {
  if (!type || typeof type === "function") return {};
  if (type === true || type === "cells") {
    if (hints.mayBeRespelt) {
      return { takesPoints: sample().some((cell) => provenMark(cell) === ".") };
    }
    if (!hints.doubtsCells) return {};
    return doubtIn(sample().filter((cell) => /^-?[\d.]+$/.test(cell)), { decimal: "." }, hints);
  }
  const cells = sample();
  const given = type === "columns" ? undefined : toFormat(type)!;
  const found: Spelling = given ? completeFormat(given, cells, hints) : inferFormat(cells, hints);
  const format = found.type === "bigint" ? withWidth(found, cells) : found;
  const { decimal, thousands } = format;
  if (!decimal || given && !isOpen(given, hints)) return { format, isProven: true };
  const [numbers, marks] = [bareNumbers(cells), { decimal, thousands }];
  const isPrice = (cell: string, at: number) => cell !== numbers[at] && splitAmount(cell)!.unit;
  const hasMoney = format.type !== "percent" && cells.some(isPrice);
  if (hasMoney && doubtsMoney(numbers, marks, hints)) return { format, doubt: "refused" };
  const doubt = doubtIn(numbers, marks, hints);
  const isProven = hasMoney || hints.isDecimalGiven || Boolean(thousands) || !isUnproven(numbers);
  return {
    ...doubt,
    isProven,
    format: doubt.doubt === "refused" && !given ? { type: "string" } : format,
  };
}

function doubtIn(numbers: readonly string[], format: NumberFormat, hints: Hints): Decision {
  const doubt = doubtAbout(numbers, format, hints);
  return doubt ? { doubt, whole: numbers.find((cell) => UNDER_A_THOUSAND.test(cell)) } : {};
}

function withWidth(format: Spelling, cells: readonly string[]): Spelling {
  const parse = parser(format, false);
  const isTooLarge = (value: unknown) => value !== MISFIT && withinInt64(value) === MISFIT;
  return { ...format, hasInt64: !cells.map((cell) => parse(cell)).some(isTooLarge) };
}
