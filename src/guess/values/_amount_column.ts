import { type Amount, provesLedgerSigns, splitAmount } from "../../core/cells/amounts.ts";
import { EITHER_WAY } from "../../core/cells/decimal_marks.ts";
import type { Decimal } from "../../core/dialect/dialect.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import { decideColumn } from "../../core/types/decide_column.ts";
import { doubtsMoney } from "../../core/types/doubt.ts";
import type { Hints } from "../../core/types/infer.ts";
import { exactNumber, lenientNumber } from "../../core/types/numbers.ts";
import { movePoint } from "../../stream/helpers/numbers.ts";

/** How a column's amounts are to be read. */
export interface AmountWays {
  /** Its currency, `%`, or `""`. */
  readonly unit: string;
  /** The mark before a fraction, if the column or the file has shown it. */
  readonly decimal: Decimal | undefined;
  readonly hasLedgerSigns: boolean;
}

/** Groups of three digits, or of two before the last as in India, and perhaps a fraction. */
const GROUPED =
  /^[-+]?[1-9](?:\d{0,2}([,.' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?|\d?(?:,\d\d)+,\d{3}(?:\.\d+)?)$/;
const PLAIN = /^[-+]?\d*(?:[.,]\d+)?$|^-\d+\.$/;
/** Leading zeros, and telephone numbers. A bank's `+000012,50` is neither. */
const CODE = /^(?:0\d|[-+]0\d+$|\+[\d ]{7,}$)/;
const TIMES_THOUSAND = /^[$£¥₹]$/;

/** What people and spreadsheets write, and its plain spelling. */
const RESPELLINGS: readonly (readonly [RegExp, string])[] = [
  // Marks of direction, and the guard that keeps a spreadsheet from taking a sign for a formula.
  [/[\u200e\u200f]|^'(?=[-+])/g, ""],
  [/\s+/g, " "],
  [/’/g, "'"],
  [/–/g, "-"],
  // A whole price such as `12,-`, and the zero of the accounting format, `$ -`.
  [/(?<=\d[.,])--?(?![\d-])/, "00"],
  [/(?<=^[$€£¥] ?)-$|^-(?= ?€$)/, "0"],
  // With a fraction, `- 5` is no item of a list, and `000012,50` no code.
  [/(?<=^[-+]) (?=.*[.,]\d\d$)|^0{3,}(?=\d+[.,]\d\d$)/, ""],
];

/** However it is padded, no amount is longer. */
const LONGEST_AMOUNT = 1000;

function amountOf(text: string): Amount | undefined {
  if (text.length > LONGEST_AMOUNT) return undefined;
  const amount = splitAmount(text);
  if (amount && /^[-+]?(?!00)[\d.,]*\d$/.test(amount.number)) return amount;
  return splitAmount(RESPELLINGS.reduce((cell, [from, to]) => cell.replace(from, to), text));
}

/** The decimal mark that a number can only be read with. */
function ownMark(number: string): Decimal | undefined {
  const [last] = /[.,](?=\d+$)/.exec(number) ?? [];
  if (!last || EITHER_WAY.test(number)) return undefined;
  return (last === ".") === (number.indexOf(last) === number.lastIndexOf(last)) ? "." : ",";
}

export function readLooseAmount(text: string, ways: AmountWays): number | typeof MISFIT {
  const amount = amountOf(text);
  if (!amount || amount.hasLedgerSign && !ways.hasLedgerSigns) return MISFIT;
  const { number, unit } = amount;
  const decimal = ownMark(number) ?? (/[.,]\d/.test(number) ? ways.decimal : ".");
  if (!decimal || CODE.test(number)) return MISFIT;
  const value = PLAIN.test(number) || GROUPED.test(number)
    ? lenientNumber(number.replace(decimal === "." ? /[,' ]/g : /[.' ]/g, "").replace(",", "."))
    : exactNumber(number.replace(/^\+/, "").replace(",", "."));
  if (value === MISFIT || unit !== ways.unit && (unit || ways.unit === "%" && value !== 0)) {
    return MISFIT;
  }
  return unit === "%" ? movePoint(value, -2) : value;
}

/** How a column's amounts are to be read, or else why that cannot be said. */
export function amountWaysOf(
  cells: readonly string[],
  hints: Hints,
): AmountWays | "open" | "units" | "sign" | undefined {
  if (!cells.every(amountOf)) return undefined;
  const amounts = cells.map((cell) => amountOf(cell)!);
  const numbers = amounts.map(({ number }) => number);
  const [unit = "", ...more] = new Set(amounts.map(({ unit }) => unit).filter(Boolean));
  if (areCodes(cells, numbers, unit)) return undefined;
  if (more.length > 0) return "units";
  const isMoney = unit !== "" && unit !== "%";
  const ways = {
    unit,
    hasLedgerSigns: isMoney || provesLedgerSigns(cells),
    decimal: decimalFor(numbers, unit, hints),
  };
  if (!ways.hasLedgerSigns && amounts.some(({ hasLedgerSign }) => hasLedgerSign)) return "sign";
  const fits = (decimal: Decimal | undefined) =>
    cells.every((cell) => readLooseAmount(cell, { ...ways, decimal }) !== MISFIT);
  const isGainsaid = hints.isDecimalGiven &&
    numbers.some((number) => (ownMark(number) ?? hints.decimal) !== hints.decimal);
  return isGainsaid ? undefined : fits(ways.decimal) ? ways : fits(".") ? "open" : undefined;
}

/** For `TOP10` and `123 456 789`. */
function areCodes(cells: readonly string[], numbers: readonly string[], unit: string): boolean {
  if (/^[A-Za-z]+$/.test(unit)) return cells.every((cell) => /^[A-Za-z]+-?\d+$/.test(cell));
  return !unit &&
    numbers.every((number) =>
      number.length === numbers[0]!.length && /^\d+(?: \d+)+$/.test(number)
    );
}

/** What the mark in `1.200` means here. Only what `"columns"` is sure of will do, and money needs more. */
function decimalFor(numbers: readonly string[], unit: string, hints: Hints): Decimal | undefined {
  if (hints.isDecimalGiven) return hints.decimal;
  const [own, other] = new Set(numbers.map(ownMark).filter(Boolean));
  const open = numbers.filter((number) => EITHER_WAY.test(number));
  if (other || open.length === 0) return other ? undefined : own;
  if (
    own &&
    (open.every((number) => number.includes(own)) ||
      numbers.some((number) => /[.,].*[.,]/.test(number)))
  ) return own;
  const isMoney = unit !== "" && unit !== "%";
  if (
    !own && TIMES_THOUSAND.test(unit) && !hints.hasSemicolons &&
    open.every((number) => number.includes(","))
  ) return ".";
  const { format, doubt } = decideColumn(
    "columns",
    () => numbers.map((number) => number.replace(/^\+/, "")),
    hints,
  );
  const { decimal, thousands } = format!;
  return !decimal || doubt || isMoney && doubtsMoney(numbers, { decimal, thousands }, hints)
    ? undefined
    : decimal;
}
