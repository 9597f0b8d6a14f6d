// A series is a long table whose records start with a date or a number, as those of a bank or an
// instrument do. Rows above its header are its title, even if they are just as wide.
import { isValue } from "../../core/cells/kinds.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { holdsTable } from "./_first_table.ts";
import type { Head } from "./_head.ts";
import { isUnit } from "./_header_rows.ts";
import type { Line } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";
import { areUnevenPairs, isMixed } from "./_settings.ts";

const MOST_SETTINGS = 100;
/** So many records that are alike make a table. */
const LONG = 16;
/** Fewer rows may be a header and the first records of the series. */
const LEAST_SETTINGS = 4;

/**
 * For `Model,X1`, `Channel,CH1` and `Rate,500` above `time,volts` and `0.01,2.5`. `from` is where the
 * records would start without this rule.
 */
export function headOfSeries(lines: Lines, from: number): Head | undefined {
  let last = -1;
  let alike = 0;
  for (const [line, at] of lines.filled(from)) {
    if (isPoint(line) && lines.at(at + 1)?.filled) {
      const isLong = last >= 0 && times(LONG, (row) => lines.at(at + row)).every(isPoint);
      return isLong ? headAbove(lines, last, at) : undefined;
    }
    const differs = last >= 0 && isValue(line.kinds[1]) !== isValue(lines.at(last)!.kinds[1]);
    last = at;
    alike = differs ? 0 : alike + 1;
    if (alike > LONG || at > MOST_SETTINGS) break;
  }
  return undefined;
}

function isPoint(line: Line | undefined): boolean {
  return line !== undefined && isValue(line.kinds[0]) && line.count(isValue) > 1;
}

/** `last` is the row above the first point. It names the columns, or has their units. */
function headAbove(lines: Lines, last: number, first: number): Head | undefined {
  const { extent, cells } = lines.at(first)!;
  const isNames = (line: Line | undefined) =>
    line !== undefined && line.first === 0 && line.filled >= extent - Number(extent > 2) &&
    line.count((kind) => kind === "word") === line.filled;
  const isHeaded = isNames(lines.at(last));
  const hasUnits = last > 0 && isNames(lines.at(last - 1)) && lines.at(last)!.cells.every(isUnit);
  const start = isHeaded ? last - Number(hasUnits) : first;
  const title = times(start, (at) => lines.at(at)!);
  // A header that is repeated has had records of its own.
  if (title.some((line) => line.repeats(lines.at(start)!))) return undefined;
  const settings = title.filter((line) => line.filled > 1);
  const isBareList = settings.every((line) => line.extent === 2) && isValue(settings[0]?.kinds[1]);
  const areDetails = extent > 2 && areUnevenPairs(cellsOf(settings));
  const arePairs = isHeaded && (isBareList || areDetails);
  const isList = arePairs || isMixed(cellsOf(settings));
  // Without a break, a header above a few odd records would pass for a title too.
  const isApart = title.some((line) => line.filled < 2 || line.cells.length !== cells.length);
  const isLongList = isList && settings.length >= LEAST_SETTINGS;
  const isTitle = isHeaded && isApart
    ? isList || !holdsTable(cellsOf(title))
    : isLongList && (isHeaded || extent === 2);
  return isTitle ? { start, end: isHeaded ? last + 1 : first, standsOut: isHeaded } : undefined;
}

function cellsOf(lines: readonly Line[]): Line["cells"][] {
  return lines.map(({ cells }) => cells);
}
