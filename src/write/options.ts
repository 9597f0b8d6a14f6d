import type { Decimal, Dialect } from "../dialect/dialect.ts";
import { DIALECT_RULES } from "../dialect/syntax.ts";
import {
  BOOLEAN,
  DECIMAL,
  FUNCTION,
  listOf,
  oneOf,
  type Rules,
  STRING,
} from "../issues/option_rules.ts";

/** Options for writing. The dialect defaults to `,`, `"` and CRLF. */
export interface WriteOptions extends Dialect {
  /** Which cells are quoted: those that need it (the default), all strings too, or all. */
  quoteMode?: "necessary" | "strings" | "always" | undefined;
  /** Written for `null` and `undefined`. The default is nothing. */
  nullValue?: string | undefined;
  /** The mark before a number's fraction. The default is `.`. */
  decimal?: Decimal | undefined;
  /** The keys to write, in order; others are left out. The default is the first record's. */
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
export interface WriteSettings extends WriteOptions {
  /** Texts that mean a missing value unless they are quoted. */
  readonly reserved?: readonly string[];
  /** Whether `""`, which a row of one null is written as, would be read as text instead. */
  readonly refusesLoneNull?: boolean;
}

export const WRITE_RULES: Rules<WriteOptions> = {
  ...DIALECT_RULES,
  quoteMode: oneOf("necessary", "strings", "always"),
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
