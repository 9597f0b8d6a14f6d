import type { RowLike } from "../row/row_like.ts";
import { checkRow, namesOf } from "../row/shape.ts";
import { chainStage } from "../stage/converter_flow.ts";
import { joining } from "../stage/joining.ts";
import type { Stage } from "../stage/stage.ts";
import { RowWriter, writingSyntax } from "./_row_writer.ts";
import type { WriteSettings } from "./options.ts";

export function formatStage(settings: WriteSettings): Stage<RowLike, string> {
  const syntax = writingSyntax(settings);
  return chainStage([joining(() => new RowWriter(syntax, settings))], { flushes: true });
}

export function writeAll(rows: Iterable<RowLike>, options: WriteSettings): string {
  const syntax = writingSyntax(options);
  const all = Array.isArray(rows) ? rows as object[] : [...rows];
  const settled = { ...options, columns: options.columns ?? everyName(all) };
  const pieces: string[] = [];
  const run = joining(() => new RowWriter(syntax, settled))((piece) => void pieces.push(piece));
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
