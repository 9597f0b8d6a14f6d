import { checkOptions } from "../dialect/_options.ts";
import type { RowLike } from "../row/row_like.ts";
import { WRITE_RULES } from "./_options.ts";
import { writeAll } from "./_writing.ts";
import type { WriteOptions } from "./format_rows.ts";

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
export function stringify(rows: Iterable<RowLike>, options: WriteOptions = {}): string {
  checkOptions(options, WRITE_RULES);
  return writeAll(rows, options);
}
