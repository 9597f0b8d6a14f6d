import { checkOptions } from "../dialect/_options.ts";
import type { Decimal, Dialect, LabelledChunk } from "../dialect/dialect.ts";
import { chainStage } from "../stream/_converter_flow.ts";
import { sliced } from "../stream/_slices.ts";
import type { BuiltInStage, Chunk } from "../stream/stage.ts";
import { SNIFFED_RULES, TOKENIZE_RULES, tokenizing } from "./_tokenizing.ts";
import type { TokenBlock } from "./token_block.ts";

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

/**
 * Finds the records and fields in text or bytes. It detects nothing: it takes the dialect from
 * its options first, then from the labels of `detectDialect`, and else from RFC 4180.
 *
 * @example
 * ```ts
 * import { flatten, pipe, tokenize } from "@rowflow/csv";
 *
 * for await (const token of pipe('a;"b"', tokenize({ delimiter: ";" }), flatten())) {
 *   console.log(token.text, token.quoted, token.column); // a false 1, then b true 3
 * }
 * ```
 */
export function tokenize(
  options: TokenizeOptions = {},
): BuiltInStage<Chunk | LabelledChunk, TokenBlock> {
  checkOptions(options, { ...TOKENIZE_RULES, ...SNIFFED_RULES });
  return sliced(chainStage([tokenizing(options)]));
}
