import { provesLedgerSigns, readsEitherWay, splitAmount } from "../../core/cells/amounts.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import type { TypeFormat } from "../../core/types/column_type.ts";
import { looksLikeDate, ordersOf } from "../../core/types/dates.ts";
import { type Hints, inferFormat } from "../../core/types/infer.ts";
import {
  advise,
  type Concern,
  currencyOf,
  eitherWay,
  NULL_WORD,
  OPEN_ORDER,
} from "../../core/types/misfits.ts";
import { parser } from "../../core/types/readers.ts";

/** The share of cells with which a column still nearly has their type. */
const NEARLY_ALL = 0.75;

/** The concern about a column that stays text although it nearly has a type, if it does. */
export function nearMiss(cells: readonly string[], hints: Hints): Concern | undefined {
  const isNull = (cell: string) => NULL_WORD.test(cell);
  const values = cells.filter((cell) =>
    /^[-+−(.\p{Sc}]*\d|^(?:true|false)$/iu.test(cell) ||
    /\d/.test(cell) && (currencyOf(cell) || looksLikeDate(cell))
  );
  if (values.length === 0) return undefined;
  const least = NEARLY_ALL * (cells.length - cells.filter(isNull).length);
  if (values.length < least) return undefined;
  const untyped = (matches: Concern["matches"], problem: string): Concern => ({
    matches,
    complaint: ["untyped_column", problem],
  });

  const withUnit = values.filter(currencyOf);
  if (withUnit.length >= least) {
    const [sign, type] = currencyOf(withUnit[0]!) === "%"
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

export function isCode(cell: string): boolean {
  return /^(?:0\d+|\+\d[\d -]{6,}|\d+(?:-\d+)+|\d\d+[eE]\d+)$/.test(cell);
}
