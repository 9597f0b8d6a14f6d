import type { PartBrief } from "../../core/brief.ts";
import { isByColumn } from "../../core/types/options.ts";
import { Batcher, type SpareBuffers } from "../../fast/columns/batcher.ts";
import { ByteReader } from "../../fast/columns/byte_reader.ts";
import type { Link } from "../../stream/stages/converter.ts";
import { columnChain } from "../chains/chain.ts";
import type { ReadOptions } from "../chains/options.ts";

/** The converters under `readColumns`. */
export function batchChain(given: ReadOptions, part: PartBrief, spares?: SpareBuffers): Link[] {
  const { types = "columns", transform } = given;
  const { onInvalid = isByColumn(types) && !transform ? "throw" : undefined } = given;
  const options = { ...given, onInvalid };
  const brief = { ...part, wantsInt64: true };
  return [
    (emit, _next, settled) => new ByteReader(options, brief, emit, settled),
    ...columnChain(
      options,
      brief,
      (own) => (emit, _next, settled) => new Batcher(own, spares ?? new Map(), emit, settled),
    ),
  ];
}
