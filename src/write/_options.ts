import {
  BOOLEAN,
  DECIMAL,
  FUNCTION,
  listOf,
  oneOf,
  type Rules,
  STRING,
} from "../dialect/_options.ts";
import { DIALECT_RULES } from "../dialect/_syntax.ts";
import type { WriteOptions } from "./format_rows.ts";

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
