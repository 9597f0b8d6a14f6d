import { checkOptions } from "../dialect/_options.ts";
import type { Decimal, Dialect } from "../dialect/dialect.ts";
import type { RowLike } from "../row/row_like.ts";
import type { BuiltInStage } from "../stream/stage.ts";
import { WRITE_RULES } from "./_options.ts";
import { formatting } from "./_writing.ts";

/** Options for writing. The dialect defaults to `,`, `"` and CRLF. */
export interface WriteOptions extends Dialect {
  /** Which cells are quoted: those that need it (the default), all strings too, or all. */
  quoteMode?: "necessary" | "strings" | "always" | undefined;
  /** Written for `null` and `undefined`. The default is nothing. */
  nullValue?: string | undefined;
  /** The mark before a number's fraction. The default is `.`. */
  decimal?: Decimal | undefined;
  /** The keys to write, in order; others are left out. The default is the first record's. */
  columns?: readonly string[] | undefined;
  /** `false` leaves out the row of names. */
  header?: boolean | undefined;
  /** Starts with a byte-order mark, by which Excel knows UTF-8. */
  bom?: boolean | undefined;
  /** Starts with a `sep=` line, by which Excel knows the delimiter. */
  sepLine?: boolean | undefined;
  /** Ends the last row with a line end too. */
  trailingNewline?: boolean | undefined;
  /** Puts `'` before text that a spreadsheet would run as a formula. */
  escapeFormulas?: boolean | undefined;
  /**
   * Changes each cell before it is written. `header` is its column's name, where there are names.
   */
  transform?: ((value: unknown, index: number, header: string | undefined) => unknown) | undefined;
}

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
export function formatRows(options: WriteOptions = {}): BuiltInStage<RowLike, string> {
  checkOptions(options, WRITE_RULES);
  return formatting(options);
}
