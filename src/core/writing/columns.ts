import { hasTag } from "../../stream/helpers/inspect.ts";
import { spellOut } from "../cells/spell_number.ts";
import type { Extended } from "../dialect/dialect.ts";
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
import { plainValue, spell, Spelt } from "./cell_writer.ts";
import { asExcelText } from "./formulas.ts";
import { QUOTE_MODE, type QuoteMode, type WriteOptions, type WriteSettings } from "./options.ts";
import { columnGetter, type Getter } from "./paths.ts";
import { dateSpeller } from "./spell_date.ts";

/**
 * The keys of a record, and the paths into it, five levels deep.
 *
 * @internal
 */
export type PathOf<Row, Depth extends unknown[] = []> = Depth["length"] extends 5 ? string
  : unknown extends Row ? string
  : Row extends readonly (infer Item)[]
    ? `${number}` | "length" | `${number}.${PathOf<Item, [...Depth, 0]>}`
  : Row extends Date ? never
  : Row extends object ? {
      [Key in keyof Row & (string | number)]-?:
        | `${Key}`
        | `${Key}.${PathOf<Row[Key], [...Depth, 0]>}`
        | `${Key}[${string}`;
    }[keyof Row & (string | number)]
  : never;

/** A column with a heading or a spelling of its own. */
export interface ExportColumn<Row> {
  /** A key, a path such as `buyer.name`, or a function of the record. */
  readonly value: ([Row] extends [never] ? string : PathOf<Row>) | ((record: Row) => unknown);
  /** Its heading. The default is the key or the path. */
  readonly header?: string | undefined;
  /** Numbers, and exact text such as `"12.345"`, are rounded to this many decimals, half away from zero. */
  readonly decimals?: number | undefined;
  /** The pattern of its dates. */
  readonly dateFormat?: string | undefined;
  /** Which of its cells are quoted. */
  readonly quoteMode?: QuoteMode | undefined;
  /** Writes `="01067"`, so that a spreadsheet keeps the cell as text. */
  readonly excelText?: boolean | undefined;
}

/** Options for writing records of this type. Their `columns` may be more than keys. */
export interface ExportOptions<Row> extends Omit<Extended<WriteOptions>, "columns"> {
  /** The columns to write, in order: keys, paths, functions of the record, or objects. */
  columns?: readonly (string | ((record: Row) => unknown) | ExportColumn<Row>)[] | undefined;
}

type ColumnEntry = NonNullable<ExportOptions<never>["columns"]>[number];

const COLUMN_RULES: Rules<ExportColumn<never>> = {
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
): ExportColumn<never> & { readonly header: string } {
  const column = typeof entry === "object" ? entry : { value: entry };

  return { ...column, header: column.header ?? nameOf(column) ?? madeUpName(position) };
}

function nameOf({ value }: ExportColumn<never>): string | undefined {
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
    ownModes: columns.map(({ quoteMode }) => quoteMode),
    ...spellers.some(Boolean) && { spellers },
  };
}

function spellerOf(
  { decimals, dateFormat, excelText }: ExportColumn<never>,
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

/** An exact decimal, as `"decimal"` reads one and as the libraries for them write one. */
const EXACT = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d{1,3})?$/;

/** The number in a value, if it is one, or is exact text, or has a `toJSON` that gives either. */
export function exactValueOf(given: unknown): number | bigint | string | undefined {
  let value = given;
  try {
    if (typeof given === "object" && given !== null) value = plainValue(given);
  } catch {
    // The writer meets the same fault, and knows its place.
    return undefined;
  }
  if (typeof value === "number" || typeof value === "bigint") return value;
  return typeof value === "string" && EXACT.test(value) ? value : undefined;
}
