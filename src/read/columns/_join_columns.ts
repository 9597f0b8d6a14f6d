import { columnPadding } from "../../fast/columns/collector.ts";
import type { Columns, ColumnValues } from "../../fast/columns/columns.ts";

/** Puts tables below each other, matching their columns by name. What a table lacks is empty. */
export function joinColumns(tables: readonly Columns[]): Columns {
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
      values.forEach((value, row) =>
        joined[start + row] = hasGaps && value !== value ? null : value
      );
    }
    return joined;
  });
  return { names: [...parts.keys()], columns, length };
}
