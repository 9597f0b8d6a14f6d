// Why a cell does not fit a type, in words that name the cause and what helps.
import { provesLedgerSigns, readsEitherWay, splitAmount } from "../cells/amounts.ts";
import { quoted } from "../issues/create_issue.ts";
import type { IssueCode } from "../issues/csv_error.ts";
import { MISFIT } from "./cell_reader.ts";
import { looksLikeDate, ordersOf } from "./_dates.ts";
import { type Hints, inferFormat, NUMBER_FORMATS } from "./_infer.ts";
import { patternExpression } from "./_patterned_dates.ts";
import { parser } from "./_readers.ts";
import type { Spelling, TypeFormat } from "./column_type.ts";

/** A code, and what is said about a cell after naming it. */
export type Complaint = readonly [IssueCode, string];

/** What is told once about a column, at the first cell that matches. */
export interface Concern {
  matches(text: string): boolean;
  readonly complaint: Complaint;
}

const NULL_WORD =
  /^(?:#?n\/?a|n\.[ad]\.?|nan|nil|null|none|missing|unknown|\\n|#[\w/]+[!?]|[-–—?.*x:]+)$/i;
const OPEN_ORDER = "may start with the day or the month";
const EITHER = "may hold thousands or a fraction";
const NO_SUCH_DAY = "there is no such day or time";
const AS_PERCENT = 'give the column the type "percent" to read it';
const AS_NULL = "if it means no value, add it to nullValues";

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
  const unit = unitOf(text);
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

function unitOf(text: string): string {
  return splitAmount(text)?.unit ?? "";
}

function advise(text: string, format: Spelling): string {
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
    if (type === "percent" && splitAmount(text) && unitOf(text) !== "%") return "it has no % sign";
    if (type !== "percent" && unitOf(text) === "%") return AS_PERCENT;
    if (/^[-+]?\d{16,}$/.test(text)) return 'it is too large to be exact, so use "bigint"';
    const marks = NUMBER_FORMATS.find((marks) =>
      parser({ type, ...marks }, false)(text) !== MISFIT
    );
    if (marks) return `it is spelt with ${JSON.stringify(marks)}, which a column's type can say`;
  }
  return "give the column another type, or a function that reads it";
}

/** The share of cells with which a column still nearly has their type. */
const NEARLY_ALL = 0.75;

/** The concern about a column that stays text although it nearly has a type, if it does. */
export function nearMiss(cells: readonly string[], hints: Hints): Concern | undefined {
  const isNull = (cell: string) => NULL_WORD.test(cell);
  const values = cells.filter((cell) =>
    /^[-+−(.\p{Sc}]*\d|^(?:true|false)$/iu.test(cell) ||
    /\d/.test(cell) && (unitOf(cell) || looksLikeDate(cell))
  );
  if (values.length === 0) return undefined;
  const least = NEARLY_ALL * (cells.length - cells.filter(isNull).length);
  if (values.length < least) return undefined;
  const untyped = (matches: Concern["matches"], problem: string): Concern => ({
    matches,
    complaint: ["untyped_column", problem],
  });

  const withUnit = values.filter(unitOf);
  if (withUnit.length >= least) {
    const [sign, type] = unitOf(withUnit[0]!) === "%"
      ? ["percent", "percent"]
      : ["currency", "number"];
    const problem = `has a ${sign} sign, so the column stays text; ` +
      `give the column the type "${type}" to read it`;
    return untyped((text) => text === withUnit[0], problem);
  }
  const format = inferFormat(values, hints);
  if (format.type === "string") {
    const signed = values.find((cell) => splitAmount(cell)?.hasLedgerSign);
    if (signed && values.every(splitAmount) && !provesLedgerSigns(values)) {
      const problem = "may or may not be negative, so the column stays text; " +
        'give the column the type "number" if it is';
      return untyped((text) => text === signed, problem);
    }
    if (values.every((cell) => readsEitherWay(cell) || /^-?\d+$/.test(cell))) {
      return eitherWay("so the column stays text");
    }
    if (values.every((cell) => ordersOf(cell).length === 2 && /^\d/.test(cell))) {
      const problem = `${OPEN_ORDER}, so the column stays text; pass dateOrder`;
      return untyped((text) => ordersOf(text).length === 2 && !/^\d{4}/.test(text), problem);
    }
  }
  const usual = format.type === "string" ? usualFormat(values, least, hints) : format;
  if (!usual) return undefined;
  const parse = parser(usual, true);
  const misfits = cells.filter((cell) => parse(cell) === MISFIT);
  // Postcodes, phone numbers and part numbers are text, and no news.
  if (misfits.some((cell) => usual.type !== "date" && isCode(cell))) return undefined;
  const problem = `is no ${usual.type} like the others, so the column stays text; ` +
    advise(misfits[0]!, usual);
  return untyped((text) => text === misfits[0], problem);
}

/** The format that reads at least `least` of the cells, if there is one. */
function usualFormat(
  cells: readonly string[],
  least: number,
  hints: Hints,
): TypeFormat | undefined {
  const formats: TypeFormat[] = [
    { type: "number", decimal: hints.decimal },
    { type: "number", decimal: hints.decimal, thousands: hints.decimal === "." ? "," : "." },
    { type: "date", dateOrder: hints.dateOrder ?? "dmy" },
    { type: "date", dateOrder: hints.dateOrder ?? "mdy" },
    { type: "boolean" },
  ];
  return formats.find((format) => {
    const parse = parser(format, true);
    return cells.filter((cell) => parse(cell) !== MISFIT).length >= least;
  });
}

function isCode(cell: string): boolean {
  return /^(?:0\d+|\+\d[\d -]{6,}|\d+(?:-\d+)+|\d\d+[eE]\d+)$/.test(cell);
}
