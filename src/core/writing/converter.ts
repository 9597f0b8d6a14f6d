import { toJson } from "../../stream/helpers/inspect.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import { joining } from "../../stream/stages/joining.ts";
import type { Stage } from "../../stream/stages/stage.ts";
import { traceOf } from "../../stream/stages/trace.ts";
import type { Syntax } from "../dialect/syntax.ts";
import { namesOf } from "../rows/own_rows.ts";
import type { RowLike } from "../rows/row_like.ts";
import { checkRow } from "../rows/shape.ts";
import { type ExportSettings, fullSettings } from "./full_settings.ts";
import type { WriteSettings } from "./options.ts";
import { RowWriter } from "./row_writer.ts";

export function formatStage<Row>(syntax: Syntax, settings: WriteSettings): Stage<Row, string> {
  return chainStage([joining((settled) => new RowWriter(syntax, settings, settled))], {
    flushes: true,
  });
}

export function writeAll(rows: Iterable<RowLike>, settings: ExportSettings): string {
  const [syntax, options] = fullSettings(settings);
  const given = Array.isArray(rows) ? rows as object[] : [...rows];
  const needsNames = !options.columns && given[0]?.constructor !== Array;
  const all = needsNames ? given.map(toJson) as object[] : given;
  const columns = needsNames ? everyName(all) : options.columns;
  // The array that a reader has given knows its table, even if it is empty.
  const writer = new RowWriter(syntax, { ...options, columns }, {
    context: traceOf(rows)?.context,
  });
  const pieces = linesOf(all, writer);
  pieces.push(writer.held(), writer.end());
  return pieces.join("");
}

/** A function of its own, so that nothing else keeps the engine from optimising the loop. */
function linesOf(rows: readonly object[], writer: RowWriter): string[] {
  const pieces: string[] = [];
  for (let at = 0; at < rows.length; at++) {
    const text = writer.text(rows[at]!);
    if (text !== "") pieces.push(text);
  }
  return pieces;
}

function everyName(rows: readonly object[]): string[] | undefined {
  const names = new Set<string>();
  for (const row of rows) {
    for (const name of namesOf(checkRow(row)) ?? []) names.add(name);
  }
  return names.size > 0 ? [...names] : undefined;
}
