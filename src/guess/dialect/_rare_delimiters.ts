// Spaces, colons and the like are common in plain text. A file without a usual delimiter is one
// column, unless such a sign makes a table that one column could not explain.
import { standsOut } from "../../core/cells/header.ts";
import { broadKindOf, type CellKind } from "../../core/cells/kinds.ts";
import type { SampleReading } from "./_sample_reading.ts";

const LINES_COMPARED = 7;
/** Fewer rows can be even by chance. */
const ENOUGH = 5;
const MOSTLY_EVEN = 0.75;
const NEARLY_EVEN = 0.9;
const MOST_DAMAGED_ROWS = 0.25;

/** Whether a rare delimiter makes a table that prose, times, ratios or links would not. */
export function isProven(reading: SampleReading): boolean {
  const { table, rows, syntax: { delimiter } } = reading;
  const [first, ...below] = table.map(({ cells }) => cells);
  if (below.length === 0) return false;
  const lines = below.slice(0, LINES_COMPARED).map((cells) => cells.join(delimiter));
  // Each line of `10:30`, `2024-01-31 10:30` or `1 200` is a value as it stands.
  if (lines.every((line) => broadKindOf(line) !== "word")) return false;
  if (separatesQuotedFields(reading)) return true;

  const isHeaded = standsOut(first!, below);
  if (reading.isUnderLoneName && !isHeaded) return false;
  // In a list, a few lines may have the sign, or each may end with it.
  const isRare = table.length < ENOUGH && table.length < rows.length / 2;
  if (isRare) return false;
  const columns = reading.columnKinds.filter((kinds) => kinds.size > 1 || !kinds.has("empty"));
  if (columns.length < 2) return false;
  if (delimiter === " ") return hasColumnsOfNumbers(reading, columns, isHeaded);
  if (2 * lines.filter((line) => isInProse(line, delimiter)).length > lines.length) return false;
  if (delimiter === ":") return isHeaded && reading.agreeing >= NEARLY_EVEN * table.length;
  return reading.agreeing >= MOSTLY_EVEN * table.length;
}

/** One number beside words is as likely `PO 1001` or `12 Elm Road`, unless padding aligns it. */
function hasColumnsOfNumbers(
  reading: SampleReading,
  columns: readonly Set<CellKind>[],
  isHeaded: boolean,
): boolean {
  const { table, agreeing, syntax } = reading;
  if (agreeing < NEARLY_EVEN * table.length) return false;
  // `Phone number` is one name.
  if (/^[A-Z][a-z]+(?: [a-z]+)+$/.test(table[0]!.cells.join(" "))) return false;
  const values = columns.filter((kinds) => !kinds.has("word")).length;
  if (isHeaded) return syntax.trim || values > 1;
  return values > 1 && 2 * values >= columns.length;
}

/** For `Note: call back` and `see #tag`, where the sign has a space on one side. */
function isInProse(line: string, sign: string): boolean {
  if (sign === ":") return line.includes(": ");
  return line.includes(` ${sign}`) && !line.includes(` ${sign} `);
}

/** For `"Ann Lee" "Alder Road"`: quotes open and close at the delimiter. */
function separatesQuotedFields({ wellQuoted, table, block }: SampleReading): boolean {
  return wellQuoted >= table.length && block.notices.length < MOST_DAMAGED_ROWS * table.length;
}
