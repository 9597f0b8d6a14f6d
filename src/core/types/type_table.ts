// Every type that a column can have. A new one is a member of `Values`, and an entry here.
import { anyTruth } from "../cells/amounts.ts";
import { FIRST_YEAR } from "../cells/calendar.ts";
import { plainTruth } from "../cells/text.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { type Issue, optionsError, quoted } from "../issues/issues.ts";
import {
  ANYTHING,
  BOOLEAN,
  checkWith,
  DECIMAL,
  either,
  FUNCTION,
  isObject,
  listOf,
  oneOf,
  type Rule,
  type Rules,
  SEE_MAIN,
  STRING,
} from "../issues/option_rules.ts";
import { isPosition } from "../rows/shape.ts";
import {
  amountParser,
  type Convert,
  settleAmounts,
  SURE,
  toBigint,
  toDecimal,
  toNumber,
  toShare,
} from "./amount_type.ts";
import type { Conventions, Evidence } from "./column_stats.ts";
import {
  type ColumnType,
  type DateOrder,
  isRefused,
  type Parse,
  type Policy,
  type Schema,
  type Spelling,
  TYPE_ERROR,
  type TypeFormat,
  type TypeName,
} from "./column_type.ts";
import { dateParser, ORDERS, settleDates } from "./date_type.ts";

export interface TypeEntry {
  /** How a sender would say what a cell should have been. */
  readonly wanted: string;
  /** What its values are in a batch. */
  readonly holds: Exclude<TypeName, "percent">;
  /** What its cells are to the grammar. That decides which options and which samples bear on it. */
  readonly reads: "text" | "amounts" | "truths" | "dates";
  settle(given: TypeFormat, policy: Policy, evidence: Evidence): Spelling;
  parser(spelling: Spelling, conventions: Conventions): Parse;
}

const asGiven: TypeEntry["settle"] = (given, policy) => ({ ...given, policy });

function amounts(wanted: string, holds: TypeEntry["holds"], convert: Convert): TypeEntry {
  const parser = (spelling: Spelling) => amountParser(spelling, convert);
  return { wanted, holds, reads: "amounts", settle: settleAmounts, parser };
}

export const TYPES: Readonly<Record<TypeName, TypeEntry>> = {
  string: {
    wanted: "text",
    holds: "string",
    reads: "text",
    settle: asGiven,
    parser: () => (text) => text,
  },
  number: amounts("a number", "number", toNumber),
  decimal: amounts("a number", "decimal", toDecimal),
  percent: amounts("a percentage", "number", toShare),
  bigint: { ...amounts("a whole number", "bigint", toBigint), settle: settleBigints },
  boolean: {
    wanted: "yes or no",
    holds: "boolean",
    reads: "truths",
    settle: asGiven,
    parser: ({ policy }) => (text) =>
      (policy === "given" ? anyTruth : plainTruth)(text) ?? TYPE_ERROR,
  },
  date: {
    wanted: "a date",
    holds: "date",
    reads: "dates",
    settle: settleDates,
    parser: dateParser,
  },
};

/** A batch holds big integers in 64 bits, if those of the sample allow it. */
function settleBigints(given: TypeFormat, policy: Policy, evidence: Evidence): Spelling {
  const spelling = settleAmounts(given, policy, evidence);
  const wide = amountParser(spelling, toBigint);
  const narrow = amountParser({ ...spelling, hasInt64: true }, toBigint);
  const { amounts } = evidence.stats;
  const hasInt64 = amounts.every(({ text }) => isRefused(wide(text)) === isRefused(narrow(text)));
  return { ...spelling, hasInt64 };
}

/** Whether a caller's type leaves something for a sample to show. */
export function isOpen(format: TypeFormat, options: Pick<Conventions, "dateOrder">): boolean {
  const { reads } = TYPES[format.type];
  if (reads !== "dates") return reads === "amounts" && !format.decimal;
  return format.format ? format.format === "excel" : !format.dateOrder && !options.dateOrder;
}

export function parserOf(spelling: Spelling, conventions: Conventions): Parse {
  const parse = TYPES[spelling.type].parser(spelling, conventions);
  const { orElse } = spelling;
  if (!orElse) return parse;
  return (text) => {
    const result = parse(text);
    const other = isRefused(result) ? orElse(text) : TYPE_ERROR;
    return other === TYPE_ERROR ? result : other;
  };
}

/** Reads a type in any spelling that it leaves open. */
export function openParser(given: Omit<Spelling, "policy">, conventions: Conventions): Parse {
  return parserOf({ ...given, policy: "given", trusts: SURE, hasLedgerSigns: true }, conventions);
}

/** Makes a function that says whether a text is of a type, in any such spelling. */
export function mayBeOfType(
  given: TypeFormat,
  conventions: Conventions,
): (text: string) => boolean {
  const parse = openParser(given, conventions);
  return (text) => parse(text) !== TYPE_ERROR;
}

