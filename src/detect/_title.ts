import { countFilled, isBlank, kindOf, mostCommon } from "./_cell_kinds.ts";
import { contrast, couldBeNames, HEADER_SAMPLE } from "./_header.ts";

type Row = readonly string[];

/**
 * How many rows precede the table: titles, notes and the blank rows among them. Data must never be
 * taken for a title, so rows are skipped only if they are unlike the table and a header follows.
 */
export function countTitleRows(rows: readonly Row[]): number {
  const filled = rows.map(countFilled);
  const isNote = (at: number) => rows[at]![0]!.startsWith("#");
  const body = [...rows.keys()].filter((at) => filled[at]! > 1 && !isNote(at));
  if (body.length === 0) return 0;
  const width = tableWidth(body.map((at) => rows[at]!));
  const usual = mostCommon(
    body.filter((at) => rows[at]!.length === width).map((at) => filled[at]!),
  )!;
  const isFull = (at: number) => filled[at]! > 1 && 2 * filled[at]! > usual;

  let start = body.find((at) => rows[at]!.length === width && isFull(at))!;
  const below = (at: number) => rows.slice(at + 1, at + 1 + HEADER_SAMPLE);
  const standsOut = (at: number) => couldBeNames(rows[at]!) && contrast(rows[at]!, below(at)) > 0;
  // A header may lack a name or have one to spare, and may itself start with `#`.
  const above = start - 1;
  const isNear = above >= 0 && Math.abs(rows[above]!.length - width) <= 1 && isFull(above);
  if (isNear && !standsOut(start) && couldBeNames(rows[above]!)) start = above;

  const titles = [...rows.keys()].slice(0, start).filter((at) => filled[at]! > 0);
  if (titles.length === 0) return 0;
  if (titles.every(isNote) && titles.every((at) => !isFull(at) || rows[at]!.length !== width)) {
    return start;
  }
  // A line that starts with a value, such as a number or a date, may be a short row of data.
  const isSetApart = filled[start - 1] === 0;
  // Several names in a row of the table's width may be the upper half of its header.
  if (!isSetApart && rows[start - 1]!.length === width && filled[start - 1]! > 2) return 0;
  const isLabel = (at: number) => kindOf(rows[at]!.find((cell) => !isBlank(cell))!) === "word";
  if (standsOut(start)) return isSetApart || isLabel(titles[0]!) ? start : 0;

  const header = rows[start]!;
  if (!couldBeNames(header) || contrast(header, below(start)) < 0 || body.length < 2) return 0;
  const areCaptions = titles.every((at) => filled[at] === 1 && isLabel(at));
  const hasSuchRows = filled.slice(start).includes(1);
  const isPadded = rows[titles.at(-1)!]!.length === width;
  return isSetApart || areCaptions && !hasSuchRows && (width > 2 || !isPadded) ? start : 0;
}

/** The width that covers the most cells, so that a long list of `key,value` lines does not win. */
function tableWidth(rows: readonly Row[]): number {
  const last = rows.at(-1)!.length;
  const common = mostCommon(rows.map((row) => row.length))!;
  const lastStarts = rows.findIndex((row) => row.length === last);
  const tail = rows.slice(lastStarts);
  const isTable = last > common + 1 && tail.length > 1 && tail.every((row) => row.length === last);
  return isTable && couldBeNames(tail[0]!) ? last : common;
}
