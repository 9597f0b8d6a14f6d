import type { Link } from "../../stream/stages/converter.ts";
import { isByColumn } from "../../core/types/options.ts";
import { Batcher, type SpareBuffers } from "../../fast/columns/batcher.ts";
import { ByteReader } from "../../fast/columns/byte_reader.ts";
import { columnChain } from "../chains/chain.ts";
import type { ReadConfig } from "../chains/config.ts";

/** The converters under `readColumns`. */
export function batchChain(given: ReadConfig, spares?: SpareBuffers): Link[] {
  const { types = "columns", transform } = given;
  const { onInvalid = isByColumn(types) && !transform ? "as sampled" : undefined } = given;
  const config = { ...given, onInvalid, wantsInt64: true };
  return [
    (emit, _next, settled) => new ByteReader(config, emit, settled),
    ...columnChain(
      config,
      (own) => (emit, _next, settled) => new Batcher(own, spares ?? new Map(), emit, settled),
    ),
  ];
}
