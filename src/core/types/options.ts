import { FIRST_YEAR } from "../cells/locales.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { optionsError, quoted } from "../issues/create_issue.ts";
import type { Issue } from "../issues/csv_error.ts";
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
import { isPosition } from "../rows/names.ts";
import type { ColumnType, DateOrder, Schema, TypeFormat } from "./column_type.ts";
import { ORDERS } from "./orders.ts";
import { TYPES } from "./type_table.ts";

/** Options that turn text into values. */
export interface TypeOptions {
  /**
   * `true` decides for each unquoted cell, `"cells"` for every cell and `"columns"` for each column.
   * `"auto"` reads each column as a person would. A schema is explicit.
   */
  types?: boolean | "cells" | "columns" | "auto" | Schema | undefined;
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
};

/** `checkPattern` throws for a date pattern that cannot be read. */
export function schemaRule(checkPattern: (pattern: string) => void): Rule {
  return ["types by column", (schema) => {
    if (typeof schema !== "object" || schema === null) return false;
    for (const [column, type] of Object.entries(schema)) checkType(column, type, checkPattern);
    return true;
  }];
}

function checkType(column: string, type: unknown, checkPattern: (pattern: string) => void): void {
  if (type === undefined || typeof type === "function") return;
  const format = isObject(type) ? type : { type };
  if (!TYPE_NAME[1](format.type)) {
    throw optionsError(
      `the type of column ${quoted(column)} must be ${TYPE_NAME[0]} or a function`,
    );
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
export interface CoreTypeOptions extends Omit<TypeOptions, "types" | "locale" | "timeZone"> {
  /** As in the main entry, but without `"auto"`. */
  types?: boolean | "cells" | "columns" | Schema | undefined;
}

export const CORE_TYPE_RULES: Rules<CoreTypeOptions> = {
  types: either(
    BOOLEAN,
    oneOf("cells", "columns"),
    schemaRule(() => {
      throw optionsError(`the core reads no date format${SEE_MAIN}`);
    }),
  ),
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

/** The entry of `types` for a name or a position. */
export function typeIn(
  types: TypeOptions["types"],
  key: string | number,
): ColumnType | undefined {
  const hasEntry = typeof types === "object" && Object.hasOwn(types, key);
  return hasEntry ? types[key as never] : undefined;
}

/** Whether `types` gives any column by name. */
export function namesColumns(types: TypeOptions["types"]): boolean {
  return typeof types === "object" && !Object.keys(types).every(isPosition);
}

export function isByColumn(types: unknown): types is "columns" | "auto" {
  return types === "columns" || types === "auto";
}
