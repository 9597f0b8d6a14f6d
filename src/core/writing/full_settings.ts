import { hasTag } from "../../stream/helpers/basics.ts";
import { decimalOf, FIRST_YEAR, LOCALE, spellOut, TIME_ZONE } from "../cells/calendar.ts";
import { movePoint } from "../cells/text.ts";
import { checkedSyntax, DIALECT_RULES } from "../dialect/conflicts.ts";
import { SNIFFED_RULES, type Syntax } from "../dialect/dialect.ts";
import {
  BOOLEAN,
  checkWriterOptions,
  COUNT,
  either,
  FUNCTION,
  isObject,
  listOf,
  oneOf,
  type Rule,
  type Rules,
  STRING,
} from "../issues/option_rules.ts";
import { isIndexed } from "../rows/csv_row.ts";
import { isPosition, madeUpName, renamed } from "../rows/shape.ts";
import {
  allTypings,
  toFormat,
  type TypeFormat,
  typeIn,
  type Typing,
} from "../types/column_type.ts";
import { LineBuffer } from "./_line_buffer.ts";
import {
  asExcelText,
  columnGetter,
  CORE_WRITE_RULES,
  type ExportColumn,
  type Getter,
  guardFor,
  QUOTE_MODE,
  type Speller,
  type WriteOptions,
  type WriteSettings,
} from "./options.ts";
import { type RowWriterSettings, writingSyntax } from "./row_writer.ts";
import {
  dateSpeller,
  decimalSpeller,
  exactValueOf,
  plainValue,
  spell,
  spellNumber,
  Spelt,
} from "./spell_value.ts";

type ColumnEntry = NonNullable<WriteOptions<never, string>["columns"]>[number];

const COLUMN_RULES: Rules<ExportColumn<never, string>> = {
  value: either(STRING, FUNCTION),
  header: STRING,
  decimals: ["a whole number up to 100", (value) => COUNT[1](value) && Number(value) <= 100],
  dateFormat: STRING,
  quoteMode: QUOTE_MODE,
  excelText: BOOLEAN,
};

const COLUMNS: Rule = listOf(either(STRING, FUNCTION, ["an object with a value", (entry) => {
  if (isObject(entry)) checkWriterOptions(entry, COLUMN_RULES);
  return isObject(entry) && entry.value !== undefined;
}]));

/** An entry of `columns` as an object, with its heading. */
export function toColumn(
  entry: ColumnEntry,
  position: number,
): ExportColumn<never, string> & { readonly header: string } {
  const column = typeof entry === "object" ? entry : { value: entry };

  return { ...column, header: column.header ?? nameOf(column) ?? madeUpName(position) };
}

function nameOf({ value }: ExportColumn<never, string>): string | undefined {
  if (typeof value === "string") return value;
  // A function in an object is named after its key.
  return value.name === "" || value.name === "value" ? undefined : value.name;
}

/** What the row writer needs for these entries. */
function columnSettings(
  entries: readonly ColumnEntry[],
  options: WriteSettings,
): WriteSettings {
  if (entries.every(STRING[1])) return { columns: entries as string[] };
  const columns = entries.map(toColumn);
  const spellers = columns.map((column) => spellerOf(column, options));
  return {
    columns: columns.map(({ header }) => header),
    getters: columns.map(({ value }, at): Getter => {
      if (typeof value === "function") return (record, model) => value((model ?? record) as never);
      const get = columnGetter(value);
      return (record, model) =>
        Array.isArray(record) && !isIndexed(record) && !isPosition(value)
          ? record[at]
          : get(record, model);
    }),
    keys: columns.map(({ value }) => typeof value === "string" ? value : undefined),
    ownModes: columns.map(({ quoteMode }) => quoteMode),
    ...spellers.some(Boolean) && { spellers },
  };
}

function spellerOf(
  { decimals, dateFormat, excelText }: ExportColumn<never, string>,
  options: WriteSettings,
) {
  if (decimals === undefined && !dateFormat && !excelText) return undefined;
  const spellDate = dateFormat ? dateSpeller(dateFormat, options) : options.spellDate ?? spell;

  function digitsOf(exact: number | bigint | string): string {
    return spellOut(exact, decimals).replace(".", options.decimal ?? ".");
  }

  function textOf(given: unknown): string {
    if (typeof given === "number" || typeof given === "bigint") return digitsOf(given);
    const value = typeof given === "object" ? plainValue(given!) ?? "" : given;
    if (value instanceof Spelt) return value.spell();
    return hasTag(value, "Date") ? spellDate(value as Date) : spell(value);
  }

  return (given: unknown): unknown => {
    if (given === null || given === undefined) return given;
    const exact = decimals === undefined ? undefined : exactValueOf(given);
    if (!excelText && exact === undefined && !hasTag(given, "Date")) return given;
    return new Spelt(() => {
      const text = exact === undefined ? textOf(given) : digitsOf(exact);
      return excelText ? asExcelText(text) : text;
    });
  };
}

// The spelling that `types` asks of a column, so that reading with them gives its values back.

/** Nothing if no column has a spelling of its own. */
function spellersByType(options: WriteSettings): WriteSettings["spellerByType"] {
  const { types, otherTypes, rename } = options;
  const spellerFor = (type: Typing) => spellerOfType(toFormat(type), options);
  if (!allTypings(options).some(spellerFor)) return undefined;
  return (names, position) => {
    const keys = [...names.map((name) => renamed(rename, name, position)), position];
    return spellerFor(keys.map((key) => typeIn(types, key)).find(Boolean) ?? otherTypes);
  };
}

/** A column whose type names a decimal mark or a date pattern, or is a percentage or exact, is written so. */
function spellerOfType(
  format: TypeFormat | undefined,
  options: WriteSettings,
): Speller | undefined {
  if (format?.format) {
    const firstYear = format.firstYear ?? options.firstYear;
    const spell = dateSpeller(format.format, { ...options, firstYear });
    return (value) => hasTag(value, "Date") ? new Spelt(() => spell(value as Date)) : value;
  }
  const mark = format?.decimal ?? options.decimal ?? ".";
  if (format?.type === "decimal") return decimalSpeller(mark);
  if (!format?.decimal && format?.type !== "percent") return undefined;
  const spell = (value: number) =>
    (format.type === "percent" ? `${movePoint(value, 2)}%` : spellNumber(value)).replace(".", mark);
  return (value) => typeof value === "number" ? new Spelt(() => spell(value)) : value;
}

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
  otherTypes: either(BOOLEAN, STRING, ["a type", (type) => Object(type) === type]),
};

/** What a writer of the main entry is told. */
export type ExportSettings =
  & Omit<WriteSettings, "columns">
  & Pick<WriteOptions<never, string>, "columns">;

/** Also lets the rest of what `sniff` gives pass. */
export function checkWriteOptions(options: unknown): void {
  checkWriterOptions(options, { ...SNIFFED_RULES, ...WRITE_RULES });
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
