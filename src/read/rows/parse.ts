import { toChunk } from "../../stream/stages/bodies.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { withTrace } from "../../stream/stages/trace.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import type { RowOf } from "../../core/types/named_row.ts";
import type { Known } from "../../core/types/typed_row.ts";
import { isWorthKernel } from "../../fast/kernel/kernel.ts";
import { keepingRows, readAll, readingChain } from "../chains/chain.ts";
import type { ReadConfig, ReadState } from "../chains/config.ts";
import { READ_RULES, type ReadOptions } from "../chains/options.ts";

/**
 * Reads a whole string or `Uint8Array`. The result's type follows the options.
 *
 * @example
 * ```ts
 * import { parse } from "@rowflow/csv";
 *
 * parse("a;b\n1;2"); // [["a", "b"], ["1", "2"]]
 * parse("a;b\n1;2", { header: true, types: true }); // [{ a: 1, b: 2 }]
 * ```
 */
export function parse<const Options extends ReadOptions = Record<never, never>>(
  input: Chunk | ArrayBuffer,
  options?: Known<Options, ReadOptions>,
): RowOf<Options>[] {
  const given: ReadOptions = options ?? {};
  checkOptions(given, READ_RULES);
  return parseWith(input, given);
}

/** The same, for options that have been checked. */
export function parseWith<Row>(input: Chunk | ArrayBuffer, config: ReadConfig): Row[] {
  const isPortable = config.simd === undefined && !isWorthKernel(toChunk(input)?.length ?? 0);
  const chain = readingChain(isPortable ? { ...config, simd: false } : config);
  const rows: object[] = [];
  const state: ReadState = {};
  readAll([...chain, keepingRows(rows)], input, state);
  // A writer learns the names and the exact decimals from the array.
  return withTrace(rows, { context: state.context }) as Row[];
}
