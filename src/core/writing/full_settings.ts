import { decimalOf, FIRST_YEAR, LOCALE, TIME_ZONE } from "../cells/locales.ts";
import { spellOut } from "../cells/spell_number.ts";
import { checkedSyntax, DIALECT_RULES } from "../dialect/conflicts.ts";
import { SNIFFED_RULES } from "../dialect/sniffed.ts";
import type { Syntax } from "../dialect/syntax.ts";
import {
  BOOLEAN,
  checkOptions,
  either,
  oneOf,
  type Rules,
  STRING,
} from "../issues/option_rules.ts";
import { LineBuffer } from "./_line_buffer.ts";
import { spellersByType } from "./by_type.ts";
import { COLUMNS, columnSettings } from "./columns.ts";
import { guardFor } from "./formulas.ts";
import { CORE_WRITE_RULES, type WriteOptions, type WriteSettings } from "./options.ts";
import { type RowWriterSettings, writingSyntax } from "./row_writer.ts";
import { dateSpeller } from "./spell_date.ts";

export const WRITE_RULES: Rules<WriteOptions> = {
  ...CORE_WRITE_RULES,
  ...DIALECT_RULES,
  columns: COLUMNS,
  dateFormat: STRING,
  exponents: BOOLEAN,
  firstYear: FIRST_YEAR,
  locale: LOCALE,
  timeZone: TIME_ZONE,
  types: either(BOOLEAN, oneOf("cells", "columns", "auto"), [
    "types by column",
    (types) => Object(types) === types,
  ]),
};

/** What a writer of the main entry is told. */
export type ExportSettings =
  & Omit<WriteSettings, "columns">
  & Pick<WriteOptions<never, string>, "columns">;

/** Also lets the rest of what `sniff` gives pass. */
export function checkWriteOptions(options: unknown): void {
  checkOptions(options, { ...SNIFFED_RULES, ...WRITE_RULES });
}

/** The marks that a locale gives, unless the caller has given them. */
export function marksOf(
  { locale, decimal, delimiter, backslashes }: ExportSettings,
): Pick<WriteOptions, "decimal" | "delimiter"> {
  const mark = decimal ?? (locale ? decimalOf(locale) : undefined);
  return {
    decimal: mark,
    delimiter: delimiter ?? (locale && mark === "," && !backslashes ? ";" : undefined),
  };
}

/** Adds what the core's `formatRows` does without, to stay small. */
export function fullSettings(given: ExportSettings): [Syntax, RowWriterSettings] {
  const { columns, ...options } = given;
  const { timeZone, exponents, backslashes } = options;
  // MySQL takes no offset.
  const dateFormat = options.dateFormat ??
    (backslashes === "mysql" && timeZone ? "yyyy-MM-dd HH:mm:ss.SSS" : undefined);
  const spelling = {
    ...options,
    ...marksOf(options),
    spellDate: dateFormat !== undefined || timeZone ? dateSpeller(dateFormat, options) : undefined,
    spellOut: exponents === false ? spellOut : undefined,
    guard: options.guard ?? guardFor(given),
    Buffer: LineBuffer,
  };
  const settings = {
    ...spelling,
    spellerByType: spellersByType(spelling),
    ...columns && columnSettings(columns, spelling),
  };
  return [writingSyntax(settings, checkedSyntax), settings];
}
