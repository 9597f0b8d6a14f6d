import { checkOptions } from "../dialect/_options.ts";
import type { DetectedDialect } from "../dialect/dialect.ts";
import { NO_BYTES } from "../stream/_bytes.ts";
import { startChain } from "../stream/_converter.ts";
import { ignore } from "../stream/_flow.ts";
import { slices } from "../stream/_slices.ts";
import type { Chunk } from "../stream/stage.ts";
import { detecting } from "./_detecting.ts";
import { GuessedDecoding } from "./_guess_encoding.ts";
import { DETECT_RULES } from "./_options.ts";
import type { DetectOptions } from "./detect_dialect.ts";

/**
 * Tells how a file is written, from the whole of it or its start. The result can be spread into
 * reading options.
 *
 * @example
 * ```ts
 * import { parse, sniff } from "@rowflow/csv";
 *
 * const text = "part;mass\nbolt;4,5\n";
 * const dialect = sniff(text); // { delimiter: ";", decimal: ",", header: true, … }
 * parse(text, { ...dialect, types: true }); // [{ part: "bolt", mass: 4.5 }]
 * ```
 */
export function sniff(sample: Chunk, options: DetectOptions = {}): DetectedDialect {
  checkOptions(options, DETECT_RULES);
  let found: DetectedDialect | undefined;
  const run = startChain(
    [detecting({ ...options, onDialect: (dialect) => found = dialect })],
    ignore,
  );
  for (const slice of slices(sample)) {
    run.push(slice);
    if (found) break;
  }
  if (!found) run.end();
  const isOpen = typeof sample !== "string" && !options.encoding && options.detect !== false;
  if (isOpen) found!.encoding = encodingOf(sample);
  options.onDialect?.(found!);
  return found!;
}

/** The first byte beyond ASCII may lie far past the head that shows the dialect. */
function encodingOf(bytes: Uint8Array): string {
  const decoding = new GuessedDecoding();
  for (const slice of slices(bytes)) if (!decoding.settled) decoding.decode(slice, false);
  decoding.decode(NO_BYTES, true);
  return decoding.encoding;
}
