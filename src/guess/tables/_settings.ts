// A list of keys and values above a table, as statements and instruments write one.
import { countFilled, extentOf, type Row } from "../../core/cells/filled.ts";
import { couldBeNames, mayBeHeader, standsOut } from "../../core/cells/header.ts";
import { broadKindOf } from "../../core/cells/kinds.ts";
import { sameItems } from "../../stream/helpers/strings.ts";
import { withoutDigits } from "./_line.ts";

/** A key and its value. */
const PAIR = 2;
/** A list this short is settings if its first key is marked as one. */
const FEW_SETTINGS = 8;
/** One odd cell does not make a column mixed, as it may be a record's `absent`. */
const LEAST_OF_A_KIND = 2;
/** ValueRows whose lengths differ by this much are hardly of one quantity. */
const UNEVEN_LENGTH = 4;

/**
 * The header of a wider table that follows such a list. Counting rows does not find it where the
 * list is the longer of the two, or where a spreadsheet has padded both to one width.
 */
export function headerUnderSettings(rows: readonly Row[]): number | undefined {
  const pairs = headerOfPairs(rows);
  if (pairs !== undefined) return pairs;
  const start = rows.findIndex((row) => countFilled(row) > PAIR && couldBeNames(row));
  if (start <= 0) return undefined;
  const [header, ...body] = rows.slice(start) as [Row, ...Row[]];
  const list = rows.slice(0, start).filter((row) => countFilled(row) > 1);
  if (followsMarkedList(header, list) && mayBeHeader(header, body)) return start;
  const isApart = countFilled(rows[start - 1]!) < PAIR;
  if (!isApart || !isList(list)) return undefined;
  const areHalfMarked = 2 * list.filter(hasMark).length >= list.length;
  const areSettings = areHalfMarked || isMixed(list) || isMarkedList(list);
  const headsRecords = countFilled(body[0] ?? []) > PAIR && standsOut(header, body);
  return areSettings && headsRecords ? start : undefined;
}

/** For `name,qty` under `Depot:,North` and a blank row. Only the marks tell the list from the table. */
function headerOfPairs(rows: readonly Row[]): number | undefined {
  const start = rows.findIndex((row) => countFilled(row) > 1 && !hasMark(row));
  if (start < 2 || countFilled(rows[start - 1]!) > 0 || extentOf(rows[start]!) > PAIR) return;
  const list = rows.slice(0, start).filter((row) => countFilled(row) > 1);
  const body = rows.slice(start + 1, start + 1 + FEW_SETTINGS);
  const pairs = body.filter((row) => extentOf(row) === PAIR && !sameItems(row, rows[start]));
  const headsRecords = pairs.length > 1 && body.every((row) => extentOf(row) <= PAIR + 1) &&
    !body.some(hasMark) && standsOut(rows[start]!, pairs);
  return isMarkedList(list) && headsRecords ? start : undefined;
}

/** For names under `Account:,42`. Such keys are proof enough, even if no records follow. */
export function followsMarkedList(row: Row, above: readonly Row[]): boolean {
  return isMarkedList(above.filter((row) => countFilled(row) > 1)) &&
    countFilled(row) > PAIR && couldBeNames(row) && !hasMark(row);
}

/** For `Holder:,Ash` above `Opening:,100`, which would else pass for a name above its values. */
export function isMarkedList(rows: readonly Row[]): boolean {
  if (!isList(rows) || !hasMark(rows[0]!)) return false;
  const areMostMarked = 3 * rows.filter(hasMark).length >= 2 * rows.length;
  const areFewPairs = rows.length <= FEW_SETTINGS && rows.every((row) => extentOf(row) <= PAIR);
  return areMostMarked || areFewPairs;
}

/** What statements and instruments say of themselves, in the usual languages. */
const DETAIL =
  /account|holder|owner|customer|client|branch|\bbank\b|iban|\bbic\b|sort code|currency|period|balance|number|serial|version|model|device|operator|created|exported|generated|konto|inhaber|kunde|\bblz\b|zeitraum|währung|saldo|nummer|compte|titulaire|solde|devise|numéro|cuenta|conta\b|conto\b|titular|rekening|\b(?:no|nr|id)\b/i;

/** For `Holder,Ash` above `Branch,1000` and `Account,1111`, which is no name above its values. */
export function isListOfDetails(rows: readonly Row[]): boolean {
  const details = rows.filter(([key]) => DETAIL.test(key!));
  return isList(rows) && details.length > 1 && 2 * details.length >= rows.length &&
    new Set(details.map(([key]) => withoutDigits(key!))).size === details.length;
}

/**
 * Whether a few pairs are unlike a table, which says one thing of each row under a plain name. That
 * is weak evidence, and counts only above a table that is wider and much longer.
 */
export function areUnevenPairs(rows: readonly Row[]): boolean {
  if (rows.length > FEW_SETTINGS || !isList(rows)) return false;
  const [name = "", ...values] = rows.map((row) => row[1]?.trim() ?? "");
  const lengths = values.map(({ length }) => length);
  const isSomebody = /\d|\b[A-Z]\. |^[A-Z][a-z]+ [A-Z][a-z]+$/.test(name);
  return isSomebody || Math.max(...lengths) >= Math.min(...lengths) + UNEVEN_LENGTH;
}

/** Most rows are pairs. A few may have more, as `Balance,310,EUR` has. */
function isList(rows: readonly Row[]): boolean {
  return rows.every(([key]) => broadKindOf(key!) === "word") &&
    2 * rows.filter((row) => extentOf(row) === PAIR).length > rows.length;
}

/** For `Depot:,North`, whose key says that it is one. */
export function hasMark([key]: Row): boolean {
  return /[:：=]\s*$/.test(key!);
}

/** For `Length,2500`, `Source,CH1` and more of each. Against a table, whose first row is its names. */
export function isMixed([_names, ...rows]: readonly Row[]): boolean {
  const kinds = [...new Set(rows.map((row) => row[1]!))].map(broadKindOf);
  const words = kinds.filter((kind) => kind === "word");
  const values = kinds.filter((kind) => kind === "number" || kind === "time");
  return Math.min(words.length, values.length) >= LEAST_OF_A_KIND;
}
