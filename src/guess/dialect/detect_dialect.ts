import { SNIFFED_RULES } from "../../core/dialect/sniffed.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import type { LabelledChunk } from "../../core/tokens/labelled_chunk.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { BuiltInStage, Chunk } from "../../stream/stages/stage.ts";
import { detectConverter } from "./converter.ts";
import { DETECT_RULES, type DetectOptions } from "./options.ts";

/**
 * Decodes the input, decides on its dialect from a bounded head, and passes all of it on with that
 * label. The head is 64 lines, or up to 1,000 if those leave doubt.
 *
 * @example
 * ```ts
 * import { detectDialect, parseRows, pipe, toArray, tokenize } from "@rowflow/csv";
 *
 * const detect = detectDialect({ onDialect: ({ delimiter }) => console.log(delimiter) });
 * await toArray(pipe("a;b\n1;2", detect, tokenize(), parseRows())); // [["a", "b"], ["1", "2"]]
 * ```
 */
export function detectDialect(
  options: DetectOptions = {},
): BuiltInStage<Chunk, LabelledChunk> {
  checkOptions(options, { ...SNIFFED_RULES, ...DETECT_RULES });
  return sliced(chainStage([detectConverter(options)]));
}
