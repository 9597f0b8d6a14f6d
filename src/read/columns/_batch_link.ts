import { Batcher } from "../../fast/columns/batcher.ts";
import { ByteReader } from "../../fast/columns/byte_reader.ts";
import type { ColumnBatch } from "../../fast/columns/column_batch.ts";
import { collecting } from "./_collecting.ts";
import { type Bypassable, startBypassable } from "../../core/tokens/bypass.ts";
import { type Converter, endAll, type Run, STOP } from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { blockChain, columnChain } from "../chains/chain.ts";
import type { ReadSettings } from "../chains/options.ts";

/** Each column of a batch has its cost, so a batch of a very wide file waits for more input. */
const WIDE = 256;
const LENGTH_PER_COLUMN = 256;

/** The converter from chunks to batches: the reading stages, with a way round them for bytes. */
export function batchLink(given: ReadSettings): Converter<Chunk, ColumnBatch> {
  const { types = "columns", transform } = given;
  const { onInvalid = types === "columns" && !transform ? "throw" : undefined } = given;
  const options = { ...given, onInvalid, wantsInt64: true };
  // An impossible dialect throws now, rather than when reading starts.
  blockChain(options);

  return (emit): Run<Chunk> & Bypassable => {
    let batcher: Batcher | undefined;
    const stages = startBypassable(
      columnChain(
        options,
        "streamed",
        (own) => (_emit, _next, settled) =>
          collecting(own, batcher = new Batcher(own, emit), settled),
      ),
      ignore,
    );
    const bytes = new ByteReader(stages, () => batcher);
    let waiting = 0;
    return {
      bypass: () => bytes.isHolding ? undefined : stages.bypass(),
      push(chunk) {
        bytes.push(chunk);
        waiting += chunk.length;
        if (batcher && (batcher.width <= WIDE || waiting >= LENGTH_PER_COLUMN * batcher.width)) {
          waiting = 0;
          batcher.flush();
        }
        if (!stages.isStopped) return;
        endAll(stages);
        throw STOP;
      },
      end() {
        bytes.release();
        const more = stages.end();
        batcher?.flush();
        return more;
      },
      halt() {
        try {
          bytes.release();
        } finally {
          stages.halt();
        }
      },
    };
  };
}
