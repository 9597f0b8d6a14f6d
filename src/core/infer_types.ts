import { chainStage } from "../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../stream/stages/stage.ts";
import { checkCoreOptions } from "./issues/option_rules.ts";
import { givingRows, takingRows } from "./rows/own_rows.ts";
import type { RowLike } from "./rows/row_like.ts";
import { checkRow } from "./rows/shape.ts";
import { CORE_TYPE_RULES, type CoreTypeOptions } from "./types/options.ts";
import type { Known, TypedRow } from "./types/typed_row.ts";
import { Typer } from "./types/typer.ts";

/**
 * Types the cells of rows or records; by default cell by cell, and only unquoted ones. Given types
 * by name and rows as arrays, it takes the first row for the names and passes it on as it is.
 *
 * @example
 * ```ts
 * import { inferTypes, pipe, readCsv, toArray } from "@rowflow/csv/core";
 *
 * await toArray(pipe('1,"2",007,true', readCsv(), inferTypes())); // [[1, "2", "007", true]]
 * ```
 */
export function inferTypes<
  Row extends RowLike,
  const Options extends CoreTypeOptions = Record<never, never>,
>(
  options?: Known<Options, CoreTypeOptions>,
): BuiltInStage<
  Row,
  TypedRow<Row, Options extends { types: unknown } ? Options : Options & { types: true }>
> {
  checkCoreOptions(options ?? {}, CORE_TYPE_RULES);
  return chainStage([
    takingRows(checkRow),
    (emit, _next, state) => new Typer({ ...options, isLive: true }, emit, state),
    givingRows(),
  ]);
}
