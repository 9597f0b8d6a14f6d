// `types: "auto"`, which reads a column as a person would.

import { splitAmount } from "../../core/cells/amounts.ts";
import { type Advice, type Finding, pass } from "../../core/issues/finding.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import type { Spelling } from "../../core/types/column_type.ts";
import { type Column, createColumn, type Guesser } from "../../core/types/create_column.ts";
import { decideColumn, type Decision } from "../../core/types/decide_column.ts";
import type { Hints } from "../../core/types/infer.ts";
import { type Concern, currencyOf, eitherWay, OPEN_ORDER } from "../../core/types/misfits.ts";
import { type Conventions, parser, trimmingReader } from "../../core/types/readers.ts";
import { advise, inCode } from "./_advice.ts";
import { type AmountWays, amountWaysOf, readLooseAmount } from "./_amount_column.ts";
import { DATE_NAME, type DateWays, dateWaysOf, readLooseDate, wordsOf } from "./_date_column.ts";
import { splitDate } from "./_loose_dates.ts";
import { patternReader } from "./_patterned_dates.ts";

const PLACEHOLDER = /^(?:#?n[./]?a\.?|n\.d\.|nan|nil|null|none|\\n|[-–—−]{1,3}|\.{1,3}|\?)$/i;
/** Columns whose digits are no amounts. */
const CODE_NAME = /phone|\b(?:tel|telefon\w*|fax|zip|plz)\b|zip ?code|post(?:al)? ?code/;
const IP_ADDRESS = /^(?:(?:1?\d?\d|2[0-5]\d)(?:\.|$)){4}$/;
/** A fraction, and then a ledger's mark or the code of a coin. */
const MARKED_AMOUNT = /^[-+]?[\d.,]+[.,]\d+ ?(?:[CD]r\.?|[SH+]|[A-Z]{2,5})$/;
const LIKE_DATE = /^(?=.*\b(?:19|20)\d\d)(?:\D*\d+\b){3}/;
/** Longer text is no value, and could overflow the stack of a pattern. */
const LONGEST_VALUE = 90;
const BY_FUNCTION: Advice = { action: "read it with a function in types" };
const TEXT: Decision = { format: { type: "string" } };
/** The share of cells with which a column nearly has a type, and that of odd ones that it may have. */
const NEARLY_ALL = 0.75;
const MOST_ODD = 0.05;
/** A column that starts with more different odd cells than this is text, whatever follows. */
const MOST_ODD_AT_FIRST = 8;

/** A column's decision, or the reason why it stays text although it is amounts or dates. */
function judge(
  all: readonly string[],
  name: string,
  hints: Hints,
): Decision | "order" | "open" | "units" | "sign" {
  const cells = all.filter((cell) => !PLACEHOLDER.test(cell));
  const plain = decideColumn("columns", () => cells, hints);
  const { type, isWrapped } = plain.format!;
  if (cells.length === 0) return TEXT;
  if (isWrapped || type === "date") return plain;
  if (type === "boolean") return cells.length === all.length ? plain : TEXT;
  if (CODE_NAME.test(wordsOf(name)) && cells.every((cell) => /^\+?[\d ]+$/.test(cell))) return TEXT;
  if (cells.every((cell) => IP_ADDRESS.test(cell))) return TEXT;
  const dates = dateWaysOf(cells, name, hints);
  if (dates) return dates === "open" ? "order" : { format: { type: "date", loose: dates } };
  if (plain.doubt === "told" || plain.doubt === "refused") return "open";
  if (type !== "string") return plain;
  const amounts = amountWaysOf(cells, hints);
  if (typeof amounts !== "object") return amounts ?? TEXT;
  if (amounts.unit === "%") return { format: { type: "percent", loose: amounts } };
  return {
    format: { type: "number", decimal: amounts.decimal, loose: amounts },
    currency: amounts.unit || undefined,
  };
}

function create(decision: Decision, conventions: Conventions): Column {
  const { type, loose } = decision.format!;
  const parse = (text: string) =>
    type === "date"
      ? readLooseDate(text, loose as DateWays, conventions.region)
      : readLooseAmount(text, loose as AmountWays);
  const column: Column = loose
    ? { decision, format: decision.format, reader: trimmingReader(parse, conventions) }
    : createColumn("columns", decision, conventions);
  if (type === "string" || type === "boolean") return column;
  // The first placeholder leaves the fast path, so that it can be told of.
  let hasMetOne = false;
  const matches = (text: string) => PLACEHOLDER.test(text.trim());
  const { reader, fallback } = column;
  return {
    ...column,
    reader: {
      ...reader,
      read(text, quoted) {
        const value = reader!.read(text, quoted);
        return value === MISFIT && hasMetOne && matches(text) ? null : value;
      },
    },
    fallback(text, quoted) {
      hasMetOne ||= matches(text);
      // A late `1.200` that only `"columns"` would take on trust stays text.
      return matches(text) ? null : decision.doubt ? MISFIT : fallback?.(text, quoted) ?? MISFIT;
    },
    concern: {
      matches,
      finding: {
        code: "repaired",
        severity: "info",
        cause: "is taken to mean no value, as are any more like it",
        advice: [{ action: "name it in", option: "nullValues", purpose: "to say so" }],
      },
    },
  };
}

/** The cells of a column that are neither amounts nor dates, or only seem to be, if they are few and no codes. */
function oddOnes(cells: readonly string[], name: string, hints: Hints): Set<string> | undefined {
  const odd = new Set<string>();
  let count = 0;
  for (const [at, cell] of cells.entries()) {
    const mayBeValue = !odd.has(cell) && (splitAmount(cell) || splitDate(cell) || cell.length < 6);
    if (PLACEHOLDER.test(cell) || mayBeValue && judge([cell], `${name} date`, hints) !== TEXT) {
      continue;
    }
    if (isCode(cell) || ++count > (1 - NEARLY_ALL) * cells.length) return undefined;
    if (odd.add(cell).size > MOST_ODD_AT_FIRST && 2 * count > at) return undefined;
  }
  return odd;
}

/** `Pending` among many dates or prices does not make text of them. Among whole numbers it may be a code. */
function decide(cells: readonly string[], name: string, hints: Hints): Decision {
  let verdict = judge(cells, name, hints);
  if (
    verdict === TEXT && hints.keepsMisfits && cells.length >= 1 / MOST_ODD &&
    shareWithDigits(cells) >= 1 - MOST_ODD
  ) {
    const odd = oddOnes(cells, name, hints);
    const usual = odd ? cells.filter((cell) => !odd.has(cell)) : [];
    const isClear = usual.length >= (1 - MOST_ODD) * cells.length &&
      usual.some((cell) => !/^-?\d+$/.test(cell));
    if (isClear) verdict = judge(usual, name, hints);
  }
  return typeof verdict === "object" ? verdict : TEXT;
}

function shareWithDigits(cells: readonly string[]): number {
  return cells.filter((cell) =>
    /\d|^(?:true|false)$/i.test(cell) && cell.length < LONGEST_VALUE || PLACEHOLDER.test(cell)
  ).length / cells.length;
}

/** Postcodes, phone numbers and part numbers are text, and no news. */
function isCode(cell: string): boolean {
  return cell.length < LONGEST_VALUE &&
    /^(?:0\d+|\+\d[\d -]{6,}|\d+(?:-\d+)+|\d\d+[eE]\d+)$/.test(cell) && !splitDate(cell);
}

/** For `2 Jan 2024 10:00 PST` and `1,250.00 Dr`, which a person would take for a date or an amount. */
function unknownSpelling(values: readonly string[], name: string): Concern | undefined {
  const isNamed = DATE_NAME.test(wordsOf(name));
  const isValue = (cell: string) =>
    MARKED_AMOUNT.test(cell) || isNamed && cell.length < 40 && LIKE_DATE.test(cell);
  if (!values.every(isValue)) return undefined;
  return stays(values[0], "has a spelling that is not known", [BY_FUNCTION]);
}

function stays(cell: string | undefined, cause: string, advice: Finding["advice"]): Concern {
  return {
    matches: (text) => text === cell,
    finding: { code: "untyped_column", cause, outcome: "column text", advice },
  };
}

/** Why a column stays text although it nearly has a type, if it does. */
function concernAbout(
  types: "columns" | "auto",
  cells: readonly string[],
  name: string,
  hints: Hints,
): Concern | undefined {
  if (isCode(cells[0] ?? "00") || !(shareWithDigits(cells) >= NEARLY_ALL)) return undefined;

  const values = cells.filter((cell) => !PLACEHOLDER.test(cell));
  const verdict = judge(cells, name, hints);
  if (verdict === "open") return eitherWay("column text");
  if (verdict === "order") {
    return stays(values.find((cell) => !/^\d{4}/.test(cell)), OPEN_ORDER.cause, OPEN_ORDER.advice);
  }
  if (verdict === "sign") {
    const signed = values.find((cell) => splitAmount(cell)?.hasLedgerSign);
    return stays(
      signed,
      "may or may not be negative",
      [inCode('give the column the type "number" if it is')],
    );
  }
  if (verdict === "units") {
    const first = values.map(currencyOf).find(Boolean)!;
    const other = values.find((cell) => ![first, ""].includes(currencyOf(cell)));
    return stays(
      other,
      `is not in ${first} like those above it`,
      [BY_FUNCTION],
    );
  }
  const odd = verdict === TEXT ? oddOnes(values, name, hints) : new Set<string>();
  if (!odd) return unknownSpelling(values, name);
  const usual = values.filter((cell) => !odd.has(cell));
  const rest = odd.size > 0 ? judge(usual, name, hints) : verdict;
  if (rest === TEXT) return undefined;
  const found: Spelling = typeof rest === "object"
    ? rest.format!
    : { type: rest === "order" ? "date" : "number" };
  const format = found.type === "percent" ? { type: "number" } as const : found;
  const parse = parser({ ...format, decimal: found.decimal ?? hints.decimal }, true);
  const misfit = [...odd][0] ?? cells.find((cell) => parse(cell) === MISFIT);
  if (misfit === undefined) return undefined;
  const orAuto = odd.size === 0 && types === "columns" ? [pass("types", "auto")] : [];
  const unit = odd.size === 0 && currencyOf(misfit);
  return stays(
    misfit,
    unit
      ? `has a ${unit === "%" ? "percent" : "currency"} sign`
      : odd.size > 0 || PLACEHOLDER.test(misfit)
      ? `is no ${format.type} like the others`
      : `is a ${format.type} in another spelling`,
    [advise(misfit, format), ...orAuto],
  );
}

export const GUESSER: Guesser = { decide, create, concernAbout, advise, patternReader };
