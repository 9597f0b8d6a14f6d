// Where a table's header starts and ends.
import { namesAxis } from "../../core/cells/axis.ts";
import { isBlank } from "../../core/cells/filled.ts";
import { couldBeNames } from "../../core/cells/header.ts";
import { isValue } from "../../core/cells/kinds.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { rowsWithValues, ValueColumns } from "./_columns.ts";
import { firstHeaderRow, lastHeaderRow, namesEveryColumn, type ValueRows } from "./_header_rows.ts";
import { type Line, usualWidth, wordsIn } from "./_line.ts";
import type { Lines, Placed } from "./_look_ahead.ts";
import { startsLikeNote } from "./_note_start.ts";

/** Indexes into the look-ahead. Rows before `start` are a title, and those from `end` on data. */
export interface Head {
  readonly start: number;
  readonly end: number;
  /** Whether the header differs in kind from the rows below, rather than just being first. */
  readonly standsOut: boolean;
}

const MOST_HEADER_ROWS = 16;
const MOST_FULL_HEADER_ROWS = 5;
const MOST_REPEATS = 3;
const WORDS_OF_A_NAME = 4;
const WORDS_OF_A_TITLE = 6;

/** The rows of a header that hold anything. */
export function linesOf(lines: Lines, { start, end }: Head): Line[] {
  return times(end - start, (at) => lines.at(start + at)!).filter((line) => line.filled > 0);
}

/** The head of the table whose first row of several cells is at `top`. */
export function headAt(lines: Lines, top: number): Head {
  const sample = rowsWithValues(lines, top + 1);
  const columns = new ValueColumns(sample);
  if (columns.count === 0) return headOfWords(lines, top);
  const values = { sample, columns, extent: extentOfRecords(sample) };
  const rows: Placed[] = [];
  for (const row of lines.filled(top)) {
    if (isRowOfValues(row[0], values, rows.map(([line]) => line))) break;
    rows.push(row);
    if (rows.length > MOST_HEADER_ROWS) return headOfWords(lines, top);
  }
  if (rows.length === 0) {
    const isAxis = namesAxis(lines.at(top)!.cells, sample.map((row) => row.cells));
    return isAxis ? { start: top, end: top + 1, standsOut: true } : headlessAt(lines, top);
  }
  if (startWithTableOfWords(rows) || startWithNarrowerTable(rows)) return headOfWords(lines, top);

  const upToLast = rows.slice(0, lastHeaderRow(rows, values) + 1);
  const header = upToLast.slice(firstHeaderRow(upToLast, values));
  const start = header[0]![1];
  return {
    start: start > top ? start : withRowsAbove(lines, top, header),
    end: header.at(-1)![1] + 1,
    standsOut: header.some(([line]) => columns.names(line) > 0),
  };
}

/** A record with a cell too many must not make the header seem to lack a name. */
function extentOfRecords(records: readonly Line[]): number {
  const width = usualWidth(records)!;
  return Math.min(width, Math.max(...records.map(({ extent }) => extent)));
}

/** Whether a row that follows these candidates for a header is the first of the data. */
function isRowOfValues(line: Line, values: ValueRows, above: readonly Line[]): boolean {
  const { columns } = values;
  if (isRaggedRecord(line, values, above)) return true;
  if (line.quoting.isUnclosed && above.length > 0) return true;
  if (isUnnamedAmongNamed(line, values, above) && namesByNumbers(line, columns)) return false;
  if (above.length === 0 && numbersChannels(line, columns)) return false;
  const count = columns.values(line);
  if (count === 0) return isYearLikeAmount(line, columns, above);
  return (above.length > 0 ? 3 * count : count) >= columns.names(line);
}

/**
 * For `Lee, Ash,4,50` under `name,qty,price`. A cell too many or too few moves a record's values out
 * of their columns, but the header above it is complete, and as wide as the other records.
 */
function isRaggedRecord(line: Line, { sample }: ValueRows, above: readonly Line[]): boolean {
  const names = above.at(-1);
  if (!names || line.cells.length === names.cells.length || line.filled < 2) return false;
  const isAsWide = (row: Line) => row.cells.length === names.cells.length;
  return line.kinds.some(isValue) && sample.some(isAsWide) && couldBeNames(names.cells) &&
    namesEveryColumn(names, names.extent);
}

/** For `x-axis,1,2` above records that start with a value. */
function numbersChannels({ cells, kinds }: Line, columns: ValueColumns): boolean {
  return kinds[0] === "word" && columns.kinds[0] !== undefined && cells.length > 2 &&
    cells.every((cell, at) => at === 0 || cell === `${at}`);
}

/** Every record starts with its name, this row does not, and the columns still lack theirs. */
function isUnnamedAmongNamed(line: Line, { sample }: ValueRows, above: readonly Line[]): boolean {
  return line.first > 0 && sample.length > 2 &&
    sample.every((row) => row === line || row.first === 0 || !row.kinds.includes("number")) &&
    !above.some((row) => namesEveryColumn(row, line.extent));
}

/** For `,2007,,2006`, `,10,20,30` and `,all,50,51-100,over 100`. */
function namesByNumbers(line: Line, columns: ValueColumns): boolean {
  return line.filled < line.extent - 1 || countsUp(line) ||
    columns.names(line) >= columns.values(line);
}

