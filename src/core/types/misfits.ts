// Why a cell does not fit a type, in words that name the cause and what helps.
import { readsEitherWay, splitAmount } from "../cells/amounts.ts";
import { quoted } from "../issues/create_issue.ts";
import type { IssueCode, Severity } from "../issues/csv_error.ts";
import { patternExpression } from "./_patterned_dates.ts";
import { MISFIT } from "./cell_reader.ts";
import type { Spelling } from "./column_type.ts";
import { looksLikeDate, ordersOf } from "./dates.ts";
import { NUMBER_FORMATS } from "./infer.ts";
import { parser } from "./readers.ts";

/** A code, and what is said about a cell after naming it. */
export type Complaint = readonly [code: IssueCode, text: string, severity?: Severity | undefined];

/** What is told once about a column, at the first cell that matches. */
export interface Concern {
  matches(text: string): boolean;
  readonly complaint: Complaint;
}

export const NULL_WORD =
  /^(?:#?n\/?a|n\.[ad]\.?|nan|nil|null|none|missing|unknown|\\n|#[\w/]+[!?]|[-–—?.*x:]+)$/i;
export const OPEN_ORDER = "may start with the day or the month";
const EITHER = "may hold thousands or a fraction";
const NO_SUCH_DAY = "there is no such day or time";
const AS_PERCENT = 'give the column the type "percent" to read it';
const AS_NULL = "if it means no value, add it to nullValues";

/** `reading` says what was done with the number. */
export function eitherWay(reading: string, options = "decimal"): Concern {
  return {
    matches: readsEitherWay,
    complaint: ["ambiguous", `${EITHER}, ${reading}; pass ${options}`],
  };
}

/** What is known about a misfit besides its text. */
interface Circumstances {
  readonly isInferred: boolean;
  /** That of the cells above it. */
  readonly currency: string | undefined;
  /** Says what becomes of it, behind a comma. */
  readonly outcome: string;
}

/** For a cell at which the caller's function has thrown. */
export function refusal(error: unknown, outcome: string): Complaint {
  const reason = error instanceof Error ? error.message : String(error);
  return ["invalid_value", `was refused: ${reason}${outcome}`];
}

export function explainMisfit(
  cell: string,
  format: Spelling = { type: "number" },
  { isInferred, currency, outcome }: Circumstances,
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

export function advise(text: string, format: Spelling): string {
  const { type } = format;
  if (!/\d/.test(text) || NULL_WORD.test(text)) return AS_NULL;
  if (parser(format, false)(text) !== MISFIT) {
    return `give the column the type "${type}" to read it`;
  }
  if (format.format) {
    const fits = patternExpression(format.format).test(text);
    return fits ? NO_SUCH_DAY : `it does not follow the pattern ${quoted(format.format)}`;
  }
  if (type === "date") {
    if (ordersOf(text).length > 0) return "its day and month are in another order; check dateOrder";
    return looksLikeDate(text) ? NO_SUCH_DAY : 'give its pattern, as { type: "date", format }';
  }
  if (format.hasInt64 && /\d{19}/.test(text)) return 'it needs over 64 bits, so use "string"';
  if (type !== "boolean") {
    if (type === "percent" && splitAmount(text) && currencyOf(text) !== "%") {
      return "it has no % sign";
    }
    if (type !== "percent" && currencyOf(text) === "%") return AS_PERCENT;
    if (/^[-+]?\d{16,}$/.test(text)) return 'it is too large to be exact, so use "bigint"';
    const marks = NUMBER_FORMATS.find((marks) =>
      parser({ type, ...marks }, false)(text) !== MISFIT
    );
    if (marks) return `it is spelt with ${JSON.stringify(marks)}, which a column's type can say`;
  }
  return "give the column another type, or a function that reads it";
}
