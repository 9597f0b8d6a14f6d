import { checkRow, namesOf } from "../row/_shape.ts";
import type { RowLike } from "../row/row_like.ts";
import { chainStage } from "../stream/_converter_flow.ts";
import { joining } from "../stream/_joining.ts";
import type { Stage } from "../stream/stage.ts";
import type { WriteSettings } from "./_options.ts";
import { RowWriter, writingSyntax } from "./_row_writer.ts";

/** All is joined at the end, so text of this length need not be copied into a piece before. */
const LONG_TEXT = 256;

export function formatting(settings: WriteSettings): Stage<RowLike, string> {
  const syntax = writingSyntax(settings);
  return chainStage([joining(() => new RowWriter(syntax, settings))], { flushes: true });
}

export function writeAll(rows: Iterable<RowLike>, options: WriteSettings): string {
  const syntax = writingSyntax(options);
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
