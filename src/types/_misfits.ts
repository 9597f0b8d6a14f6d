// Why a cell does not fit a type, in words that name the cause and what helps.
import { EITHER_WAY } from "../cells/decimal_marks.ts";
import type { IssueCode } from "../issues/csv_error.ts";
import { MISFIT } from "../row/cell_reader.ts";
import { looksLikeDate, ordersOf } from "./_dates.ts";
import { type Hints, inferFormat, NUMBER_FORMATS } from "./_infer.ts";
import { parser } from "./_readers.ts";
import type { TypeFormat } from "./column_type.ts";

/** A code, and what is said about a cell after naming it. */
export type Complaint = readonly [IssueCode, string];

/** What is told once about a column, at the first cell that matches. */
export interface Concern {
  matches(text: string): boolean;
  readonly complaint: Complaint;
}

const NULL_WORD =
  /^(?:#?n\/?a|n\.[ad]\.?|nan|nil|null|none|missing|unknown|\\n|#[\w/]+[!?]|[-–—?.*x:]+)$/i;
const WITH_UNIT = /^[-+(]?\p{Sc} ?-?[\d.,' ]*\d\)?$|^[-+(]?\d[\d.,' ]*\s?[%\p{Sc}]\)?$/u;
const OPEN_ORDER = "may start with the day or the month";
const EITHER = "may hold thousands or a fraction";
const AS_NULL = "if it means no value, add it to nullValues";

/** `reading` says what was done with the number. */
export function eitherWay(reading: string): Concern {
  return {
    matches: (text) => EITHER_WAY.test(text),
    complaint: ["ambiguous", `${EITHER}, ${reading}; pass decimal`],
  };
}

export function explainMisfit(cell: string, format: TypeFormat, isInferred: boolean): Complaint {
  const { type, dateOrder, thousands } = format;
  const text = cell.trim();
  const kept = isInferred ? ", and stays text" : "";
  const isNumeric = type === "number" || type === "bigint";
  if (isNumeric && EITHER_WAY.test(text) && (!thousands || text.includes(thousands))) {
    return ["ambiguous", `${EITHER}${kept}; pass decimal`];
  }
  if (isInferred) {
    return ["invalid_value", `is no ${type} like those above it${kept}; ${advise(text, format)}`];
  }
  if (type === "date" && !dateOrder && ordersOf(text).length === 2) {
    return ["ambiguous", `${OPEN_ORDER}; pass dateOrder`];
  }
  return ["invalid_value", `is not a valid ${type}; ${advise(text, format)}`];
}

function advise(text: string, format: TypeFormat): string {
  const { type } = format;
  if (!/\d/.test(text) || NULL_WORD.test(text)) return AS_NULL;
  if (parser(format, false)(text) !== MISFIT) {
    return `give the column the type "${type}" to read it`;
  }
  if (type === "date") {
    if (ordersOf(text).length > 0) return "its day and month are in another order; check dateOrder";
    if (looksLikeDate(text)) return "there is no such day or time";
  } else if (type !== "boolean") {
    if (WITH_UNIT.test(text)) {
      return "it has a currency or percent sign; pass a function as its type";
    }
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
  const values = cells.filter((cell) => /^[-+(.\p{Sc}]*\d|^(?:true|false)$/iu.test(cell));
  if (values.length === 0) return undefined;
  const least = NEARLY_ALL * (cells.length - cells.filter(isNull).length);
  if (values.length < least) return undefined;
  const untyped = (matches: Concern["matches"], problem: string): Concern => ({
    matches,
    complaint: ["untyped_column", problem],
  });

  if (values.filter((cell) => WITH_UNIT.test(cell)).length >= least) {
    const problem = "has a currency or percent sign, so the column stays text; " +
      "pass a function as its type";
    return untyped((text) => WITH_UNIT.test(text), problem);
  }
  const format = inferFormat(values, hints);
  if (format.type === "string") {
    if (values.every((cell) => EITHER_WAY.test(cell) || /^-?\d+$/.test(cell))) {
      return eitherWay("so the column stays text");
    }
    if (values.every((cell) => ordersOf(cell).length === 2)) {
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
  return /^(?:0\d+|\+\d[\d -]{6,}|\d+(?:-\d+)+)$/.test(cell);
}
