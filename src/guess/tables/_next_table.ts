// Whether a row in or below one table is the header of another.
import { isBlank } from "../../core/cells/filled.ts";
import { couldBeNames } from "../../core/cells/header.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { type Body, sampleOf } from "./_body.ts";
import { rowsWithValues, ValueColumns } from "./_columns.ts";
import { type Head, headAt, linesOf } from "./_head.ts";
import { isUnderline, namesEveryColumn } from "./_header_rows.ts";
import { bareName, type Line } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";
import { startsLikeNote } from "./_note_start.ts";
import { isProse } from "./_notes.ts";
import type { Expected } from "./expected.ts";

/** Rows that a table of words must have under its header to be told from notes. */
const LEAST_ROWS_OF_WORDS = 2;
const MOST_BAD_ROWS = 16;

/** What lies between a row and the last record. A lone cell may be a title, or a sparse record. */
export type Break = "none" | "lone cell" | "clear";

export function nextHead(lines: Lines, at: number, body: Body, above: Break): Head | undefined {
  if (repeatsHeader(lines, at, body)) return headLike(lines, at, body.header);
  const line = lines.at(at)!;
  if (line.filled < 2 || line.quoting.isUnclosed || body.columns.values(line) > 0) return undefined;
  const { expected } = body;
  if (!expected) return guessHead(lines, at, body, above);
  if (expected.countNames(line.cells) > 1) return { start: at, end: at + 1, standsOut: true };
  const head = above === "clear" ? guessHead(lines, at, body, above) : undefined;
  return head && headsOtherRows(lines, head, body, expected) ? head : undefined;
}

/** Against a bad record under a blank row, which looks like a header to the records below it. */
function headsOtherRows(lines: Lines, head: Head, body: Body, expected: Expected): boolean {
  const width = body.names.length || body.width;
  const fits = expected.testFor(body.names, width);
  const rows = sampleOf(lines, head.end);
  if ([...linesOf(lines, head), ...rows].some(({ cells }) => fits(cells))) return false;
  const hasOtherWidth = rows.length > 0 && rows.every(({ cells }) => cells.length !== width);
  if (hasOtherWidth) return lines.at(head.start)!.cells.length !== width;
  return head.standsOut && rows.length > 1;
}

function guessHead(lines: Lines, at: number, body: Body, above: Break): Head | undefined {
  const line = lines.at(at)!;
  if (isProse(line, body) || isUnderline(line) || isCutRecord(line, body)) return undefined;
  const hasOtherWidth = line.cells.length !== body.width;
  const isApart = above !== "none";
  const isNoticeable = isApart || hasOtherWidth || body.columns.names(line) > 1 || startsFile(line);
  const hasOnlyNumbers = line.kinds.includes("number") && !line.kinds.includes("word");
  if (!isNoticeable || hasOnlyNumbers) return undefined;

  const head = headAt(lines, at);
  const header = times(head.end - at, (row) => lines.at(at + row)!);
  if (!header.some((row) => row.filled > 1 && couldBeNames(row.cells))) return undefined;
  if (!hasOtherWidth && !startsFile(line) && mayBeRecords(header, above)) return undefined;
  if (!head.standsOut) return isApart && isTableOfWords(lines, at, body) ? head : undefined;
  if (header.every((row) => row.filled < 2 || startsLikeNote(row.lead))) return undefined;
  if (!hasOtherWidth && isRecordWithWord(lines, line, head, body)) return undefined;
  const breaksColumns = body.columns.count === 0 ||
    header.some((row) => body.columns.names(row) > 0);
  if (isApart && breaksColumns) return head;
  if (startsFile(line) || sharesNames(line, body)) return head;
  if (!headsOtherShape(lines, line, head, body)) return undefined;
  return isApart || !resumesSoon(lines, at, body) ? head : undefined;
}

/**
 * For `Di,free` under a blank row, in a table headed `name,qty` or `Name,Qty`. The same records go
 * on below it, and it is not spelt as the file spells its headings.
 */
function isRecordWithWord(lines: Lines, line: Line, head: Head, body: Body): boolean {
  const { names, columns } = body;
  if (columns.names(line) !== 1 || head.end > head.start + 1 || names.length === 0) return false;
  if (line.cells.some((cell) => names.includes(cell)) || line.filled < line.extent) return false;
  const below = new ValueColumns(rowsWithValues(lines, head.end));
  if (!below.agreeWith(columns)) return false;
  return line.cells.some((cell, at) => caseOf(cell) * caseOf(names[at] ?? "") < 0);
}

