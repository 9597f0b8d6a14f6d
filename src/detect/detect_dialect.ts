import { checkOptions } from "../dialect/_options.ts";
import type { Decimal, DetectedDialect, Dialect, LabelledChunk } from "../dialect/dialect.ts";
import { chainStage } from "../stream/_converter_flow.ts";
import { sliced } from "../stream/_slices.ts";
import type { BuiltInStage, Chunk } from "../stream/stage.ts";
import { detecting } from "./_detecting.ts";
import { DETECT_RULES } from "./_options.ts";
import type { Candidates, Detector } from "./detector.ts";

/** Options of detection. Whatever they settle is not detected. */
export interface DetectOptions extends Dialect {
  /** Any WHATWG label. Detected, or else UTF-8. */
  encoding?: string | undefined;
  /** The mark before a number's fraction. Detected, or else `.`. */
  decimal?: Decimal | undefined;
  /**
   * `false` means RFC 4180 and UTF-8. Lists narrow the choice; a function replaces the detector.
   */
  detect?: boolean | Candidates | Detector | undefined;
  /** Called once, before the first row, with what was found. */
  onDialect?: ((dialect: DetectedDialect) => void) | undefined;
}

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
export function detectDialect(options: DetectOptions = {}): BuiltInStage<Chunk, LabelledChunk> {
  checkOptions(options, DETECT_RULES);
  return sliced(chainStage([detecting(options)]));
}
