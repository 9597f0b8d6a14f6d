import { kindOf } from "./_cell_kinds.ts";
import { standsOut } from "./_header.ts";
import type { Trial, TrialRow } from "./_trial.ts";

/** These are common in plain text, and must prove themselves. */
export const RARE_DELIMITERS = [" ", ":", "#", "^", "~", "\x01", "\x1f"];

/** Whether a rare delimiter makes a table that prose, times, ratios or links would not. */
export function isProven(trial: Trial): boolean {
  const { table, syntax: { delimiter } } = trial;
  if (table.length < 2) return delimiter === " " && trial.width > 4 && isAllNumbers(trial.rows);
  const lines = table.slice(1, 8).map(({ cells }) => cells.join(delimiter));
  if (lines.every((line) => kindOf(line) !== "word")) return false;
  if (trial.wellQuoted >= table.length && trial.block.faults.length < table.length / 4) return true;

  const [first, ...below] = table.map((row) => row.cells);
  const isHeaded = standsOut(first!, below);
  const filled = trial.columnKinds.filter((kinds) => kinds.size > 1 || !kinds.has("empty"));
  const values = filled.filter((kinds) => !kinds.has("word")).length;
  const isLost = table.length < trial.rows.length / 2 && table.length < 5;
  if (filled.length < 2 || isLost || trial.isUnderLoneName && !isHeaded) return false;

  const even = trial.agreeing / table.length;
  if (delimiter !== " " && delimiter !== ":") return isBetweenCells(trial, even);
  if (even < 0.9) {
    return delimiter === " " && trial.width > 2 && table.length > 4 && isAllNumbers(table.slice(1));
  }
  if (isHeaded) return true;
  if (delimiter === " ") return values === filled.length || isEvenBeyondChance(trial, values, even);
  const isProseOrAddress = (line: string) => /: |^(?:[\da-f]{0,4}:)+[\da-f]{1,4}$/i.test(line);
  return !lines.some(isProseOrAddress) && isEvenBeyondChance(trial, values, even);
}

/** A sign that starts a word, as in `#tag` or `~5`, is text. */
function isBetweenCells({ table }: Trial, even: number): boolean {
  const startsWord = ({ cells }: TrialRow) => cells[0]!.endsWith(" ") && /^\S/.test(cells[1] ?? "");
  if (table.filter(startsWord).length > table.length / 2) return false;
  return even >= 0.75 || table.length > 4 && table.every(({ cells }) => cells.length > 1);
}

/** Names and phrases have a like number of words for a few lines, but not for long. */
function isEvenBeyondChance({ table, width }: Trial, values: number, even: number): boolean {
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

function isAllNumbers(rows: readonly TrialRow[]): boolean {
  return rows.slice(0, 12).every(({ cells }) => cells.every((cell) => kindOf(cell) === "number"));
}
