import type { Accepted } from "../../core/types/column_type.ts";
import type { Columns } from "../../fast/columns/columns.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { columnChain, readAll } from "../chains/chain.ts";
import { checkReadOptions, type ReadOptions } from "../chains/options.ts";
import { wholeOrPart } from "../chains/part_reader.ts";
import { joinColumns } from "./_join_columns.ts";
import { wholeTableLink } from "./to_columns.ts";

/**
 * Reads a whole input into columns, as `toColumns` does. Numbers go from the scanner to their
 * `Float64Array` with no string between.
 *
 * @example
 * ```ts
 * import { parseColumns } from "@rowflow/csv";
 *
 * const { names, columns, length } = parseColumns("x,y\n1,a\n,b");
 * console.log(names, columns, length); // ["x", "y"] [Float64Array [1, NaN], ["a", "b"]] 2
 * ```
 */
export function parseColumns(
  input: Chunk | ArrayBuffer,
  options: Accepted<Omit<ReadOptions, "indexed">> = {},
): Columns {
  checkReadOptions(options, "indexed");
  const chain = wholeOrPart(options, "columns", (own) => columnChain(own, "kept", wholeTableLink));
  return joinColumns(readAll<Columns>(chain, input));
}
