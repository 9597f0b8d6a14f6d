import type { Row } from "../../core/cells/filled.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { bareName, type Line } from "./_line.ts";
import { withoutDigits } from "./words.ts";

/** Makes one row of names from the rows of a header. */
export function joinHeader(header: readonly Line[]): readonly string[] {
  const [first] = header;
  if (!first) return [];
  const rows = header.filter((line) => line === first || !line.isDrawn);
  if (rows.length > 1) return joinRows(rows.map((line) => line.cells.map(bareName)));
  return first.cells.map((cell) => cell.startsWith("\ufeff") ? bareName(cell) : cell);
}

/** A name under which rows are numbered. */
const COUNTER =
  /^\W*$|id\b|\b(?:no|nr|num|number|n|index|row|rank|line|pos|position|seq|entry|item|ref|order|key|code)\b/i;

/**
 * For R, which names its rows and not the column of those names. A header is also one short if each
 * row has a delimiter too many, so the file must be quoted or numbered as R does it.
 */
export function lacksFirstName(header: Line, data: readonly Line[], mayBeBare = true): boolean {
  const { length } = header.cells;
  const hasRowNames = data.length > 0 && data.every((row) => row.cells.length === length + 1) &&
    data.some((row) => row.has(length)) &&
    new Set(data.map((row) => row.cells[0])).size === data.length;
  if (!hasRowNames) return false;
  const isNumbered = !COUNTER.test(header.lead) &&
    data.every((row, at) => row.cells[0] === `${at + 1}`);
  if (!header.quoting.cells) return mayBeBare && isNumbered;
  const quotesNames = header.cells.every((_, at) => header.isQuoted(at)) &&
    data.every((row) => row.isQuoted(0));
  if (!quotesNames) return false;
  // R leaves numbers bare, where other writers quote all cells or only words.
  const hasBareValues = data.some((row) =>
    row.count((_, at) => row.has(at) && !row.isQuoted(at)) > 0
  );
  return hasBareValues || isNumbered || isMatrix(header, data);
}

/** For `"V1","V2"` above `"Ash","0","1"`: two names that are alike head no columns that differ. */
function isMatrix({ cells }: Line, data: readonly Line[]): boolean {
  const [first, second] = cells.slice(0, 2).map(withoutDigits);
  return first === second &&
    data.every(({ kinds: [name, value] }) => name === "word" && value !== "word");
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
