// The rows that have settled how a column is read are not sent back, so a note says what they showed:
// `[born date dmy]`, or `[sum number comma in:€]`. Whoever sends the file can write any note. It says no
// more than cells could, and the caller's own types and options outrank it.
import { otherMark } from "../../core/cells/amounts.ts";
import { markShownBy } from "../../core/cells/kinds.ts";
import type { Decimal } from "../../core/dialect/dialect.ts";
import { positionIn } from "../../core/rows/shape.ts";
import { hasGuessedSigns, REFUSED } from "../../core/types/amount_type.ts";
import type { Column } from "../../core/types/column.ts";
import type { Evidence } from "../../core/types/column_stats.ts";
import {
  isByCell,
  type Spelling,
  TEXT,
  toFormat,
  type Trusts,
  type TypeName,
} from "../../core/types/column_type.ts";
import { datesInOrder, existsIn, ORDERS } from "../../core/types/date_type.ts";
import type { TypeConfig } from "../../core/types/sample.ts";
import { type TypeOptions, TYPES } from "../../core/types/type_table.ts";
import { type Note, notesIn, spellNotes } from "./format.ts";

const MARKS = { point: ".", comma: "," } as const;
/** For a column that has had both marks, or several orders. */
const MIXED = "mixed";
const TRUSTS = ["fraction", "price", "thousands"] as const;
/** A word that more languages know means the same in them all. */
const MOST_LANGUAGES = 8;

/** The notes for a table's columns, given their keys. Where no type was guessed, the types are known anyway. */
export function spellingsOf(columns: readonly Column[], keys: readonly string[]): string {
  const hasGuesses = columns.some(({ isGuessed }) => isGuessed);
  return spellNotes(columns.flatMap(({ spelling, holds }, at) => {
    if (holds === "any" || spelling.isUnseen) return [];
    const words = wordsOf(spelling);
    return hasGuesses || words.length > 0 ? [[keys[at]!, spelling.type, ...words]] : [];
  }));
}

function wordsOf(spelling: Spelling): string[] {
  const { reads } = TYPES[spelling.type];
  if (reads === "amounts") return wordsOfAmounts(spelling);
  if (reads === "dates") return wordsOfDates(spelling);
  return spelling.isWrapped ? ["wrapped"] : [];
}

function wordsOfAmounts(spelling: Spelling): string[] {
  const { decimal, trusts, isFixed, currency } = spelling;
  const words = currency ? [`in:${currency}`] : [];
  if (hasGuessedSigns(spelling)) words.push("ledger");
  if (!decimal) return [MIXED, ...words];
  // Whole numbers have shown nothing, and have not been read by a mark either.
  const isDefault = decimal === "." && !trusts!.price && !isFixed;
  if (isDefault) return words;
  const open = TRUSTS.filter((trust) => !trusts![trust]).map((trust) => `open:${trust}`);
  return [decimal === "." ? "point" : "comma", ...open, ...words];
}

function wordsOfDates({ orders, languages = [] }: Spelling): string[] {
  const words = languages.length > MOST_LANGUAGES ? [] : languages.map((tag) => `in:${tag}`);
  return orders && orders.length <= 1 ? [orders[0] ?? MIXED, ...words] : words;
}

/** The places of the columns of which these notes say that they hold amounts. */
export function amountsIn(spellings: string, keys: readonly string[]): number[] {
  const notes = notesIn(spellings).filter(([, type]) =>
    TYPES[type as TypeName]?.reads === "amounts"
  );
  return notes.map(([key]) => positionIn(keys, key!)).filter((at) => at >= 0);
}

/** Makes the typer's `recall`, from the notes of a heading and the keys of the table's fields. */
export function recalling(
  heading: string,
  keys: readonly string[],
  options: Pick<TypeOptions, "decimal">,
): NonNullable<TypeConfig["recall"]> {
  const byKey = new Map(notesIn(heading).map(([key, ...note]) => [key, note]));
  return (field, typing, gather) => {
    const [name = "", ...words] = byKey.get(keys[field]) ?? [];
    if (!Object.hasOwn(TYPES, name) || isByCell(typing)) return undefined;
    const given = toFormat(typing);
    const format = given ?? { type: name as TypeName };
    const { reads, settle } = TYPES[format.type];
    if (reads !== TYPES[name as TypeName].reads || (given && reads === "text")) return undefined;

    if (reads === "text") return { spelling: { ...TEXT, isWrapped: words.includes("wrapped") } };
    const evidence = gather();
    const guessed = typing === "auto" ? "guessed" : "lossless";
    const own = settle(format, given ? "given" : guessed, evidence);
    if (reads === "dates") return { spelling: { ...own, ...recallDates(words, own, evidence) } };
    if (reads !== "amounts") return { spelling: own };
    const marks = format.decimal || options.decimal ? {} : recallMarks(words, own, evidence);
    const [currency = own.currency] = valuesOf(words, "in:");
    const hasLedgerSigns = own.hasLedgerSigns || currency !== undefined || words.includes("ledger");
    return { spelling: { ...own, ...marks, currency, hasLedgerSigns } };
  };
}

function valuesOf(words: Note, prefix: string): string[] {
  return words.filter((word) => word.startsWith(prefix)).map((word) => word.slice(prefix.length));
}

// Where a cell contradicts the note, a spreadsheet may have spelt the column anew. Neither is then
// believed, so that a cell which can be read in two ways is refused.

function recallMarks(words: Note, own: Spelling, evidence: Evidence): Partial<Spelling> {
  const { stats, isDecimalGiven } = evidence;
  const neither = { decimal: undefined, trusts: REFUSED, isFixed: false };
  if (words.includes(MIXED)) return isDecimalGiven ? {} : neither;
  const word = (["point", "comma"] as const).find((word) => words.includes(word));
  if (!word) return {};

  const decimal = MARKS[word];
  const open = valuesOf(words, "open:");
  const shows = (mark: Decimal) => stats.amounts.some(({ parts }) => markShownBy(parts) === mark);
  const hasProof = isDecimalGiven || shows(".") || shows(",");
  if (open.length === TRUSTS.length && hasProof) return {};
  if (shows(otherMark(decimal))) return neither;
  const isBacked = hasProof && own.decimal === decimal;
  const trusts = (trust: keyof Trusts) => !open.includes(trust) || (isBacked && own.trusts![trust]);
  return {
    decimal,
    trusts: {
      fraction: trusts("fraction"),
      price: trusts("price"),
      thousands: trusts("thousands"),
    },
    isFixed: false,
  };
}

function recallDates(words: Note, own: Spelling, { stats }: Evidence): Partial<Spelling> {
  const named = own.languages?.filter((tag) => words.includes(`in:${tag}`)) ?? [];
  const languages = named.length > 0 ? { languages: named } : {};
  const order = ORDERS.find((order) => words.includes(order));
  if (own.dateOrder || (!order && !words.includes(MIXED))) return languages;
  const isDenied = !order ||
    datesInOrder(stats).some(({ parts }) =>
      !existsIn(parts, order) && (existsIn(parts, "dmy") || existsIn(parts, "mdy"))
    );
  return { ...languages, orders: isDenied ? [] : [order], rivalOrder: undefined, isFixed: false };
}
