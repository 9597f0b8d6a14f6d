import type { RowLike } from "../rows/row_like.ts";
import { writeAll } from "./converter.ts";
import { checkWriteOptions } from "./full_settings.ts";
import type { KnownPath, WriteOptions } from "./options.ts";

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
export function stringify<Row extends RowLike, Path extends string = string>(
  rows: Iterable<Row>,
  options: WriteOptions<NoInfer<Row>, KnownPath<Path, Row>> = {},
): string {
  checkWriteOptions(options);
  return writeAll(rows, options);
}
