import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import { createDecoder } from "../../stream/encodings/decoders.ts";
import { NO_BYTES } from "../../stream/helpers/bytes.ts";
import { toChunk } from "../../stream/stages/bodies.ts";
import { startChain } from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { slices } from "../../stream/stages/slices.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { GuessedDecoding } from "../encoding/guess_encoding.ts";
import { endsLine } from "./_head.ts";
import { detectConverter } from "./converter.ts";
import { DETECT_RULES, type DetectOptions } from "./options.ts";

/**
 * Tells how a file is written, from the whole of it or its start. Every reader and writer takes
 * the result as its options, so `writeCsv(sniff(bytes))` writes a table as the file has it.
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
export function sniff(
  start: Chunk | ArrayBuffer,
  options: DetectOptions = {},
): DetectedDialect {
  const sample = toChunk(start);
  checkOptions(options, DETECT_RULES);
  let found: DetectedDialect | undefined;
  const run = startChain(
    [detectConverter({ ...options, onDialect: (dialect) => found = dialect })],
    ignore,
  );
  for (const slice of slices(sample)) {
    run.push(slice);
    if (found) break;
  }
  if (!found) run.end();
  const isOpen = typeof sample !== "string" && !options.encoding && options.detect !== false;
  if (isOpen) found!.encoding = encodingOf(sample);
  found!.trailingNewline = endsLine(tailOf(sample, found!.encoding), options.newline);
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

const TAIL_LENGTH = 64;

function tailOf(sample: Chunk, encoding: string): string {
  if (typeof sample === "string") return sample;
  // An even start keeps the units of UTF-16 whole.
  const start = Math.max(0, sample.length - TAIL_LENGTH) & ~1;
  return createDecoder(encoding)(sample.subarray(start), true).text;
}
