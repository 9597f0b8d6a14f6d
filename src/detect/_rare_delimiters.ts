import { kindOf } from "../cells/kinds.ts";
import { standsOut } from "../table/header.ts";
import type { SampleReading, SampleRow } from "./_sample_reading.ts";

/** These are common in plain text, and must prove themselves. */
export const RARE_DELIMITERS = [" ", ":", "#", "^", "~", "\x01", "\x1f"];

/** Whether a rare delimiter makes a table that prose, times, ratios or links would not. */
export function isProven(reading: SampleReading): boolean {
  const { table, syntax: { delimiter } } = reading;
  if (table.length < 2) return delimiter === " " && reading.width > 4 && isAllNumbers(reading.rows);
  const lines = table.slice(1, 8).map(({ cells }) => cells.join(delimiter));
  if (lines.every((line) => kindOf(line) !== "word")) return false;
  if (reading.wellQuoted >= table.length && reading.block.notices.length < table.length / 4) {
    return true;
  }

  const [first, ...below] = table.map((row) => row.cells);
  const isHeaded = standsOut(first!, below);
  const filled = reading.columnKinds.filter((kinds) => kinds.size > 1 || !kinds.has("empty"));
  const values = filled.filter((kinds) => !kinds.has("word")).length;
  const isLost = table.length < reading.rows.length / 2 && table.length < 5;
  if (filled.length < 2 || isLost || reading.isUnderLoneName && !isHeaded) return false;

  const even = reading.agreeing / table.length;
  if (delimiter !== " " && delimiter !== ":") return isBetweenCells(reading, even);
  if (even < 0.9) {
    return delimiter === " " && reading.width > 2 && table.length > 4 &&
      isAllNumbers(table.slice(1));
  }
  if (isHeaded) return true;
  if (delimiter === " ") {
    return values === filled.length || isEvenBeyondChance(reading, values, even);
  }
  const isProseOrAddress = (line: string) => /: |^(?:[\da-f]{0,4}:)+[\da-f]{1,4}$/i.test(line);
  return !lines.some(isProseOrAddress) && isEvenBeyondChance(reading, values, even);
}

/** A sign that starts a word, as in `#tag` or `~5`, is text. */
function isBetweenCells({ table }: SampleReading, even: number): boolean {
  const startsWord = ({ cells }: SampleRow) =>
    cells[0]!.endsWith(" ") && /^\S/.test(cells[1] ?? "");
  if (table.filter(startsWord).length > table.length / 2) return false;
  return even >= 0.75 || table.length > 4 && table.every(({ cells }) => cells.length > 1);
}

/** Names and phrases have a like number of words for a few lines, but not for long. */
function isEvenBeyondChance(
  { table, width }: SampleReading,
  values: number,
  even: number,
): boolean {
  if (width > 2 && table.length > 2 && values >= width / 2) return true;
  if (even < 1) return false;
  if (width > 2) return table.length >= (values > 0 ? 5 : 8);
  // `Room 12` and `5 kg` repeat their word; a list of counts does not.
  const words = new Set(
    table.flatMap(({ cells }) => cells.filter((cell) => kindOf(cell) !== "number")),
  );
  return values > 0 && table.length >= 5 && words.size > table.length / 2 &&
    words.size <= table.length;
}

function isAllNumbers(rows: readonly SampleRow[]): boolean {
  return rows.slice(0, 12).every(({ cells }) => cells.every((cell) => kindOf(cell) === "number"));
}
