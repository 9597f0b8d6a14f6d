import { countFilled, isBlank, kindOf, mostCommon, startsNote } from "./_cell_kinds.ts";
import { couldBeNames, mayBeHeader, standsOut } from "./_header.ts";

type Row = readonly string[];

/**
 * How many rows precede the table: titles, notes and the blank rows among them. Data must never be
 * taken for a title, so rows are skipped only if they are unlike the table and something more
 * speaks for it: a header below them, or a blank row between. `mayHaveHeader` allows the first.
 */
export function countTitleRows(rows: readonly Row[], mayHaveHeader = true): number {
  const table = findTable(rows);
  if (!table) return 0;
  const { start, width } = table;
  const titles = rows.slice(0, start).filter((row) => countFilled(row) > 0);
  if (titles.length === 0) return 0;
  if (titles.every((row) => isNote(row) && row.length !== width)) return start;

  const above = rows[start - 1]!;
  const isSetApart = countFilled(above) === 0;
  const areCaptions = titles.every((row) => countFilled(row) === 1 && isLabel(row));
  if (isSetApart && areCaptions) return start;
  if (!mayHaveHeader || holdsTable(titles)) return 0;
  // Several names in a row of the table's width may be the upper half of its header.
  if (above.length === width && countFilled(above) > 2) return 0;
  const [header, ...body] = rows.slice(start);
  if (standsOut(header!, body)) return isSetApart || isLabel(titles[0]!) ? start : 0;

  // In a table of words, nothing shows that the header is one.
  if (!mayBeHeader(header!, body) || body.length === 0) return 0;
  if (isSetApart) return titles.every((row) => countFilled(row) < width) ? start : 0;
  const hasSuchRows = body.some((row) => countFilled(row) === 1);
  return areCaptions && !hasSuchRows && (width > 2 || above.length === 1) ? start : 0;
}

/** The first row that is as wide and about as full as most. */
function findTable(rows: readonly Row[]): { start: number; width: number } | undefined {
  const body = rows.filter((row) => countFilled(row) > 1 && !isNote(row));
  if (body.length === 0) return undefined;
  const width = tableWidth(body);
  const usual = mostCommon(body.filter((row) => row.length === width).map(countFilled))!;
  const isFull = (row: Row) => countFilled(row) > Math.max(1, usual / 2);
  const start = rows.indexOf(body.find((row) => row.length === width && isFull(row))!);
  // A header may lack a name or have one to spare, and may itself start with `#`.
  const above = rows[start - 1];
  const isHeader = above && Math.abs(above.length - width) <= 1 && isFull(above) &&
    couldBeNames(above) && !standsOut(rows[start]!, rows.slice(start + 1));
  return { start: isHeader ? start - 1 : start, width };
}

/** The usual width, unless a wider table follows what is then a long list of settings. */
function tableWidth(rows: readonly Row[]): number {
  const last = rows.at(-1)!.length;
  const usual = mostCommon(rows.map((row) => row.length))!;
  const tail = rows.slice(rows.findIndex((row) => row.length === last));
  const isTable = last > usual + 1 && tail.length > 1 && tail.every((row) => row.length === last);
  return isTable && couldBeNames(tail[0]!) ? last : usual;
}

/** Whether the rows above a table are another table, with a header of its own. */
function holdsTable(titles: readonly Row[]): boolean {
  const rows = titles.filter((row) => countFilled(row) > 1 && !isNote(row));
  return rows.length > 2 && rows.every((row) => row.length === rows[0]!.length) &&
    standsOut(rows[0]!, rows.slice(1));
}

function isNote(row: Row): boolean {
  return startsNote(row[0]!);
}

/** A row that starts with a number or a date may be a short row of data. */
function isLabel(row: Row): boolean {
  return kindOf(row.find((cell) => !isBlank(cell))!) === "word";
}
