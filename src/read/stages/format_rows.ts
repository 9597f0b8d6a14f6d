import type { RowLike } from "../../core/rows/row_like.ts";
import { formatStage } from "../../core/writing/converter.ts";
import { checkWriteOptions, fullSettings } from "../../core/writing/full_settings.ts";
import type { KnownPath, WriteOptions } from "../../core/writing/options.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";

/**
 * Turns rows or records into chunks of CSV text. Dates are written in ISO 8601 and other objects as
 * JSON. A record with a key that the first one lacks throws, unless `columns` is given.
 *
 * @example
 * ```ts
 * import { formatRows, pipe, toText } from "@rowflow/csv";
 *
 * await toText(pipe([{ part: "nut, small", qty: 4 }], formatRows()));
 * // 'part,qty\r\n"nut, small",4'
 * ```
 */
export function formatRows<Row extends RowLike = RowLike, Path extends string = string>(
  options: WriteOptions<Row, KnownPath<Path, Row>> = {},
): BuiltInStage<Row, string> {
  checkWriteOptions(options);
  return formatStage(...fullSettings(options));
}
