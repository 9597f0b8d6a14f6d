import { Batcher } from "../batches/batcher.ts";
import { ByteReader } from "../batches/byte_reader.ts";
import type { ColumnBatch, ColumnsOf } from "../batches/column_batch.ts";
import { collecting, columnConverter } from "../columns/converter.ts";
import type { Bypassable } from "../input/bypass.ts";
import { endAll, type Run, startChain, STOP } from "../stage/converter.ts";
import { chainStage } from "../stage/converter_flow.ts";
import { ignore } from "../stage/flow.ts";
import { sliced } from "../stage/slices.ts";
import type { BuiltInStage, Chunk } from "../stage/stage.ts";
import type { TypeSettings } from "../types/options.ts";
import type { Known } from "../types/typed_row.ts";
import { columnChain, type Link } from "./_chain.ts";
import type { ReadOptions } from "./options.ts";

/**
 * Reads text or bytes of any size as batches of columns, in Apache Arrow's memory layout. It is the
 * fastest way to read: no string, row or object is made for a cell of UTF-8 input.
 *
 * It takes the options of `parseColumns`. The sample settles each column's type, and a later cell
 * that does not fit it throws, unless you pass `onInvalid`.
 *
 * @example
 * ```ts
 * import { pipe, readColumns } from "@rowflow/csv";
 *
 * const file = new Blob(["part,price\nbolt,4.5\nnut,1.25\n"]);
 * const prices = readColumns({ select: ["price"], types: { price: "number" } });
 * let total = 0;
 * for await (const { length, columns: [price] } of pipe(file.stream(), prices)) {
 *   for (let row = 0; row < length; row++) total += price.values[row]!;
 * }
 * ```
 */
export function readColumns<
  const Options extends Omit<ReadOptions, "indexed"> = Record<never, never>,
>(
  options?: Known<Options, Omit<ReadOptions, "indexed">>,
): BuiltInStage<Chunk, ColumnBatch<ColumnsOf<Options>>> {
  const given: ReadOptions = options ?? {};
  const { types = "columns", transform } = given;
  const { onInvalid = types === "columns" && !transform ? "throw" : undefined } = given;
  const chainFor = (link: (options: ReadOptions & TypeSettings) => Link) =>
    columnChain({ ...given, onInvalid }, "streamed", link);
  // Wrong options throw now, rather than when reading starts.
  chainFor((own) => columnConverter(own));

  return sliced(chainStage([(emit) => {
    let batcher: Batcher | undefined;
    let first: Run<Chunk> & Bypassable;
    const [detect, ...rest] = chainFor((own) => () =>
      collecting({ ...own, wantsInt64: true }, batcher = new Batcher(own, emit))
    );
    const stages = startChain<Chunk, never>([
      (emit, next) => first = detect!(emit, next) as Run<Chunk>,
      ...rest,
    ], ignore);
    const bytes = new ByteReader(
      Object.assign(stages, { bypass: () => first.bypass?.() }),
      () => batcher,
    );
    return {
      push(chunk: Chunk) {
        bytes.push(chunk);
        batcher?.flush();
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
  }]));
}
