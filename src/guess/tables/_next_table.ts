// Whether a row in or below one table is the header of another.
import { isBlank } from "../../core/cells/filled.ts";
import { couldBeNames } from "../../core/cells/header.ts";
import { times } from "../../stream/helpers/numbers.ts";
import type { Body } from "./_body.ts";
import { rowsWithValues, ValueColumns } from "./_columns.ts";
import { type Head, headAt } from "./_head.ts";
import { isUnderline, namesEveryColumn } from "./_header_rows.ts";
import { bareName, type Line } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";
import { startsLikeNote } from "./_note_start.ts";
import { isProse } from "./_notes.ts";

/** Rows that a table of words must have under its header to be told from notes. */
const LEAST_ROWS_OF_WORDS = 2;

/** What lies between a row and the last record. A lone cell may be a title, or a sparse record. */
export type Break = "none" | "lone cell" | "clear";

export function nextHead(lines: Lines, at: number, body: Body, above: Break): Head | undefined {
  const line = lines.at(at)!;
  if (repeatsHeader(lines, at, body)) return headLike(lines, at, body.header);
  if (line.filled < 2 || body.columns.values(line) > 0 || isProse(line, body)) return undefined;
  if (body.mayBeFaulty && above !== "clear" || isUnderline(line)) return undefined;
  const hasOtherWidth = line.cells.length !== body.width;
  const isApart = above !== "none";
  const isNoticeable = isApart || hasOtherWidth || body.columns.names(line) > 1 || startsFile(line);
  if (!isNoticeable || line.kinds.includes("number") && !line.kinds.includes("word")) return;

  const head = headAt(lines, at);
  const header = times(head.end - at, (row) => lines.at(at + row)!);
  if (!header.some((row) => row.filled > 1 && couldBeNames(row.cells))) return undefined;
  if (!hasOtherWidth && !startsFile(line) && mayBeRecords(header, above)) return undefined;
  if (!head.standsOut) return isApart && isTableOfWords(lines, at, body) ? head : undefined;
  if (header.every((row) => row.filled < 2 || startsLikeNote(row.lead))) return undefined;
  const breaksColumns = body.columns.count === 0 ||
    header.some((row) => body.columns.names(row) > 0);
  const isNew = isApart && breaksColumns || startsFile(line) || sharesNames(line, body) ||
    headsOtherShape(lines, line, head, body);
  return isNew ? head : undefined;
}

/** Whether the rows under a header have another width, or their values in other columns. */
function headsOtherShape(lines: Lines, names: Line, head: Head, body: Body): boolean {
  const { length } = names.cells;
  if (length !== body.width && lines.at(head.end)?.cells.length === length) return true;
  const below = new ValueColumns(rowsWithValues(lines, head.end));
  return below.kinds.some((kind, column) => !kind !== !body.columns.kinds[column]) &&
    namesEveryColumn(names, below.kinds.length) && below.names(names) > 1;
}

/** Against sparse records, and `Ash,1900`: amounts look like years too often to start a table. */
function mayBeRecords(header: readonly Line[], above: Break): boolean {
  const years = Math.max(...header.map((row) => row.count((kind) => kind === "period")));
  if (above === "clear") return years === 1 && header.every((row) => row.first === 0);
  return years > 0 || header[0]!.first === 0 && !header.some((row) => row.filled === row.extent);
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
  return line.filled > 1 || line.first > 0 || line.cells.length === 1 && columns.count > 0 ||
    startsFile(line);
}

function headLike(lines: Lines, start: number, header: readonly Line[]): Head {
  let end = start;
  let count = 0;
  for (const [line, at] of lines.filled(start)) {
    if (!line.repeats(header[count]!)) break;
    end = at + 1;
    if (++count === header.length) return { start, end, standsOut: true };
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
  const isUnlike = names.cells.length !== body.width ||
    body.usualValues > 0 && body.columns.names(names) > 0;
  if (!isUnlike || names.filled < names.extent || startsLikeNote(names.lead)) return false;
  const belongs = (row: Line | undefined) =>
    row && row.filled > 1 && row.cells.length === names.cells.length &&
    row.extent <= names.extent && body.columns.values(row) === 0;
  return times(LEAST_ROWS_OF_WORDS, (row) => lines.at(at + 1 + row))
    .every(belongs);
}
