import { chainStage } from "../stream/stages/converter_flow.ts";
import { sliced } from "../stream/stages/slices.ts";
import type { BuiltInStage, Chunk } from "../stream/stages/stage.ts";
import { checkCoreOptions } from "./issues/option_rules.ts";
import { CORE_TOKENIZE_RULES } from "./options.ts";
import { CORE_PARTS, tokenConverter } from "./tokens/converter.ts";
import type { LabelledChunk } from "./tokens/labelled_chunk.ts";
import type { TokenizeOptions } from "./tokens/options.ts";
import type { TokenBlock } from "./tokens/token_block.ts";

/**
 * Finds the records and fields in text or bytes. It detects nothing: it takes the dialect from
 * its options first, then from the labels of `detectDialect`, and else from RFC 4180.
 *
 * @example
 * ```ts
 * import { pipe, tokenize } from "@rowflow/csv/core";
 * import { flatten } from "@rowflow/csv/stream";
 *
 * for await (const token of pipe('a;"b"', tokenize({ delimiter: ";" }), flatten())) {
 *   console.log(token.text, token.quoted, token.column); // a false 1, then b true 3
 * }
 * ```
 */
export function tokenize(
  options: Omit<TokenizeOptions, "simd" | "backslashes"> = {},
): BuiltInStage<Chunk | LabelledChunk, TokenBlock> {
  checkCoreOptions(options, CORE_TOKENIZE_RULES);
  return sliced(chainStage([tokenConverter(options, CORE_PARTS)]));
}
