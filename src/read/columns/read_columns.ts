import type { Known } from "../../core/types/typed_row.ts";
import type { ColumnBatch, ColumnsOf } from "../../fast/columns/column_batch.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { BuiltInStage, Chunk } from "../../stream/stages/stage.ts";
import { checkReadOptions, type ReadOptions } from "../chains/options.ts";
import { wholeOrPart } from "../chains/part_reader.ts";
import { batchChain } from "./batch_chain.ts";

/** The most input that makes one batch. Each batch has to get memory of its own. */
const BATCH_INPUT = 1 << 18;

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
  checkReadOptions(given, "indexed");
  return sliced(chainStage(wholeOrPart(given, "columns", batchChain)), BATCH_INPUT);
}
