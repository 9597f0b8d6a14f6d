// Where the first table of an input starts.
import { countFilled, type Row } from "../../core/cells/filled.ts";
import { hasHeader, HEADER_SAMPLE, standsOut } from "../../core/cells/header.ts";
import { isValue } from "../../core/cells/kinds.ts";
import { startsNote } from "../../core/cells/notes.ts";
import { FEW_ROWS } from "../../core/rows/widths.ts";
import { rowsWithValues, ValueColumns } from "./_columns.ts";
import { holdsTable } from "./_first_table.ts";
import { type Head, headAt, linesOf } from "./_head.ts";
import { namesEveryColumn } from "./_header_rows.ts";
import { Line, usualWidth } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";
import { startsLikeNote } from "./_note_start.ts";
import { headOfSeries } from "./_series.ts";
import { hasMark } from "./_settings.ts";
import { countTitleRows, startsPlainly } from "./title.ts";

const MOST_ODD_ROWS = 6;

/** `undefined` if there is nothing but notes so far. */
export function firstHead(all: Lines): Head | undefined {
  const lines = withoutMargin(all);
  const head = headUnderTitle(lines);
  if (!head) return undefined;
  return headOfSeries(lines, head.end) ?? headUnderAccount(lines, head) ??
    headAboveOddRecords(lines, head) ?? head;
}

/**
 * For `name,qty` above a blank row and a bad record, which pass for a title and a header. A complete
 * row of names, as wide as the records, is the header if a record follows it, or if the other is poor.
 */
function headAboveOddRecords(lines: Lines, head: Head): Head | undefined {
  const top = firstFullRow(lines, head.start);
  if (top === undefined) return undefined;
  const names = lines.at(top)!;
  const records = rowsWithValues(lines, head.end);
  const width = usualWidth(records);
  if (names.cells.length !== width) return undefined;
  const columns = new ValueColumns(records);
  const isRecord = (row: Line) =>
    row.cells.length === width && columns.values(row) === columns.count;
  const hasRecord = columns.count > 1 && isRecord(lines.at(top + 1)!);
  const isPoor = linesOf(lines, head).every(isPoorHeader);
  return hasRecord || isPoor ? { start: top, end: top + 1, standsOut: true } : undefined;
}

/** The first row of several cells that is no setting, if it has a word in each and is near `end`. */
function firstFullRow(lines: Lines, end: number): number | undefined {
  for (const [line, at] of lines.filled(0)) {
    if (at >= end) break;
    if (line.filled < 2 || hasMark(line.cells)) continue;
    const isFull = line.count((kind) => kind === "word") === line.cells.length;
    return isFull && !startsLikeNote(line.lead) && end - at <= MOST_ODD_ROWS ? at : undefined;
  }
  return undefined;
}

function isPoorHeader({ kinds, filled, quoting }: Line): boolean {
  return kinds.includes("number") || filled < 2 || quoting.isUnclosed === true;
}

/** For `Savings,****1234,31/05/2024,,1234.56` above narrower records that have no header. */
function headUnderAccount(lines: Lines, { start, end }: Head): Head | undefined {
  const line = lines.at(start);
  if (end !== start + 1 || !line!.kinds.includes("time") || !line!.kinds.includes("number")) return;
  const records = rowsWithValues(lines, end);
  const isWider = records.length > 1 && records.every((row) => row.cells.length < line!.extent);
  return isWider ? { start: end, end, standsOut: false } : undefined;
}

function headUnderTitle(lines: Lines): Head | undefined {
  const rows = rowsToJudge(lines);
  const title = countTitleRows(rows);
  const below = headerUnderOddRows(lines, title);
  if (below) return below;
  const first = rows.findIndex((row, at) => at >= title && countFilled(row) > 0);
  const top = firstWideRow(lines, title);
  const head = top === undefined ? undefined : headAt(lines, top);
  if (head && (head.start <= first || isUnderTitle(lines, rows.slice(first, head.start), head))) {
    return title > 0 ? withUpperRows(lines, head) : head;
  }
  for (const [line, at] of lines.filled(title)) {
    if (!startsNote(line.lead) || line.filled > 1) return headOfColumn(lines, at);
  }
  return undefined;
}

function rowsToJudge(lines: Lines): Row[] {
  const rows: Row[] = [];
  while (!startsPlainly(rows)) {
    const line = lines.at(rows.length);
    if (!line) break;
    rows.push(line.cells);
  }
  return rows;
}

