import type { BuiltInStage } from "../stream/stages/stage.ts";
import { simpleSyntax } from "./dialect/syntax.ts";
import { checkCoreOptions } from "./issues/option_rules.ts";
import type { RowLike } from "./rows/row_like.ts";
import { formatStage } from "./writing/converter.ts";
import { CORE_WRITE_RULES, type CoreWriteOptions } from "./writing/options.ts";
import { writingSyntax } from "./writing/row_writer.ts";

/**
 * Turns rows or records into chunks of CSV text. Dates are written in ISO 8601 and other objects as
 * JSON. A record with a key that the first one lacks throws, unless `columns` is given.
 *
 * @example
 * ```ts
 * import { formatRows, pipe, toText } from "@rowflow/csv/core";
 *
 * await toText(pipe([{ part: "nut, small", qty: 4 }], formatRows()));
 * // 'part,qty\r\n"nut, small",4'
 * ```
 */
export function formatRows(options: CoreWriteOptions = {}): BuiltInStage<RowLike, string> {
  checkCoreOptions(options, CORE_WRITE_RULES);
  return formatStage(writingSyntax(options, simpleSyntax), options);
}
