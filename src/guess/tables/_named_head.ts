import { couldBeNames } from "../../core/cells/header.ts";
import { SAMPLE_ROWS } from "./_body.ts";
import { joinHeader } from "./_join_header.ts";
import type { Line } from "./_line.ts";
import { type Lines, rowsBetween } from "./_look_ahead.ts";
import type { Expected, Head } from "./roles.ts";
import { isUnit } from "./words.ts";

/**
 * The row that has the caller's names. Of several, it is the first with the most. If each has only
 * one, it is the guess: a setting such as `Name,Ash` may stand above the header.
 */
export function headWithNames(
  lines: Lines,
  guess: Head | undefined,
  expected: Expected,
): Head | undefined {
  const header = guess ? rowsBetween(lines, guess.start, guess.end) : [];
  let start = -1;
  let most = 0;
  for (let at = 0, line = lines.at(0); line; at++, line = lines.at(at)) {
    const isGuessed = header.includes(line);
    const count = isGuessed || couldBeNames(line.cells) ? expected.countNames(line.cells) : 0;
    const isAsGood = isGuessed && count === 1 && most === 1 && !line.repeats(lines.at(start)!);
    if (count > most || isAsGood) {
      start = at;
      most = count;
    }
    if (isGuessed && count > 0) break;
    // Names that are joined from several rows are in none of them.
    if (isGuessed && expected.countNames(joinHeader(header)) > most) return guess;
  }
  if (start < 0) return guess;
  // A first record that is wrong in every cell is to be rejected, so only plain units join the header.
  const below = header.includes(lines.at(start)!) ? rowsBetween(lines, start + 1, guess!.end) : [];
  const end = below.length > 0 && below.every(hasOnlyUnits) ? guess!.end : start + 1;
  const recordsEnd = start === guess?.start ? guess.recordsEnd : end + SAMPLE_ROWS;
  return { start, end, recordsEnd, isNamedByTop: true };
}

function hasOnlyUnits(line: Line): boolean {
  return line.cells.every((cell, at) => !line.has(at) || isUnit(cell.trim()));
}
