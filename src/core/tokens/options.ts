import type { Decimal, Dialect } from "../dialect/dialect.ts";

/** Options of {@linkcode tokenize}. */
export interface TokenizeOptions extends Dialect {
  /** Any WHATWG label, `cp437` or `cp850`. Detected, or else UTF-8. */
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
