// A list of keys and values above a table, as statements and instruments write one.
import { countFilled, extentOf, type Row } from "../../core/cells/filled.ts";
import { couldBeNames, mayBeHeader, standsOut } from "../../core/cells/header.ts";
import { broadKindOf } from "../../core/cells/kinds.ts";

/** A key and its value. */
const PAIR = 2;
/** A list this short is settings if its first key is marked as one. */
const FEW_SETTINGS = 8;
/** One odd cell does not make a column mixed, as it may be a record's `absent`. */
const LEAST_OF_A_KIND = 2;

/**
 * The header of a wider table that follows such a list. Counting rows does not find it where the
 * list is the longer of the two, or where a spreadsheet has padded both to one width.
 */
export function headerUnderSettings(rows: readonly Row[]): number | undefined {
  const start = rows.findIndex((row) => countFilled(row) > PAIR && couldBeNames(row));
  if (start <= 0) return undefined;
  const [header, ...body] = rows.slice(start) as [Row, ...Row[]];
  const list = rows.slice(0, start).filter((row) => countFilled(row) > 1);
  if (followsMarkedList(header, list) && mayBeHeader(header, body)) return start;
  const isApart = countFilled(rows[start - 1]!) < PAIR;
  const areSettings = isList(list) &&
    (2 * list.filter(hasMark).length >= list.length || isMixed(list) || isMarkedList(list));
  const headsRecords = countFilled(body[0] ?? []) > PAIR && standsOut(header, body);
  return isApart && areSettings && headsRecords ? start : undefined;
}

/** For names under `Account:,42`. Such keys are proof enough, even if no records follow. */
export function followsMarkedList(row: Row, above: readonly Row[]): boolean {
  return isMarkedList(above.filter((row) => countFilled(row) > 1)) &&
    countFilled(row) > PAIR && couldBeNames(row) && !hasMark(row);
}

/** For `Holder:,Ash` above `Opening:,100`, which would else pass for a name above its values. */
export function isMarkedList(rows: readonly Row[]): boolean {
  const marked = rows.filter(hasMark).length;
  return isList(rows) && hasMark(rows[0]!) &&
    (3 * marked >= 2 * rows.length ||
      rows.length <= FEW_SETTINGS && !rows.some((row) => extentOf(row) > PAIR));
}

/** Most rows are pairs. A few may have more, as `Balance,310,EUR` has. */
function isList(rows: readonly Row[]): boolean {
  return rows.every(([key]) => broadKindOf(key!) === "word") &&
    2 * rows.filter((row) => extentOf(row) === PAIR).length > rows.length;
}

function hasMark([key]: Row): boolean {
  return /[:：=]\s*$/.test(key!);
}

/** For `Length,2500`, `Source,CH1` and more of each. Against a table, whose first row is its names. */
export function isMixed([_names, ...rows]: readonly Row[]): boolean {
  const kinds = [...new Set(rows.map((row) => row[1]!))].map(broadKindOf);
  const words = kinds.filter((kind) => kind === "word");
  const values = kinds.filter((kind) => kind === "number" || kind === "time");
  return Math.min(words.length, values.length) >= LEAST_OF_A_KIND;
}
