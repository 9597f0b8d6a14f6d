import type { Decimal, Dialect, Extended } from "../dialect/dialect.ts";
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
import type { Getter } from "./paths.ts";

/** Which cells are quoted: those that need it, all strings too, or all. */
export type QuoteMode = "necessary" | "strings" | "always";

/** Options for writing. The dialect defaults to `,`, `"` and CRLF. */
export interface WriteOptions extends Dialect {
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
  /** The keys or paths to write, in order; others are left out. The default is the first record's. */
  columns?: readonly string[] | undefined;
  /** `false` leaves out the row of names. */
  header?: boolean | undefined;
  /** Starts with a byte-order mark, by which Excel knows UTF-8. */
  bom?: boolean | undefined;
  /** Starts with a `sep=` line, by which Excel knows the delimiter. */
  sepLine?: boolean | undefined;
  /** Ends the last row with a line end too. */
  trailingNewline?: boolean | undefined;
  /** Puts `'` before text that a spreadsheet would run as a formula. */
  escapeFormulas?: boolean | undefined;
  /**
   * Changes each cell before it is written. `header` is its column's name, where there are names.
   */
  transform?: ((value: unknown, index: number, header: string | undefined) => unknown) | undefined;
}

/** The options, and what a codec adds from what it knows of how the text will be read. */
export interface WriteSettings extends Extended<WriteOptions> {
  /** By position: what gives each column's value, if not its name, and what then spells it. */
  readonly getters?: readonly (Getter | undefined)[];
  readonly spellers?: readonly (((value: unknown) => unknown) | undefined)[];
  /** The quote modes that entries of `columns` have. */
  readonly ownModes?: readonly (QuoteMode | undefined)[];
  /** What `exponents: false` asks for. */
  readonly spellOut?: ((value: number) => string) | undefined;
  /** What `dateFormat` and `timeZone` ask for. */
  readonly spellDate?: ((date: Date) => string) | undefined;
  /** Whether midnight in UTC is a day, as readers give one, and so is that day in every zone. */
  readonly keepsDays?: boolean;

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
export type CoreWriteOptions = Omit<
  WriteOptions,
  "backslashes" | "dateFormat" | "exponents" | "firstYear" | "locale" | "timeZone"
>;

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
