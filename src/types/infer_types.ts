import { checkOptions } from "../dialect/_options.ts";
import type { Issue } from "../dialect/csv_error.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { RowLike } from "../row/row_like.ts";
import { chainStage } from "../stream/_converter_flow.ts";
import type { BuiltInStage } from "../stream/stage.ts";
import { TYPE_RULES } from "./_options.ts";
import { typing } from "./_typing.ts";
import type { DateOrder, Schema } from "./column_type.ts";
import type { Known, TypedRow } from "./typed_row.ts";

/** Options that turn text into values. */
export interface TypeOptions {
  /** `true` decides cell by cell and `"columns"` column by column. A schema is explicit. */
  types?: boolean | "columns" | Schema | undefined;
  /** Replaces unquoted empty cells. It may be any value, `undefined` too. */
  emptyValue?: unknown;
  /** Texts that mean `null`, such as `NA` or `\N`. */
  nullValues?: readonly string[] | undefined;
  /** The mark before a number's fraction. Detected, or else `.`. */
  decimal?: Decimal | undefined;
  /** How to read dates such as 03/04/2024, where no cell of the sample proves it. */
  dateOrder?: DateOrder | undefined;
  /** Changes each cell after typing. `header` is its column's name, where there are names. */
  transform?: ((value: unknown, index: number, header: string | undefined) => unknown) | undefined;
  /** Gets every fault that is tolerated, and every guess. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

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
  return chainStage([typing(options ?? {})]);
}
