import type { Columns } from "../columns/columns.ts";
import { columnConverter } from "../columns/converter.ts";
import { joinColumns } from "../columns/join_columns.ts";
import type { Extended } from "../dialect/dialect.ts";
import type { Chunk } from "../stage/stage.ts";
import { columnChain, readAll } from "./chain.ts";
import { checkReadOptions, type ReadOptions } from "./options.ts";
import { wholeOrPart } from "./part_reader.ts";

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
  input: Chunk,
  options: Extended<Omit<ReadOptions, "indexed">> = {},
): Columns {
  checkReadOptions(options, "indexed");
  const chain = wholeOrPart(options, "columns", (own) => columnChain(own, "kept", columnConverter));
  return joinColumns(readAll<Columns>(chain, input));
}
