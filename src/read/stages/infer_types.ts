import { chainStage } from "../../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import { takingRows } from "../../core/rows/own_rows.ts";
import type { RowLike } from "../../core/rows/row_like.ts";
import { checkRow } from "../../core/rows/shape.ts";
import type { TypeOptions } from "../../core/types/options.ts";
import type { Known, TypedRow } from "../../core/types/typed_row.ts";
import { GIVING_ROWS, typingLink } from "../chains/chain.ts";
import { TYPE_RULES } from "../chains/options.ts";

/**
 * Types the cells of rows or records; by default cell by cell, and only unquoted ones. Given types
 * by name and rows as arrays, it takes the first row for the names and passes it on as it is.
 *
 * @example
 * ```ts
 * import { inferTypes, pipe, readCsv, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe('1,"2",007,true', readCsv(), inferTypes())); // [[1, "2", "007", true]]
 * ```
 */
export function inferTypes<
  Row extends RowLike,
  const Options extends TypeOptions = Record<never, never>,
>(
  options?: Known<Options, TypeOptions>,
): BuiltInStage<
  Row,
  TypedRow<Row, Options extends { types: unknown } ? Options : Options & { types: true }>
> {
  checkOptions(options ?? {}, TYPE_RULES);
  return chainStage([takingRows(checkRow), typingLink({ ...options, isLive: true }), GIVING_ROWS]);
}
