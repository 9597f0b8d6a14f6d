import type { Extended } from "../dialect/dialect.ts";
import { SNIFFED_RULES } from "../dialect/sniffed.ts";
import type { LabelledChunk } from "./labelled_chunk.ts";
import { checkOptions } from "../issues/option_rules.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { BuiltInStage, Chunk } from "../../stream/stages/stage.ts";
import { tokenConverter } from "./converter.ts";
import { TOKENIZE_RULES, type TokenizeOptions } from "./options.ts";
import type { TokenBlock } from "./token_block.ts";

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
  options: Extended<TokenizeOptions> = {},
): BuiltInStage<Chunk | LabelledChunk, TokenBlock> {
  checkOptions(options, { ...SNIFFED_RULES, ...TOKENIZE_RULES });
  return sliced(chainStage([tokenConverter(options)]));
}