function firstWideRow(lines: Lines, from: number): number | undefined {
  const isList = lines.at(from)!.cells.length === 1;
  for (const [line, at] of lines.filled(from)) {
    if (line.filled > 1) return at;
    if (isList && at >= from + FEW_ROWS) break;
  }
  return undefined;
}

/** Lone cells above a header are a title, unless they are a table of one column themselves. */
function isUnderTitle(lines: Lines, above: readonly Row[], head: Head): boolean {
  if (holdsTable(above)) return false;
  if (head.standsOut) return true;
  const [last, names, record] = [-1, 0, 1].map((offset) => lines.at(head.start + offset));
  if (last!.filled === 0) return record?.filled === names!.filled;
  // A spreadsheet pads a title to the table's width.
  const isPadded = above.length <= 2 && last!.cells.length === names!.cells.length;
  const isHeader = head.end > head.start && names!.filled > 2 &&
    namesEveryColumn(names!, names!.extent);
  return isPadded && isHeader && (record?.filled ?? 0) > 1;
}

/** The upper rows of a header are sparse, and may have been counted as a title. */
function withUpperRows(lines: Lines, head: Head): Head {
  let top = head.start;
  for (let at = top - 1; at >= 0; at--) {
    const line = lines.at(at)!;
    if (line.filled === 1 && line.first === 0) break;
    if (line.filled > 1) top = at;
  }
  const longer = top < head.start && head.standsOut ? headAt(lines, top) : head;
  return longer.end >= head.end && longer.standsOut ? longer : head;
}

function headOfColumn(lines: Lines, start: number): Head {
  const rows: Row[] = [];
  for (const [line] of lines.filled(start)) {
    rows.push(line.cells);
    if (rows.length > HEADER_SAMPLE) break;
  }
  const end = start + Number(hasHeader(rows));
  return { start, end, standsOut: standsOut(rows[0]!, rows.slice(1)) };
}

/**
 * For a weather station's `7031,Sand Point,AK,55.3` above `Date,Time,GHI,DNI,DHI`: a few rows that
 * are no table themselves, and unlike the records under a complete header.
 */
function headerUnderOddRows(lines: Lines, from: number): Head | undefined {
  const above: Line[] = [];
  for (const [line, at] of lines.filled(from)) {
    const least = at > 0 && lines.at(at - 1)!.filled === 0 ? 2 : 3;
    const isNames = line.filled >= least && line.first === 0 && !line.kinds.some(isValue) &&
      namesEveryColumn(line, line.extent);
    if (isNames && above.some((row) => row.filled > 1) && isTitleOf(above, lines, at)) {
      return headAt(lines, at);
    }
    above.push(line);
    if (above.length > MOST_ODD_ROWS) break;
  }
  return undefined;
}

function isTitleOf(above: readonly Line[], lines: Lines, at: number): boolean {
  const head = headAt(lines, at);
  const { extent } = lines.at(at)!;
  const records = rowsWithValues(lines, head.end);
  if (head.start !== at || !head.standsOut) return false;
  if (records.length < above.length || records[0]!.cells.length < extent) return false;
  const columns = new ValueColumns(records);
  const isApart = lines.at(at - 1)!.filled === 0;
  function isOdd(row: Line): boolean {
    if (row.first > 0) return false;
    if (row.filled < row.extent && !isApart) return false;
    // Words alone, or years, may be the upper row of a header.
    if (row.count((kind) => kind === "period") > 1) return false;
    if (row.extent !== extent) return isApart || row.filled === 1 || /\d/.test(row.cells.join());
    if (!row.kinds.includes("number")) return false;
    const lacksValues = 2 * columns.values(row) < columns.count;
    return lacksValues || (isApart && above.length === 1);
  }
  return above.every(isOdd) && !holdsTable(above.map(({ cells }) => cells));
}

/** The same rows, less the first columns if a sheet has left those empty only to look better. */
function withoutMargin(lines: Lines): Lines {
  const margin = marginOf(lines);
  if (margin === 0) return lines;
  const narrowed: Line[] = [];

  function at(index: number): Line | undefined {
    const line = lines.at(index);
    if (!line || line.cells.length <= margin) return line;
    return narrowed[index] ??= new Line(line.cells.slice(margin));
  }

  return {
    at,
    *filled(from) {
      for (const [, index] of lines.filled(from)) yield [at(index)!, index];
    },
  };
}

function marginOf(lines: Lines): number {
  let margin = Infinity;
  for (const [line, at] of lines.filled(0)) {
    margin = Math.min(margin, line.first);
    if (margin === 0 || at >= FEW_ROWS) break;
  }
  return margin === Infinity ? 0 : margin;
}
