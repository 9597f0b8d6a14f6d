import { countFilled, isBlank, type Row } from "../../core/cells/filled.ts";
import { couldBeNames, mayBeHeader, standsOut } from "../../core/cells/header.ts";
import { broadKindOf } from "../../core/cells/kinds.ts";
import { startsNote } from "../../core/cells/notes.ts";
import { FEW_ROWS } from "../../core/rows/widths.ts";
import { mostCommon } from "../../stream/helpers/most_common.ts";
import { holdsTable } from "./_first_table.ts";
import { followsMarkedList, headerUnderSettings } from "./_settings.ts";

/** The rows above where a table seems to start, and that table. */
interface Page {
  readonly width: number;
  /** All the rows above, and those of them that hold anything. */
  readonly above: readonly Row[];
  readonly titles: readonly Row[];
  readonly header: Row;
  readonly body: readonly Row[];
}

/**
 * How many rows precede the table: titles, notes and the blank rows among them. Data must never be
 * taken for a title, so rows are skipped only if they are unlike the table and something more
 * speaks for it: a header below them, or a blank row between. `mayHaveHeader` allows the first.
 */
export function countTitleRows(rows: readonly Row[], mayHaveHeader = true): number {
  const isPlain = rows.every((row) => row.length === rows[0]!.length) &&
    rows[0]?.every(startsLikeName);
  const table = isPlain ? undefined : findTable(rows);
  if (!table) return 0;
  const { start, width } = table;
  const above = rows.slice(0, start);
  const titles = above.filter((row) => countFilled(row) > 0);
  const page = { width, above, titles, header: rows[start]!, body: rows.slice(start + 1) };
  return titles.length > 0 && isTitle(page, mayHaveHeader) ? start : 0;
}

/** A full row of these, above rows of its width, is no title. */
export function startsLikeName(cell: string): boolean {
  return /^[a-z\xc0-\ufefe]/i.test(cell);
}

/** Whether the first `count` rows are so alike that they have no title, whatever follows them. */
export function startsPlainly(rows: readonly Row[], count = FEW_ROWS): boolean {
  if (rows.length !== count) return false;
  const { length } = rows[0]!;
  return 2 * countFilled(rows[0]!) > length &&
    rows.every((row) => row.length === length && !isNote(row));
}

function isTitle(page: Page, mayHaveHeader: boolean): boolean {
  if (isBlockOfNotes(page)) return true;
  if (holdsTable(page.above)) return false;
  if (isSetApart(page) && areCaptions(page)) return true;
  if (mayHaveHeader && followsMarkedList(page.header, page.titles)) return true;
  if (!mayHaveHeader || mayBeUpperHalfOfHeader(page)) return false;
  if (standsOut(page.header, page.body)) return isSetApart(page) || isLabel(page.titles[0]!);
  return isAboveTableOfWords(page);
}

/** For lines such as `# exported 2024-03-25` above a table of another width. */
function isBlockOfNotes({ titles, width }: Page): boolean {
  return titles.every((row) => isNote(row) && row.length !== width);
}

/** For a report with a blank row between its title and its table. */
function isSetApart({ above }: Page): boolean {
  return countFilled(above.at(-1)!) === 0;
}

/** For `Open orders` and `North depot`, each alone in its row. */
function areCaptions({ titles }: Page): boolean {
  return titles.every((row) => countFilled(row) === 1 && isLabel(row));
}

/** Against `site,north,,south,` above `,min,max,min,max`. */
function mayBeUpperHalfOfHeader({ above, width }: Page): boolean {
  const last = above.at(-1)!;
  return last.length === width && countFilled(last) > 2;
}

/** For `Members` above `name,town` and `Ash,Alder`, where nothing shows that the header is one. */
function isAboveTableOfWords(page: Page): boolean {
  const { above, titles, width, header, body } = page;
  if (!mayBeHeader(header, body) || body.length === 0) return false;
  if (isSetApart(page)) return titles.every((row) => countFilled(row) < width);
  const hasSuchRows = body.some((row) => countFilled(row) === 1);
  const isUnlikeRows = width > 2 || above.at(-1)!.length === 1;
  return areCaptions(page) && !hasSuchRows && isUnlikeRows;
}

/** A header under settings, or else the first row that is as wide and about as full as most. */
function findTable(rows: readonly Row[]): { start: number; width: number } | undefined {
  const header = headerUnderSettings(rows);
  if (header !== undefined) return { start: header, width: rows[header]!.length };
  const body = rows.filter((row) => countFilled(row) > 1 && !isNote(row));
  if (body.length === 0) return undefined;
  const width = tableWidth(body);
  const usual = mostCommon(body.filter((row) => row.length === width).map(countFilled))!;
  const isFull = (row: Row) => countFilled(row) > Math.max(1, usual / 2);
  const start = rows.indexOf(body.find((row) => row.length === width && isFull(row))!);
  // A header may lack a name or have one to spare, and may itself start with `#`.
  const above = rows[start - 1];
  const isNear = above && Math.abs(above.length - width) <= 1 && isFull(above);
  const isHeader = isNear && couldBeNames(above) && !standsOut(rows[start]!, rows.slice(start + 1));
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

function isNote(row: Row): boolean {
  return startsNote(row[0]!);
}

/** A row that starts with a number or a date may be a short row of data. */
function isLabel(row: Row): boolean {
  return broadKindOf(row.find((cell) => !isBlank(cell))!) === "word";
}
