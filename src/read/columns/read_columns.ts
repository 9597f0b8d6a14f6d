import type { Extended } from "../../core/dialect/dialect.ts";
import { isByColumn } from "../../core/types/options.ts";
import type { Known } from "../../core/types/typed_row.ts";
import { Batcher } from "../../fast/columns/batcher.ts";
import { ByteReader } from "../../fast/columns/byte_reader.ts";
import type { ColumnBatch, ColumnsOf } from "../../fast/columns/column_batch.ts";
import type { Link } from "../../stream/stages/converter.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { BuiltInStage, Chunk } from "../../stream/stages/stage.ts";
import { columnChain } from "../chains/chain.ts";
import { checkReadOptions, type ReadOptions, type ReadSettings } from "../chains/options.ts";
import { wholeOrPart } from "../chains/part_reader.ts";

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
  const Options extends Extended<Omit<ReadOptions, "indexed">> = Record<never, never>,
>(
  options?: Known<Options, Extended<Omit<ReadOptions, "indexed">>>,
): BuiltInStage<Chunk, ColumnBatch<ColumnsOf<Options>>> {
  const given: Extended<ReadOptions> = options ?? {};
  checkReadOptions(given, "indexed");
  return sliced(chainStage(wholeOrPart(given, "columns", batchChain)));
}

function batchChain(given: ReadSettings): Link[] {
  const { types = "columns", transform } = given;
  const { onInvalid = isByColumn(types) && !transform ? "throw" : undefined } = given;
  const options = { ...given, onInvalid, wantsInt64: true };
  return [
    (emit, _next, settled) => new ByteReader(options, emit, settled),
    ...columnChain(
      options,
      "streamed",
      (own) => (emit, _next, settled) => new Batcher(own, emit, settled),
    ),
  ];
}
