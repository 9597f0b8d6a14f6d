import type { Columns } from "../columns/columns.ts";
import { columnConverter } from "../columns/converter.ts";
import { joinColumns } from "../columns/join_columns.ts";
import { checkOptions } from "../issues/option_rules.ts";
import type { Chunk } from "../stage/stage.ts";
import { readAll, tableChain } from "./_chain.ts";
import { READ_RULES, type ReadOptions } from "./options.ts";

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
  const { indexed: _, ...rules } = READ_RULES;
  checkOptions(options, rules);
  const { header = true, types = "columns" } = options;
  const { select } = options;
  // The collector selects by itself, whether or not there is a header.
  const chain = tableChain(
    { ...options, header, types, select: undefined },
    "kept",
    (own) => [columnConverter({ ...own, select })],
  );
  return joinColumns(readAll<Columns>(chain, input));
}
