import { checkOptions } from "../dialect/_options.ts";
import type { RowLike } from "../row/row_like.ts";
import { chainStage } from "../stream/_converter_flow.ts";
import type { BuiltInStage } from "../stream/stage.ts";
import { TYPE_RULES } from "../types/_options.ts";
import type { TypeOptions } from "../types/infer_types.ts";
import { collecting } from "./_collecting.ts";
import { HEADER_RULES } from "./_options.ts";
import type { HeaderOptions } from "./with_headers.ts";

/** Options of {@linkcode toColumns}. `header` defaults to `true`, and `types` to `"columns"`. */
export interface ColumnOptions extends Omit<HeaderOptions, "indexed">, TypeOptions {}

/** A column of numbers, with NaN for empty cells, or an array of any other values. */
export type ColumnValues = Float64Array | unknown[];

/** A table, column by column. */
export interface Columns {
  /** The name of each column. */
  readonly names: string[];
  /** The values of each column, in the order of `names`. */
  readonly columns: ColumnValues[];
  /** The number of rows. */
  readonly length: number;
}

/**
 * Gathers rows into one table of columns, named by the first row or by records' keys. A late cell
 * that is no number turns its `Float64Array` into an array, stays text there, and is reported.
 *
 * @example
 * ```ts
 * import { pipe, readCsv, single, toColumns } from "@rowflow/csv";
 *
 * const { columns } = await single(pipe("x,y\n1,a\n2,b", readCsv(), toColumns()));
 * console.log(columns); // [Float64Array [1, 2], ["a", "b"]]
 * ```
 */
export function toColumns(options: ColumnOptions = {}): BuiltInStage<RowLike, Columns> {
  const { indexed: _, ...rules } = { ...HEADER_RULES, ...TYPE_RULES };
  checkOptions(options, rules);
  return chainStage([collecting(options)]);
}
