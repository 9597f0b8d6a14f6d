import { type DetectedDialect, pipe, readCsv, take, toArray, withHeaders } from "../../mod.ts";
import type { Settings } from "./_arguments.ts";
import { open } from "./_input.ts";
import { warner } from "./_messages.ts";
import { visible, widthOf } from "./_terminal.ts";

/** The start of a file's table, with names made up if it has none. */
export async function readStart(settings: Settings, count: number) {
  const { files: [file], header = "auto", select } = settings;
  const onIssue = warner(file);
  let dialect: DetectedDialect | undefined;
  const onDialect = (found: DetectedDialect) => void (dialect = found);
  const { skipRows = "auto" } = settings.reading;
  const rows = await toArray(pipe(
    open(file),
    readCsv({ ...settings.reading, skipRows, skipEmptyLines: "greedy", onDialect, onIssue }),
    take(count + 1),
  ));
  // A header alone gives no records, so an empty one is added to learn the names from.
  const named = await toArray(
    pipe([...rows, []], withHeaders({ header, select, indexed: true, onIssue })),
  );
  const names = named.reduce(
    (most, { headers }) => headers.length > most.length ? headers : most,
    [] as readonly string[],
  );
  const hasHeader = named.length === rows.length;
  return {
    dialect: { ...dialect!, header: hasHeader },
    names,
    rows: named.slice(0, -1).slice(0, count),
  };
}

const WIDEST_CELL = 40;

/** Lines of aligned cells. Columns of numbers are set to the right. */
export function align(table: readonly (readonly string[])[], hasRule = false): string {
  const cells = table.map((row) => row.map((cell) => shorten(visible(cell))));
  const columns = Array.from({ length: cells[0]!.length }, (_, at) => {
    const texts = cells.map((row) => row[at] ?? "");
    const isNumeric = hasRule && texts.slice(1).every((text) => /^(?:-?\d[\d.,]*)?$/.test(text));
    return { width: texts.reduce((most, text) => Math.max(most, widthOf(text)), 0), isNumeric };
  });
  if (hasRule) cells.splice(1, 0, columns.map(({ width }) => "─".repeat(width)));
  return cells.map((row) => {
    const padded = columns.map(({ width, isNumeric }, at) => {
      const text = row[at] ?? "";
      const padding = " ".repeat(width - widthOf(text));
      return isNumeric ? padding + text : text + padding;
    });
    return `${padded.join("  ").trimEnd()}\n`;
  }).join("");
}

function shorten(text: string): string {
  const characters = [...text.slice(0, 2 * WIDEST_CELL + 2)];
  return characters.length > WIDEST_CELL
    ? `${characters.slice(0, WIDEST_CELL - 1).join("")}…`
    : text;
}
