import { visible, widthOf } from "./_terminal.ts";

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
