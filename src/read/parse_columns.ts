import type { Columns } from "../columns/columns.ts";
import { columnConverter } from "../columns/converter.ts";
import { joinColumns } from "../columns/join_columns.ts";
import type { Chunk } from "../stage/stage.ts";
import { columnChain, readAll } from "./_chain.ts";
import type { ReadOptions } from "./options.ts";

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
export function parseColumns(input: Chunk, options: Omit<ReadOptions, "indexed"> = {}): Columns {
  return joinColumns(readAll<Columns>(columnChain(options, "kept", columnConverter), input));
}