/** Options that turn text into values. */
export interface TypeOptions {
  /**
   * `true` decides for each unquoted cell, `"cells"` for every cell and `"columns"` for each column.
   * `"auto"` reads each column as a person would. Or give your own types, by name or position.
   * If one of those is `"string"`, TypeScript takes them for the whole record, unless there are
   * `otherTypes`.
   */
  types?: boolean | "cells" | "columns" | "auto" | Schema | undefined;
  /** A type, or a way to guess one, for each column that `types` does not name. */
  otherTypes?: ColumnType | boolean | "cells" | "columns" | "auto" | undefined;
  /**
   * What a cell does that does not fit its column's type: throw, become `null`, or have its row
   * skipped. With the last two, every such cell is reported. An explicit type throws by default.
   */
  onInvalid?: "throw" | "null" | "skip" | undefined;
  /** Replaces unquoted empty cells. It may be any value, `undefined` too. */
  emptyValue?: unknown;
  /** Texts that mean `null`, such as `NA` or `\N`. */
  nullValues?: readonly string[] | undefined;
  /** The mark before a number's fraction. Detected, or else `.`. */
  decimal?: Decimal | undefined;
  /** How to read dates such as 03/04/2024. One that exists only in another order is refused. */
  dateOrder?: DateOrder | undefined;
  /** The first of the hundred years that two digits can mean. The default is 1969. */
  firstYear?: number | undefined;
  /** A language tag such as `de-DE`. It gives the decimal mark, date order and month names that the file leaves open. */
  locale?: string | undefined;
  /** The IANA zone of times that have none, such as `Europe/Berlin`. The default is UTC. */
  timeZone?: string | undefined;
  /** Changes each cell after typing. `header` is its column's name, where there are names. */
  transform?: ((value: unknown, index: number, header: string | undefined) => unknown) | undefined;
  /** Gets every fault that is tolerated, and every guess. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

const TYPE_NAME = oneOf(...Object.keys(TYPES));
const DATE_ORDER = oneOf(...ORDERS);

const FORMAT_RULES: Rules<TypeFormat> = {
  type: TYPE_NAME,
  decimal: DECIMAL,
  thousands: ["one character that is no digit", (v) => typeof v === "string" && /^\D$/.test(v)],
  dateOrder: DATE_ORDER,
  format: STRING,
  firstYear: FIRST_YEAR,
  optional: BOOLEAN,
  required: BOOLEAN,
};

/** The rules for `types` and `otherTypes`. `checkPattern` throws for a date pattern that cannot be read. */
export function typeRules(
  modes: Rule,
  checkPattern: (pattern: string) => void,
): Record<"types" | "otherTypes", Rule> {
  const schema: Rule = ["types by column", (schema) => {
    if (typeof schema !== "object" || schema === null) return false;
    for (const [column, type] of Object.entries(schema)) checkType(type, checkPattern, column);
    return true;
  }];
  const type: Rule = ["a type", (type) => {
    if (!isObject(type)) return TYPE_NAME[1](type) || typeof type === "function";
    checkType(type, checkPattern);
    return true;
  }];
  return { types: either(BOOLEAN, modes, schema), otherTypes: either(BOOLEAN, modes, type) };
}

/** There is no `column` for `otherTypes`. */
function checkType(type: unknown, checkPattern: (pattern: string) => void, column?: string): void {
  if (type === undefined || typeof type === "function") return;
  const format = isObject(type) ? type : { type };
  if (!TYPE_NAME[1](format.type)) {
    const subject = column === undefined ? "otherTypes" : `the type of column ${quoted(column)}`;
    throw optionsError(`${subject} must be ${TYPE_NAME[0]} or a function`);
  }
  checkWith(format, FORMAT_RULES, () => `; a type takes ${Object.keys(FORMAT_RULES).join(", ")}`);
  const { decimal, thousands, format: pattern } = format as Partial<TypeFormat>;
  if (pattern !== undefined) {
    if (format.type !== "date") throw optionsError("format is for dates");
    checkPattern(pattern);
  }
  if (decimal && decimal === thousands) throw optionsError("decimal and thousands must differ");
}

/** Options of the core's `inferTypes`. */
export interface CoreTypeOptions
  extends Omit<TypeOptions, "types" | "otherTypes" | "locale" | "timeZone"> {
  /** As in the main entry, but without `"auto"`. */
  types?: boolean | "cells" | "columns" | Schema | undefined;
  /** The same for the columns that `types` does not name. */
  otherTypes?: ColumnType | boolean | "cells" | "columns" | undefined;
}

export const CORE_TYPE_RULES: Rules<CoreTypeOptions> = {
  ...typeRules(oneOf("cells", "columns"), () => {
    throw optionsError(`the core reads no date format${SEE_MAIN}`);
  }),
  onInvalid: oneOf("throw", "null", "skip"),
  emptyValue: ANYTHING,
  nullValues: listOf(STRING),
  decimal: DECIMAL,
  dateOrder: DATE_ORDER,
  firstYear: FIRST_YEAR,
  transform: FUNCTION,
  onIssue: FUNCTION,
};

/** The entries of `types` by name or position. A way of typing, such as `"auto"`, has none. */
export function typeEntries(
  types: TypeOptions["types"],
): [string, ColumnType | undefined][] {
  return typeof types === "object" ? Object.entries(types) : [];
}

/** Whether `types` gives any column by name. */
export function namesColumns(types: TypeOptions["types"]): boolean {
  return typeof types === "object" && !Object.keys(types).every(isPosition);
}
