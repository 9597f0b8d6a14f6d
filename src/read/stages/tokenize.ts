import { chainStage } from "../../stream/stages/converter_flow.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { BuiltInStage, Chunk } from "../../stream/stages/stage.ts";
import { SNIFFED_RULES } from "../../core/dialect/sniffed.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import type { LabelledChunk } from "../../core/tokens/labelled_chunk.ts";
import type { TokenizeOptions } from "../../core/tokens/options.ts";
import type { TokenBlock } from "../../core/tokens/token_block.ts";
import { tokenLink } from "../chains/chain.ts";
import { TOKENIZE_RULES } from "../chains/options.ts";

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
  checkOptions(options, { ...SNIFFED_RULES, ...TOKENIZE_RULES });
  return sliced(chainStage([tokenLink(options)]));
}
