import { checkOptions } from "../../core/issues/option_rules.ts";
import { HEADER_RULES } from "../../core/headers/options.ts";
import type { RowLike } from "../../core/rows/row_like.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
import { TYPE_RULES } from "../../core/types/options.ts";
import type { Columns } from "../../fast/columns/columns.ts";
import { columnConverter } from "./_collecting.ts";
import type { ColumnOptions } from "./options.ts";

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
  return chainStage([columnConverter(options)]);
}
