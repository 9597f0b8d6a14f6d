import { checkRow, namesOf } from "../row/_shape.ts";
import type { RowLike } from "../row/row_like.ts";

import { joining } from "../stream/_joining.ts";
import { checkWriteOptions, RowWriter } from "./_row_writer.ts";
import type { WriteOptions } from "./format_rows.ts";

/** All is joined at the end, so text of this length need not be copied into a piece before. */
const LONG_TEXT = 256;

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
  const syntax = checkWriteOptions(options);
  const all = Array.isArray(rows) ? rows as object[] : [...rows];
  const settled = { ...options, columns: options.columns ?? everyName(all) };
  const pieces: string[] = [];
  const run = joining(() => new RowWriter(syntax, settled), LONG_TEXT)((piece) =>
    void pieces.push(piece)
  );
  for (let at = 0; at < all.length; at++) run.push(all[at]!);
  run.end!();
  return pieces.join("");
}

function everyName(rows: readonly object[]): string[] | undefined {
  if (rows[0]?.constructor === Array) return undefined;
  let names: Set<string> | undefined;
  for (const row of rows) {
    for (const name of namesOf(checkRow(row)) ?? []) (names ??= new Set()).add(name);
  }
  return names && [...names];
}
