import { bareNumbers, provesLedgerSigns, splitAmount } from "../cells/amounts.ts";
import { EITHER_WAY } from "../cells/decimal_marks.ts";
import { WRAPPED } from "../cells/kinds.ts";
import { MISFIT } from "./cell_reader.ts";
import type { DateOrder, Spelling, TypeFormat } from "./column_type.ts";
import { ordersOf, readDate } from "./dates.ts";
import { fileProvesDecimal, isUnproven, type NumberHints } from "./doubt.ts";
import type { NumberFormat } from "./numbers.ts";
import { parser } from "./readers.ts";
import type { Region } from "./region.ts";

/** What is known about a file before its columns are looked at. */
export interface Hints extends NumberHints {
  readonly dateOrder: DateOrder | undefined;
  readonly region: Region | undefined;
  /** Whether reading goes on after a cell that does not fit its type. */
  readonly keepsMisfits: boolean;
  /** Whether typing cell by cell has a sample too, to judge numbers such as `1.200` by. */
  readonly doubtsCells: boolean;
  /** Whether the rows are rebuilt ones of a file with decimal commas, and so may have been respelt. */
  readonly mayBeRespelt: boolean;
}

export const NUMBER_FORMATS: readonly NumberFormat[] = [
  { decimal: "." },
  { decimal: "," },
  { decimal: ".", thousands: "," },
  { decimal: ",", thousands: "." },
  { decimal: ".", thousands: " " },
  { decimal: ",", thousands: " " },
  { decimal: ".", thousands: "'" },
];

/** The type that reads all of a column's cells without loss. Cells are trimmed, and not empty. */
export function inferFormat(cells: readonly string[], hints: Hints): Spelling {
  if (cells.length === 0) return { type: "string" };
  if (cells.some((cell) => cell[0] === "=" && WRAPPED.test(cell))) {
    return { type: "string", isWrapped: true };
  }
  const fits = (format: Spelling) =>
    countFitting(cells, format, true, hints.region) === cells.length;
  // Most columns of numbers are plain in the file's own spelling, and most others start with a word.
  if (fits({ type: "number", decimal: hints.decimal })) {
    return { type: "number", decimal: hints.decimal };
  }
  if (!/\d|^(?:true|false)$/i.test(cells[0]!) || /^0\d+$/.test(cells[0]!)) {
    return { type: "string" };
  }
  if (fits({ type: "date" })) return { type: "date" };
  if (splitAmount(cells[0]!)) {
    const signs = provesLedgerSigns(cells) && { hasLedgerSigns: true };
    const formats = numberFormats(bareNumbers(cells), hints);
    for (const type of ["number", "bigint"] as const) {
      const format = formats.map((marks) => ({ type, ...marks, ...signs })).find(fits);
      if (format) return format;
    }
  }
  if (fits({ type: "boolean" })) return { type: "boolean" };
  const readsFirst = (order: DateOrder) =>
    readDate(cells[0]!, order, true, hints.region) !== MISFIT;
  if (!readsFirst("dmy") && !readsFirst("mdy")) return { type: "string" };
  const date = { type: "date", dateOrder: orderOf(cells, hints) } as const;
  return date.dateOrder && fits(date) ? date : { type: "string" };
}

/** Fills in what a caller's type leaves open, as far as the column's cells prove it. */
export function completeFormat(
  given: TypeFormat,
  cells: readonly string[],
  hints: Hints,
): TypeFormat {
  if (given.type === "date" && !given.format) {
    return { ...given, dateOrder: given.dateOrder ?? orderOf(cells, hints) };
  }
  if (!isOpen(given, hints)) return given;

  let best: TypeFormat = { ...given, decimal: hints.decimal };
  let most = countFitting(cells, best, false);
  for (const marks of most < cells.length ? numberFormats(bareNumbers(cells), hints) : []) {
    const count = countFitting(cells, { ...given, ...marks }, false);
    if (count > most) [best, most] = [{ ...given, ...marks }, count];
  }
  return best;
}

/** Whether a caller's type leaves something for a sample to prove. */
export function isOpen(format: TypeFormat, hints: Partial<Pick<Hints, "dateOrder">>): boolean {
  if (format.type === "date") return !format.format && !format.dateOrder && !hints.dateOrder;
  return format.type !== "string" && format.type !== "boolean" && !format.decimal;
}

/** The formats worth trying, the file's own first. */
function numberFormats(cells: readonly string[], hints: Hints): NumberFormat[] {
  // Groups of digits that are all as long are codes, such as `123 456 789`, and no amounts.
  const areCodes = cells.every((cell) => cell.length === cells[0]!.length && !/[.,]/.test(cell));
  const formats = NUMBER_FORMATS.filter(({ thousands }) => thousands !== " " || !areCodes);
  const own = formats.filter(({ decimal }) => decimal === hints.decimal);
  if (hints.isDecimalGiven) return own;
  if (isUnproven(cells)) {
    // `1,234` alone proves neither a decimal comma nor thousands.
    const isGrouped = cells.some((cell) => EITHER_WAY.test(cell) && !cell.includes(hints.decimal));
    if (isGrouped && fileProvesDecimal(hints)) return own;
    return own.filter(({ thousands }) => thousands !== "," && thousands !== ".");
  }
  return [...own, ...formats.filter((format) => !own.includes(format))];
}

/** How many cells fit before the first that does not. */
function countFitting(
  cells: readonly string[],
  format: Spelling,
  exact: boolean,
  region?: Region,
): number {
  const parse = parser(format, exact, region);
  const misfit = cells.findIndex((cell) => parse(cell) === MISFIT);
  return misfit < 0 ? cells.length : misfit;
}

function orderOf(cells: readonly string[], { dateOrder, region }: Hints): DateOrder | undefined {
  if (dateOrder) return dateOrder;
  for (const cell of cells) {
    const orders = ordersOf(cell);
    if (orders.length === 1) return orders[0];
  }
  return region?.order === "ymd" ? undefined : region?.order;
}