/** For `Acme,2019` under `firm,staff`: a complete header leaves no room for one more year. */
function isYearLikeAmount(line: Line, columns: ValueColumns, above: readonly Line[]): boolean {
  return line.first === 0 && columns.names(line) > 0 &&
    line.count(isValue) === columns.names(line) &&
    above.some((row) => namesEveryColumn(row, line.extent));
}

function countsUp(line: Line): boolean {
  const numbers = line.cells.slice(line.first, line.extent)
    .map((cell) => Math.abs(Number(cell.replace(/[()]/g, ""))));
  return numbers.length > 1 && numbers.every((number, at) => at === 0 || number > numbers[at - 1]!);
}

/** For `name,town` and `Ash,Alder`, and then a break and the header of a table of numbers. */
function startWithTableOfWords(rows: readonly Placed[]): boolean {
  const [names, top] = rows[0]!;
  const isFull = (line: Line) => line.first === 0 && namesEveryColumn(line, line.extent);
  const adjoins = ([line, at]: Placed, index: number) =>
    at === top + index && line.cells.length === names.cells.length;
  const length = rows.findIndex((row, index) => !adjoins(row, index) || row[0].first > 0);
  if (!isFull(names) || length < 2 || rows[1]![0].filled < 2) return false;
  if (adjoins(rows[length]!, length)) return false;
  const isLong = length > 2 && names.filled > 2 &&
    rows.slice(0, length).every(([line]) => line.filled === names.filled);
  const startsAnother = (line: Line) =>
    isLong ? line.first === 0 : isFull(line) && line.extent === line.cells.length;
  return rows.slice(length).some(([line]) => line.filled > 1 && startsAnother(line));
}

/** For the same with no break, where padding hides that the first table is narrower. */
function startWithNarrowerTable(rows: readonly Placed[]): boolean {
  const [{ extent }, top] = rows[0]!;
  const length = rows.findIndex(([line, at], index) =>
    at !== top + index || line.filled !== extent || line.extent !== extent
  );
  if (length <= MOST_FULL_HEADER_ROWS) return false;
  const [next] = rows[length]!;
  return next.filled > extent && couldBeNames(next.cells);
}

/** A name that stands alone above its columns, as in `,2024,,`, is part of the header. */
function withRowsAbove(lines: Lines, top: number, header: readonly Placed[]): number {
  let start = top;
  for (let at = top - 1; at >= 0 && top - at <= MOST_HEADER_ROWS; at--) {
    const line = lines.at(at)!;
    if (line.filled === 0) continue;
    const isAboveGap = at === start - 1 && header.every(([row]) => row.first > 0);
    const isName = line.first === 0
      ? isAboveGap && namesRows(lines, at)
      : !isCentredTitle(line, header[0]![0]);
    if (!isName) break;
    start = at;
  }
  return start;
}

/** For a long line in the middle of the page, unless the names below it cannot do without it. */
function isCentredTitle(line: Line, names: Line): boolean {
  const words = wordsIn(line.lead);
  if (line.first === 1 && words >= 2 * WORDS_OF_A_TITLE) return true;
  return words >= WORDS_OF_A_TITLE && names.first === 0 && namesEveryColumn(names, names.extent);
}

/** For `Region` right above `,2023,2024`, where the title has come further up. */
function namesRows(lines: Lines, at: number): boolean {
  const { lead } = lines.at(at)!;
  const [first] = lines.filled(0);
  const isUnderTitle = first![1] < at && lines.at(at - 1)!.filled === 0;
  const isName = wordsIn(lead) <= WORDS_OF_A_NAME && /^\p{L}\D*$/u.test(lead);
  return isUnderTitle && isName && !startsLikeNote(lead);
}

/** ValueRows from the first row on. A lone cell right above, such as `id,,`, is all their header. */
function headlessAt(lines: Lines, top: number): Head {
  let start = top;
  while (start > 0 && lines.at(start - 1)!.filled > 0) start--;
  const hasName = start < top && !lines.at(start)!.kinds.some(isValue);
  return { start, end: start + Number(hasName), standsOut: false };
}

/** Among words only the first row can be told for a header, unless the second completes it. */
function headOfWords(lines: Lines, top: number): Head {
  const [names, second, third] = [lines.at(top)!, lines.at(top + 1), lines.at(top + 2)];
  if (!couldBeNames(names.cells)) return { start: top, end: top, standsOut: false };
  let end = top + 1;
  while (names.filled > 1 && end - top <= MOST_REPEATS && lines.at(end)?.repeats(names)) end++;
  // Where all rows are alike, the first is no more a header than the others.
  if (end - top > MOST_REPEATS || !lines.at(end)) end = top + 1;
  if (second && third && completes(names, second, third)) end = top + 2;
  return { start: top, end, standsOut: false };
}

/** For `name,address,` above `,street,town`. */
function completes(upper: Line, lower: Line, data: Line): boolean {
  const gaps = lower.cells.filter((_, at) => at > 0 && !upper.has(at));
  const fillsGaps = gaps.length > 0 && gaps.every((cell) => !isBlank(cell));
  const sharesColumn = lower.filled > gaps.length;
  const isUnlikeData = lower.first > 0 && data.first === 0;
  return upper.filled > 1 && fillsGaps && sharesColumn && isUnlikeData;
}
