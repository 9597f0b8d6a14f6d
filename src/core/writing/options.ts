import type { Decimal, Dialect } from "../dialect/dialect.ts";
import { MARK_RULES } from "../dialect/syntax.ts";
import {
  BOOLEAN,
  DECIMAL,
  either,
  FUNCTION,
  listOf,
  oneOf,
  type Rule,
  type Rules,
  STRING,
} from "../issues/option_rules.ts";
import type { Rename } from "../rows/names.ts";
import type { TypeOptions } from "../types/options.ts";
import type { Guard } from "./formulas.ts";
import type { Getter } from "./paths.ts";

/** Which cells are quoted: those that need it, all strings too, or all. */
export type QuoteMode = "necessary" | "strings" | "always";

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

/**
 * The paths that a call may name: those of its records, or any if the compiler knows only that they are strings.
 *
 * @internal
 */
export type KnownPath<Path, Row> = string extends Path ? Path : NoInfer<PathOf<Row>>;

/** A column with a heading or a spelling of its own. */
export interface ExportColumn<Row = unknown, Path = PathOf<Row>> {
  /** A key, a path such as `buyer.name`, or a function of the record. */
  readonly value: Path | ((record: Row) => unknown);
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

/** Options for writing rows of a type. The dialect defaults to `,`, `"` and CRLF. */
export interface WriteOptions<Row = unknown, Path = PathOf<Row>> extends Dialect {
  /** One mode for all columns, or modes by name or position. The default is `"necessary"`. */
  quoteMode?:
    | QuoteMode
    | { readonly [column: string]: QuoteMode | undefined }
    | readonly (QuoteMode | undefined)[]
    | undefined;
  /** Written for `null` and `undefined`. The default is nothing. */
  nullValue?: string | undefined;
  /** The mark before a number's fraction. The default is `.`. */
  decimal?: Decimal | undefined;
  /** A pattern in Unicode's letters, such as `dd.MM.yyyy`, for dates. Else ISO 8601. */
  dateFormat?: string | undefined;
  /** `false` spells out numbers such as `1e-7`. */
  exponents?: boolean | undefined;
  /** A language tag such as `de-DE`. It gives the decimal mark, month names, and `;` beside a decimal comma. */
  locale?: string | undefined;
  /** The IANA zone in which dates are written. The default is UTC. */
  timeZone?: string | undefined;
  /** The first of the hundred years that `yy` in a pattern can spell. The default is 1969. */
  firstYear?: number | undefined;
  /**
   * The columns to write, in order: keys, paths, functions of the record, or objects. The default is
   * the records' own keys.
   */
  columns?: readonly (string | ((record: Row) => unknown) | ExportColumn<Row, Path>)[] | undefined;
  /** The `types` that the text is read with. Each column is spelt so that they give its values back. */
  types?: TypeOptions["types"];
  /** `false` leaves out the row of names. */
  header?: boolean | undefined;
  /** Starts with a byte-order mark, by which Excel knows UTF-8. */
  bom?: boolean | undefined;
  /** Starts with a `sep=` line, by which Excel knows the delimiter. */
  sepLine?: boolean | undefined;
  /** Ends the last row with a line end too. */
  trailingNewline?: boolean | undefined;
  /**
   * By default a formula gets a `'` before it, and with `bom`, `sepLine` or `excelText` so does any text
   * that starts with `+`, `-` or `@`. `true` always guards all of those, and `false` nothing.
   */
  escapeFormulas?: boolean | undefined;
  /**
   * Changes each cell before it is written. `header` is its column's name, where there are names.
   */
  transform?: ((value: unknown, index: number, header: string | undefined) => unknown) | undefined;
}

/** Gives a value as it is, or as `Spelt`. */
export type Speller = (value: unknown) => unknown;

/** The options, and what a codec adds from what it knows of how the text will be read. */
export interface WriteSettings extends WriteOptions {
  /** The headings. */
  columns?: readonly string[] | undefined;
  /** By position: what gives each column's value, if not its name, and what then spells it. */
  readonly getters?: readonly (Getter | undefined)[];
  readonly spellers?: readonly (Speller | undefined)[];
  /** The quote modes that entries of `columns` have. */
  readonly ownModes?: readonly (QuoteMode | undefined)[];
  /** What `exponents: false` asks for. */
  readonly spellOut?: ((value: number) => string) | undefined;
  /** What `dateFormat` and `timeZone` ask for. */
  readonly spellDate?: ((date: Date) => string) | undefined;
  /** By position, the key or the path that an entry of `columns` reads. */
  readonly keys?: readonly (string | undefined)[];
  /** What spells a column as `types` reads it, if it has one of these names or this position. */
  readonly spellerByType?:
    | ((names: readonly string[], position: number) => Speller | undefined)
    | undefined;
  /** A codec's new names, which its `types` go by. */
  readonly rename?: Rename | undefined;
  /** The guard against formulas, if it is not the one that the options give. */
  readonly guard?: Guard | undefined;

  /** Texts that mean a missing value unless they are quoted. */
  readonly reserved?: readonly string[];
  /** Whether `""`, which a row of one null is written as, would be read as text instead. */
  readonly refusesLoneNull?: boolean;
  /** Says why a text cannot be encoded, if it cannot. */
  readonly findUnencodable?: (text: string) => string | undefined;
  /** Text whose units are all below this one can surely be encoded. */
  readonly surelyEncodable?: number;
}

export const QUOTE_MODE: Rule = /* @__PURE__ */ oneOf("necessary", "strings", "always");
const QUOTE_MODES: Rule = [
  "such modes by column",
  (modes) =>
    typeof modes === "object" && modes !== null &&
    Object.values(modes).every((mode) => mode === undefined || QUOTE_MODE[1](mode)),
];

/** Options of the core's `formatRows`. */
export interface CoreWriteOptions extends
  Omit<
    WriteOptions,
    "backslashes" | "dateFormat" | "exponents" | "firstYear" | "locale" | "timeZone" | "types"
  > {
  /** The keys or paths to write, in order. The default is the first record's keys. */
  columns?: readonly string[] | undefined;
}

export const CORE_WRITE_RULES: Rules<CoreWriteOptions> = {
  ...MARK_RULES,
  quoteMode: either(QUOTE_MODE, QUOTE_MODES),

  nullValue: STRING,
  decimal: DECIMAL,
  columns: listOf(STRING),
  header: BOOLEAN,
  bom: BOOLEAN,
  sepLine: BOOLEAN,
  trailingNewline: BOOLEAN,
  escapeFormulas: BOOLEAN,
  transform: FUNCTION,
};
