import { columnPadding } from "../../fast/columns/collector.ts";
import type { Columns, ColumnValues } from "../../fast/columns/columns.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { columnChain, readAll } from "../chains/chain.ts";
import { checkReadOptions, type ReadOptions } from "../chains/options.ts";
import { wholeOrPart } from "../chains/part_reader.ts";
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
  options: Omit<ReadOptions, "indexed"> = {},
): Columns {
  checkReadOptions(options, "indexed");
  const chain = wholeOrPart(
    options,
    "columns",
    (own) => columnChain(own, wholeTableLink),
  );
  return joinColumns(readAll<Columns>(chain, input));
}

/** Puts tables below each other, matching their columns by name. What a table lacks is empty. */
function joinColumns(tables: readonly Columns[]): Columns {
  if (tables.length === 1) return tables[0]!;
  const parts = new Map<string, (readonly [start: number, values: ColumnValues])[]>();
  let length = 0;
  for (const table of tables) {
    table.names.forEach((name, at) => {
      if (!parts.has(name)) parts.set(name, []);
      if (table.length > 0) parts.get(name)!.push([length, table.columns[at]!]);
    });
    length += table.length;
  }
  const cells = tables.reduce((sum, table) => sum + table.length * table.names.length, 0);
  const padding = columnPadding();
  padding.earn(cells);
  padding.spend(length * parts.size - cells);
  const columns = Array.from(parts.values(), (pieces) => {
    const isNumeric = pieces.length > 0 && pieces.every(([, values]) => !Array.isArray(values));
    const joined = isNumeric ? new Float64Array(length).fill(NaN) : Array(length).fill(null);
    for (const [start, values] of pieces) {
      const hasGaps = !isNumeric && !Array.isArray(values);
      values.forEach((value, row) => {
        joined[start + row] = hasGaps && Number.isNaN(value) ? null : value;
      });
    }
    return joined;
  });
  return { names: [...parts.keys()], columns, length };
}
