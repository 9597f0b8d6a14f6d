import { countFilled, isBlank, kindOf } from "../cells/kinds.ts";
import { startsNote } from "../cells/notes.ts";
import { mostCommon } from "../values/most_common.ts";
import { couldBeNames, mayBeHeader, standsOut } from "./header.ts";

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
  if (holdsTable(rows.slice(0, start))) return 0;

  const above = rows[start - 1]!;
  const isSetApart = countFilled(above) === 0;
  const areCaptions = titles.every((row) => countFilled(row) === 1 && isLabel(row));
  if (isSetApart && areCaptions) return start;
  if (!mayHaveHeader) return 0;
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

/** Whether the rows above a table hold another one, which must not pass for a title. */
function holdsTable(above: readonly Row[]): boolean {
  return runsOfEqualWidth(above).some((rows) => isHeadedTable(rows) || isLongList(rows));
}

/** Neighbouring rows that end in the same column. Blank rows and notes part them. */
function runsOfEqualWidth(rows: readonly Row[]): Row[][] {
  const runs: Row[][] = [];
  let width = 0;
  for (const padded of rows) {
    const row = padded.slice(0, padded.findLastIndex((cell) => !isBlank(cell)) + 1);
    // A row of the run may leave its last cells empty.
    const continues = row.length === width || row.length > 1 && row.length < width &&
        padded.length >= width && runs.at(-1)!.length > 1;
    if (row.length === 0 || isNote(row)) width = 0;
    else if (continues) runs.at(-1)!.push(row);
    else runs.push([row]), width = row.length;
  }
  return runs;
}

/** Names above values, such as `town,people` and two towns with their numbers. */
function isHeadedTable([names, ...body]: readonly Row[]): boolean {
  return body.length > 1 && standsOut(names!, body);
}

/** The most rows of a title whose cells are all alike. A list of settings may be longer. */
const MOST_ALIKE = 5;
const MOST_CAPTIONS = 11;

/** Many rows whose columns each hold one kind of value, with or without names above them. */
function isLongList([first, ...body]: readonly Row[]): boolean {
  if (body.length < (first!.length > 1 ? MOST_ALIKE : MOST_CAPTIONS)) return false;
  const columns = first!.map((_, at) =>
    body.map((row) => row[at] ?? "").filter((c) => !isBlank(c))
  );
  const isUniform = (cells: Row) => {
    const kinds = cells.map(kindOf);
    const usual = mostCommon(kinds);
    return kinds.filter((kind) => kind === usual).length >= 0.9 * kinds.length;
  };
  return !areSettings(first!, columns) && (columns.length > 2 || columns.every(isUniform));
}

/** Lines such as `Gain: 4` or `Gain=,4`, prose, or numbered keys with no header: `Channel 1,on`. */
function areSettings(first: Row, [keys = [], values]: readonly Row[]): boolean {
  const isKey = (cell: string) => /[:=]/.test(cell) && kindOf(cell) === "word";
  const isProse = (cell: string) => values === undefined && cell.split(" ").length > 4;
  if (keys.filter((key) => isKey(key) || isProse(key)).length > keys.length / 2) return true;
  const stem = (key: string) => key.replace(/\d+/g, "");
  return values !== undefined && first.length === 2 && kindOf(first[0]!) === "word" &&
    keys.every((key) => stem(key) === stem(first[0]!)) && new Set(values).size < values.length / 2;
}

function isNote(row: Row): boolean {
  return startsNote(row[0]!);
}

/** A row that starts with a number or a date may be a short row of data. */
function isLabel(row: Row): boolean {
  return kindOf(row.find((cell) => !isBlank(cell))!) === "word";
}