/** 1 for a text that starts with a capital, -1 for a small letter, and else 0. */
function caseOf(text: string): number {
  const first = text.trimStart().charAt(0);
  return Number(first !== first.toLowerCase()) - Number(first !== first.toUpperCase());
}

/** For `Elm, Bo,2000` among rows of two cells: a delimiter in its text has cut a record's cell. */
function isCutRecord({ cells }: Line, { width, isPadded }: Body): boolean {
  const pieces = cells.filter((cell, at) => at > 0 && /^ \S/.test(cell)).length;
  return !isPadded && pieces > 0 && cells.length - pieces === width;
}

/** Whether rows of another width are only a few bad records, under which the table goes on. */
function resumesSoon(lines: Lines, at: number, body: Body): boolean {
  const { length } = lines.at(at)!.cells;
  if (length === body.width) return false;
  const next = times(MOST_BAD_ROWS, (row) => lines.at(at + 1 + row))
    .find((row) => row?.cells.length !== length);
  return next?.cells.length === body.width && body.columns.values(next) > 0;
}

/** Whether the rows under a header have another width, or their values in other columns. */
function headsOtherShape(lines: Lines, names: Line, head: Head, body: Body): boolean {
  const { length } = names.cells;
  if (length !== body.width && lines.at(head.end)?.cells.length === length) return true;
  const below = new ValueColumns(rowsWithValues(lines, head.end));
  return !below.agreeWith(body.columns) &&
    namesEveryColumn(names, below.kinds.length) && below.names(names) > 1;
}

/** Against sparse records, and `Ash,1900`: amounts look like years too often to start a table. */
function mayBeRecords(header: readonly Line[], above: Break): boolean {
  const years = Math.max(...header.map((row) => row.count((kind) => kind === "period")));
  if (above === "clear") return years === 1 && header.every((row) => row.first === 0);
  if (years > 0) return true;
  return header[0]!.first === 0 && !header.some((row) => row.filled === row.extent);
}

function startsFile({ cells }: Line): boolean {
  return cells[0]!.startsWith("\ufeff");
}

/** In a single column of words the name may just be one of them, and so may a row of values. */
function repeatsHeader(lines: Lines, at: number, body: Body): boolean {
  const { header: [names, second], columns } = body;
  const line = lines.at(at)!;
  if (!names || body.hasRowsLikeHeader || !line.repeats(names)) return false;
  if (columns.values(line) > columns.names(line)) return false;
  // The rule above a header may also close its table.
  if (isUnderline(line) && !(second && lines.at(at + 1)?.repeats(second))) return false;
  if (lines.at(at + 1)?.repeats(names) && !second?.repeats(names)) return false;
  const headsLoneValues = line.cells.length === 1 && columns.count > 0;
  return line.filled > 1 || line.first > 0 || headsLoneValues || startsFile(line);
}

function headLike(lines: Lines, start: number, header: readonly Line[]): Head {
  let end = start;
  let count = 0;
  for (const [line, at] of lines.filled(start)) {
    if (!line.repeats(header[count]!)) break;
    end = at + 1;
    count++;
    if (count === header.length) return { start, end, standsOut: true };
  }
  const head = headAt(lines, start);
  return head.end >= end ? head : { start, end, standsOut: true };
}

/** For the same export again with a column more or less. */
function sharesNames({ cells, filled }: Line, { header }: Body): boolean {
  const names = new Set(header.flatMap((row) => row.cells.map(bareName)));
  return cells.filter((cell) => !isBlank(cell) && names.has(bareName(cell))).length > filled / 2;
}

/** For a list of contacts under a table of numbers, or under one of another width. */
function isTableOfWords(lines: Lines, at: number, body: Body): boolean {
  const names = lines.at(at)!;
  const hasWordsForValues = body.usualValues > 0 && body.columns.names(names) > 0;
  const isUnlike = names.cells.length !== body.width || hasWordsForValues;
  if (!isUnlike || names.filled < names.extent || startsLikeNote(names.lead)) return false;
  function belongs(row: Line | undefined): boolean {
    if (row?.cells.length !== names.cells.length) return false;
    return row.filled > 1 && row.extent <= names.extent && body.columns.values(row) === 0;
  }
  return times(LEAST_ROWS_OF_WORDS, (row) => lines.at(at + 1 + row)).every(belongs);
}
