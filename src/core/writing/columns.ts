import { hasTag } from "../../stream/helpers/inspect.ts";
import { spellOut } from "../cells/spell_number.ts";
import {
  BOOLEAN,
  checkOptions,
  COUNT,
  either,
  FUNCTION,
  isObject,
  listOf,
  type Rule,
  type Rules,
  STRING,
} from "../issues/option_rules.ts";
import { isPosition, madeUpName } from "../rows/names.ts";
import { isIndexed } from "../rows/shape.ts";
import { asExcelText } from "./formulas.ts";
import { type ExportColumn, QUOTE_MODE, type WriteOptions, type WriteSettings } from "./options.ts";
import { columnGetter, type Getter } from "./paths.ts";
import { dateSpeller } from "./spell_date.ts";
import { exactValueOf, plainValue, spell, Spelt } from "./spell_value.ts";

type ColumnEntry = NonNullable<WriteOptions<never, string>["columns"]>[number];

const COLUMN_RULES: Rules<ExportColumn<never, string>> = {
  value: either(STRING, FUNCTION),
  header: STRING,
  decimals: ["a whole number up to 100", (value) => COUNT[1](value) && Number(value) <= 100],
  dateFormat: STRING,
  quoteMode: QUOTE_MODE,
  excelText: BOOLEAN,
};

export const COLUMNS: Rule = listOf(either(STRING, FUNCTION, ["an object with a value", (entry) => {
  if (isObject(entry)) checkOptions(entry, COLUMN_RULES);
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
export function columnSettings(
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
