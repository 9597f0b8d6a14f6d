import type { Decimal, Dialect } from "../dialect/dialect.ts";
import { DIALECT_RULES } from "../dialect/syntax.ts";
import { ENCODING } from "./text_input.ts";
import { BOOLEAN, DECIMAL, LIMIT, type Rules } from "../issues/option_rules.ts";

/** Options of {@linkcode tokenize}. */
export interface TokenizeOptions extends Dialect {
  /** Any WHATWG label. Detected, or else UTF-8. */
  encoding?: string | undefined;
  /** The mark before a number's fraction. Detected, or else `.`. */
  decimal?: Decimal | undefined;
  /** `false` selects the portable scanner. The results are the same. */
  simd?: boolean | undefined;
  /** A longer record throws `limit_exceeded`. The default is 64 Mi characters. */
  maxRecordSize?: number | undefined;
  /** A record with more fields throws `limit_exceeded`. The default is 100,000. */
  maxColumns?: number | undefined;
}

export const TOKENIZE_RULES: Rules<TokenizeOptions> = {
  ...DIALECT_RULES,
  encoding: ENCODING,
  decimal: DECIMAL,
  simd: BOOLEAN,
  maxRecordSize: LIMIT,
  maxColumns: LIMIT,
};
