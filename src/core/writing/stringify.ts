import type { RowLike } from "../rows/row_like.ts";
import type { ExportOptions } from "./columns.ts";
import { writeAll } from "./converter.ts";
import { checkWriteOptions } from "./full_settings.ts";
import type { WriteOptions } from "./options.ts";

/**
 * Writes rows or records as one string. It sees all the records, so every key gets a column.
 *
 * @example
 * ```ts
 * import { stringify } from "@rowflow/csv";
 *
 * stringify([{ a: 1 }, { b: "x,y" }]); // 'a,b\r\n1,\r\n,"x,y"'
 * ```
 */
export function stringify<Row extends RowLike>(
  rows: Iterable<Row>,
  options?: ExportOptions<NoInfer<Row>>,
): string;
/** Writes rows of any kind. */
export function stringify(rows: Iterable<RowLike>, options?: WriteOptions): string;
export function stringify(rows: Iterable<RowLike>, given: object = {}): string {
  const options: ExportOptions<never> = given;
  checkWriteOptions(options);
  return writeAll(rows, options);
}
