import type { Row } from "../../core/cells/filled.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { isUnderline } from "./_header_rows.ts";
import { bareName, type Line } from "./_line.ts";

/** Makes one row of names from the rows of a header. `data` are the first rows below it. */
export function joinHeader(header: readonly Line[], data: readonly Line[]): readonly string[] {
  const [first] = header;
  if (!first) return [];
  const rows = header.filter((line) => line === first || !isUnderline(line));
  if (rows.length > 1) return joinRows(rows.map((line) => line.cells.map(bareName)));
  const names = first.cells.map((cell) => cell.startsWith("\ufeff") ? bareName(cell) : cell);
  return lacksFirstName(first, data) ? ["", ...names] : names;
}

/** For R, which names its rows and not the column of those names. */
function lacksFirstName({ cells: { length } }: Line, data: readonly Line[]): boolean {
  return data.length > 0 && data.every((row) => row.cells.length === length + 1) &&
    data.some((row) => row.has(length)) &&
    new Set(data.map((row) => row.cells[0])).size === data.length;
}

/**
 * A name spans the blanks to its right, as far as the name above it does, and only over columns
 * that a lower row names.
 */
function joinRows(rows: readonly Row[]): string[] {
  const width = Math.max(...rows.map((row) => row.length));
  const spanning = rows.map(() => "");
  return times(width, (column) => {
    const own = rows.map((row) => row[column] ?? "");
    const top = own.findIndex(Boolean);
    // The first column's name is that of the rows, and heads no others.
    const isBesideStub = column === 1 && rows.slice(1).every((row) => !row[0]);
    if (top < 0 || isBesideStub) spanning.fill("");
    for (let row = Math.max(top, 0); row < rows.length; row++) spanning[row] = own[row]!;
    return spanning.filter(Boolean).join(" ");
  });
}
