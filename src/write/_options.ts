import { BOOLEAN, FUNCTION, listOf, oneOf, type Rules, STRING } from "../dialect/_options.ts";
import { DIALECT_RULES } from "../dialect/_syntax.ts";
import type { WriteOptions } from "./format_rows.ts";

export const WRITE_RULES: Rules<WriteOptions> = {
  ...DIALECT_RULES,
  quoteMode: oneOf("necessary", "strings", "always"),
  nullValue: STRING,
  columns: listOf(STRING),
  header: BOOLEAN,
  bom: BOOLEAN,
  sepLine: BOOLEAN,
  trailingNewline: BOOLEAN,
  escapeFormulas: BOOLEAN,
  transform: FUNCTION,
};
