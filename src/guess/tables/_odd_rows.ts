// The rows below a header. One that fits its columns is a record. The model is asked only about a run
// of odd rows that ends the table, or that may hold the header of another.
import { isValue } from "../../core/cells/kinds.ts";
import { type Body, kindsOfColumns, SAMPLE_ROWS } from "./_body.ts";
import { bareName, isMeasured, type Line } from "./_line.ts";
import { filledFrom, type Lines } from "./_look_ahead.ts";
import { hasSummaryWord, hasWord, STATISTIC } from "./_summaries.ts";
import { readEnd, rulingInside, type Step } from "./_table_end.ts";
import type { Head } from "./roles.ts";
import { hasNoteMark, isHeading } from "./words.ts";

/** The rows under a possible header that show what it heads. */
const ROWS_BELOW = 6;

/** Labels the rows up to the next sure record, or up to the next header. */
export function nextStep(lines: Lines, body: Body): Step {
  const run: Line[] = [];
  let isApart = false;
  /** How many rows of several cells have followed a possible header, if there has been one. */
  let headed = -1;
  for (let line = lines.at(0); line && headed < SAMPLE_ROWS; line = lines.at(run.length)) {
    const again = line.filled > 0 && headerAgain(lines, run.length, body);
    if (again) return readEnd(lines, body, { rows: run, again, mayHoldHeader: false });
    if (run.length === 0 && isBareRecord(line, body)) return { rulings: [{ role: "data" }] };
    if (mayStartTable(lines, run.length, body, isApart)) headed = 0;
    else if (isRecord(line, body, run.length > 0)) {
      run.push(line);
      if (headed >= 0) {
        return readEnd(lines, body, { rows: run, goesOn: true, mayHoldHeader: true });
      }
      return { rulings: run.map((row) => rulingInside(row, body)) };
    } else if (headed >= 0 && line.filled > 1) headed++;
    // A title may stand between a break and a header.
    isApart = line.filled < 2 || (isApart && line.filled < body.width);
    run.push(line);
  }
  return readEnd(lines, body, { rows: run, mayHoldHeader: headed >= 0 });
}

/** Once a table has had a record without values, the next is no news. */
function isBareRecord(line: Line, body: Body): boolean {
  return body.hasBareRows && body.isBare(line) && !hasSummaryWord(line);
}

/** Whether a row surely is one. Behind odd rows, it must have most of the usual values. */
function isRecord(line: Line, body: Body, followsOddRow: boolean): boolean {
  const { width, usualValues, filled } = body;
  if (line.quoting.isBroken) return true;
  if (line.filled < (width > 1 ? 2 : 1)) return false;
  const mayBeTotal = hasSummaryWord(line) || (line.first > 0 && filled.includes(0));
  const isCutShort = line.cells.length < width && !filled.every((column) => line.has(column));
  if (mayBeTotal || isCutShort) return false;
  if (followsOddRow && (hasWord(line, STATISTIC) || body.isMisplaced(line))) return false;
  if (usualValues === 0) return !hasNoteMark(line.lead) || line.filled > 2;
  return 2 * body.countValues(line) > (followsOddRow ? usualValues : 0);
}

/** The header on a new page, or in a file that was joined on. An upload may reorder its names. */
function headerAgain(lines: Lines, start: number, body: Body): Head | undefined {
  const { header, expected } = body;
  const line = lines.at(start)!;
  const headTo = (end: number) => ({ start, end, recordsEnd: endOfPage(lines, end) });
  if (!header[0] || body.hasRowsLikeHeader || body.rows === 0) return undefined;
  if (!line.repeats(header[0])) {
    const hasNames = expected && body.countValues(line) === 0 &&
      expected.countNames(line.cells) > 1;
    return hasNames ? headTo(start + 1) : undefined;
  }
  // In a list of words, the name may just be one of them.
  if (body.width === 1 && !body.kinds[0] && !line.startsFile) return undefined;
  const rows = filledFrom(lines, start, header.length);
  const differs = rows.findIndex((at, index) => !lines.at(at)!.repeats(header[index]!));
  // The rule above a header may also close its table.
  if (line.isDrawn && (differs > 0 || rows.length < header.length)) return undefined;
  return headTo(rows.at(differs < 0 ? -1 : differs - 1)! + 1);
}

/** Where a page's first records end: at a break behind them, as another table may follow. */
function endOfPage(lines: Lines, from: number): number {
  const rows = filledFrom(lines, from, SAMPLE_ROWS);
  const last = rows.find((at, index) => rows[index + 1] !== at + 1);
  return last === undefined ? from : last + 1;
}

/**
 * Whether a row shows something that the table cannot explain: it is like a header, and the rows
 * below it have another width or other kinds of column. Behind a break, several names are enough.
 */
function mayStartTable(lines: Lines, at: number, body: Body, isApart: boolean): boolean {
  const { expected, names, width } = body;
  const line = lines.at(at)!;
  if (line.filled < 2 || body.rows === 0 || line.quoting.isBroken) return false;
  const hasOtherWidth = line.cells.length !== width;
  const followsBreak = isApart || line.startsFile;
  const mayBeRecord = body.usualValues === 0 || line.kinds.some(isValue);
  if (mayBeRecord && !followsBreak && !hasOtherWidth) return false;
  if (2 * line.count(isMeasured) >= line.filled) return false;

  const hasValue = line.count((kind, at) => isMeasured(kind) && body.kinds[at] !== undefined) > 0;
  if (hasValue && !hasOtherWidth) return false;

  const below = filledFrom(lines, at + 1, ROWS_BELOW).map((at) => lines.at(at)!);
  const fits = expected?.testFor(names, names.length || width);
  if (fits && (!isApart || [line, ...below].some(({ cells }) => fits(cells)))) return false;
  if (below.length === 0) return false;
  if (hasOtherWidth && below.slice(0, 3).every(({ cells }) => cells.length !== width)) return true;
  if (hasValue) return false;
  if (below.length > 1 && hasNewColumn(below, body)) return true;

  const overValues = line.count((kind, at) =>
    /word|period/.test(kind) && body.kinds[at] !== undefined && kind !== body.kinds[at]
  );
  const known = line.cells.filter((cell) => isHeading(cell) || names.includes(bareName(cell)));
  return followsBreak && overValues + known.length + Number(line.startsFile) > 1;
}

/** Whether rows have numbers or dates in a column where the records have always had something else. */
function hasNewColumn(rows: readonly Line[], { sample, filled }: Body): boolean {
  return kindsOfColumns(rows).some((kind, at) => {
    const isAlike = ({ kinds }: Line) =>
      isValue(kinds[at]) && (kinds[at] === "time") === (kind === "time");
    return kind !== undefined && filled.includes(at) && !sample.some(isAlike);
  });
}
