// Why a cell does not fit a type, in words that name the cause and what helps.
import { readsEitherWay, splitAmount } from "../cells/amounts.ts";
import type { IssueCode, Severity } from "../issues/csv_error.ts";
import type { Spelling } from "./column_type.ts";
import { ordersOf } from "./dates.ts";

/** A code, and what is said about a cell after naming it. */
export type Complaint = readonly [code: IssueCode, text: string, severity?: Severity | undefined];

/** What is told once about a column, at the first cell that matches. */
export interface Concern {
  matches(text: string): boolean;
  readonly complaint: Complaint;
}

export const OPEN_ORDER = "may start with the day or the month";
const EITHER = "may hold thousands or a fraction";
/** `reading` says what was done with the number. */
export function eitherWay(reading: string): Concern {
  return {
    matches: readsEitherWay,
    complaint: ["ambiguous", `${EITHER}, ${reading}; pass decimal`],
  };
}

/** What is known about a misfit besides its text. */
interface Circumstances {
  readonly isInferred: boolean;
  /** That of the cells above it. */
  readonly currency: string | undefined;
  /** Says what becomes of it, behind a comma. */
  readonly outcome: string;
  readonly advise: ((text: string, format: Spelling) => string) | undefined;
}

/** For a cell at which the caller's function has thrown. */
export function refusal(error: unknown, outcome: string): Complaint {
  const reason = error instanceof Error ? error.message : String(error);
  return ["invalid_value", `was refused: ${reason}${outcome}`];
}

export function explainMisfit(
  cell: string,
  format: Spelling = { type: "number" },
  { isInferred, currency, outcome, advise = () => "check its type" }: Circumstances,
): Complaint {
  const { type, dateOrder, thousands } = format;
  const text = cell.trim();
  const unit = currencyOf(text);
  if (currency && unit && unit !== currency && unit !== "%") {
    const problem = `is in ${unit}, but the column is in ${currency}${outcome}; ` +
      "read a column of several currencies as text, or with a function";
    return ["invalid_value", problem];
  }
  const isNumeric = type === "percent" ? unit === "%" : /number|bigint/.test(type) && unit !== "%";
  if (isNumeric && readsEitherWay(text) && (!thousands || text.includes(thousands))) {
    return ["ambiguous", `${EITHER}${outcome}; pass decimal`];
  }
  if (isInferred) {
    return [
      "invalid_value",
      `is no ${type} like those above it${outcome}; ${advise(text, format)}`,
    ];
  }
  if (type === "date" && !dateOrder && !format.format && ordersOf(text).length === 2) {
    return ["ambiguous", `${OPEN_ORDER}${outcome}; pass dateOrder`];
  }
  return ["invalid_value", `is not a valid ${type}${outcome}; ${advise(text, format)}`];
}

export function currencyOf(text: string): string {
  return splitAmount(text)?.unit ?? "";
}
