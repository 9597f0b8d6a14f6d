// What a cell looks like, and whether a row looks like a header.
import type { Decimal } from "../dialect/dialect.ts";
import {
  type Amount,
  isFiller,
  isPlainWords,
  isTwoWay,
  isWhole,
  otherMark,
  ownMark,
  placesOf,
  splitAmount,
} from "./amounts.ts";
import { cutClock, type DateParts, hasShortYear, isEnglish, isNamed, splitDate } from "./dates.ts";
import {
  countFilled,
  isBlank,
  isDigit,
  mayHaveDigit,
  plainTruth,
  type Row,
  SAFE_DIGITS,
} from "./text.ts";

/** Text, or whatever else gives its characters one by one. */
export interface Characters {
  charCodeAt(offset: number): number;
}

const [ZERO, NINE] = [0x30, 0x39];
const PRIME = 16_777_619;

/**
 * A number that cells share if they differ only in their digits, as `$1,200.55` and `$3,471.09` do.
 * It does tell a zero from other digits at both ends. Such cells are spelt alike, so the grammar
 * need see only one of them.
 *
 * It runs for every cell of a column, so it makes no string. It is a hash of 30 bits, and so may
 * only stand in for a look at a cell, never for reading it.
 */
export function outlineOf(text: Characters, start: number, end: number): number {
  let hash = 0;
  let lastDigit = 0;
  for (let at = start; at < end; at++) {
    let code = text.charCodeAt(at);
    if (isDigit(code)) {
      const isFirst = lastDigit === 0;
      lastDigit = code;
      if (!isFirst || code !== ZERO) code = NINE;
    }
    hash = Math.imul(hash ^ code, PRIME);
  }
  return (lastDigit === ZERO ? ~hash : hash) >> 2;
}

/** The text that stands for all of a cell's outline: `$9,999.90` for `$1,200.50`. */
export function outlineText(cell: string): string {
  const [first, last] = endDigitsOf(cell);
  let outline = "";
  for (let at = 0; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    const isEndZero = code === ZERO && (at === first || at === last);
    outline += isDigit(code) && !isEndZero ? "9" : cell[at];
  }
  return outline;
}

/** Where the first digit and the last one stand, or -1. */
function endDigitsOf(text: string): [first: number, last: number] {
  let last = text.length - 1;
  while (last >= 0 && !isDigit(text.charCodeAt(last))) last--;
  let first = Math.min(0, last);
  while (first < last && !isDigit(text.charCodeAt(first))) first++;
  return [first, last];
}

interface Entry<Value> {
  readonly outline: string;
  readonly first: number;
  readonly last: number;
  readonly value: Value;
}

const MOST_ENTRIES = 1024;

/** Keeps what was found out about each outline. It compares the characters, so it never errs. */
export class ByOutline<Value> {
  readonly #find: (outline: string) => Value;
  readonly #entries = new Map<number, Entry<Value>>();

  /** `find` gets the text that `outlineText` gives. */
  constructor(find: (outline: string) => Value) {
    this.#find = find;
  }

  get(text: string, start = 0, end: number = text.length): Value {
    const hash = outlineOf(text, start, end);
    const known = this.#entries.get(hash);
    if (known && hasOutline(text, start, end, known)) return known.value;
    const outline = outlineText(text.slice(start, end));
    const [first, last] = endDigitsOf(outline);
    const value = this.#find(outline);
    if (this.#entries.size === MOST_ENTRIES) this.#entries.clear();
    this.#entries.set(hash, { outline, first, last, value });
    return value;
  }
}

function hasOutline(text: string, start: number, end: number, entry: Entry<unknown>): boolean {
  const { outline, first, last } = entry;
  if (end - start !== outline.length) return false;
  for (let at = 0; at < outline.length; at++) {
    const code = text.charCodeAt(start + at);
    const wanted = outline.charCodeAt(at);
    if (code === wanted) continue;
    if (wanted !== NINE || !isDigit(code)) return false;
    if (code === ZERO && (at === first || at === last)) return false;
  }
  return true;
}

// A template reads all the cells of one outline from their digits alone. It is cut by having the
// grammar read one cell, so it knows no spelling itself.

/** No amount or date that a template could read is longer. */
export const LONGEST_TEMPLATE = 64;

/** The templates of one column. */
export class Templates<Template> extends ByOutline<Template> {
  /** Whether they read nearly all of the last cells, so that no other way need be tried first. */
  suffice = false;
}

/** All the digits of a text as one number: 120050 for `$1,200.50`. */
export function digitsIn(text: string): number {
  let digits = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isDigit(code)) digits = 10 * digits + (code - 0x30);
  }
  return digits;
}

function countDigits(text: string): number {
  return text.replace(/\D/g, "").length;
}

/**
 * The template of an amount is what its digits are divided by: -100 for `(9,999.99)`. Both are exact,
 * so the quotient is the nearest number. It is NaN if `value` is no such quotient.
 */
export function divisorOf(outline: string, value: unknown): number {
  if (typeof value !== "number" || countDigits(outline) > SAFE_DIGITS) return NaN;
  const digits = digitsIn(outline);
  const places = digits === 0 ? 0 : Math.round(Math.log10(digits / Math.abs(value)));
  if (!(places >= 0 && places <= SAFE_DIGITS)) return NaN;
  const power = Number(`1e${places}`);
  return [power, -power].find((divisor) => Object.is(digits / divisor, value)) ?? NaN;
}

// What the first rows of a file show of its decimal mark.

const LONGEST_NUMBER = 40;

/** The amount in a cell that has nothing but digits, marks and a sign before them. */
export function bareAmount(cell: string): Amount | undefined {
  if (cell.length > LONGEST_NUMBER || !/^ *[-+]?[\d.,]/.test(cell)) return undefined;
  const amount = splitAmount(cell.trim());
  return amount?.unit === "" && !amount.hasLedgerSign ? amount : undefined;
}

/** The decimal mark that an amount shows: by its own marks, or by the places of its currency. */
export function markShownBy(amount: Amount): Decimal | undefined {
  if (!isTwoWay(amount)) return ownMark(amount);
  const [mark, places] = [amount.mark as Decimal, placesOf(amount.unit)];
  if (places === undefined) return undefined;
  return places === 0 ? otherMark(mark) : mark;
}

/** For `192.168.100.200`, which says nothing of the numbers beside it. */
export function mayBeAddress({ whole, thousands, mark, unit }: Amount): boolean {
  const hasFourGroups = thousands === "." && whole.length > 9 && whole.length <= 12;
  return hasFourGroups && !mark && !unit;
}

/** The decimal mark that a cell can only be read with, if there is one. */
export function provenMark(cell: string): Decimal | undefined {
  const mayProve = cell.length <= LONGEST_NUMBER && /[.,]/.test(cell) && mayHaveDigit(cell);
  return mayProve ? PROVEN_MARKS.get(cell) : undefined;
}

const PROVEN_MARKS = /* @__PURE__ */ new ByOutline((cell) => {
  const amount = splitAmount(cell.trim());
  return amount && !mayBeAddress(amount) ? markShownBy(amount) : undefined;
});

/** For `1.200`, whose last zero would be needless in a fraction. */
export function isPaddedTwoWay(amount: Amount): boolean {
  return isTwoWay(amount) && amount.fraction.endsWith("0");
}

/** For `45`, where a writer that pads with zeros would have put `45.000`. */
export function isSmallWhole(amount: Amount): boolean {
  return isWhole(amount) && /^[1-9]\d{0,2}$/.test(amount.whole);
}

/** A comma if more columns prove it than prove a point. */
export function findDecimal(rows: readonly (readonly string[])[]): Decimal {
  const commas = columnsProving(",", rows);
  for (const row of rows) {
    for (const column of commas) if (isList(row[column] ?? "")) commas.delete(column);
  }
  if (commas.size === 0) return ".";
  return commas.size > columnsProving(".", rows).size ? "," : ".";
}

function columnsProving(mark: Decimal, rows: readonly (readonly string[])[]): Set<number> {
  const columns = new Set<number>();
  for (const row of rows) {
    for (let column = 0; column < row.length; column++) {
      if (!columns.has(column) && provenMark(row[column]!) === mark) columns.add(column);
    }
  }
  return columns;
}

/** For `1,2,3`. Against `1,200,000.50`. */
function isList(cell: string): boolean {
  return cell.length <= LONGEST_NUMBER && /^\d+,\d+,/.test(cell) && !provenMark(cell);
}

/** Like `findDecimal`, but a comma too if nothing proves a point and a column has `1.200` beside `45`. */
export function likeliestDecimal(rows: readonly (readonly string[])[]): Decimal {
  if (rows.some((row) => row.some((cell) => provenMark(cell) === "."))) return findDecimal(rows);
  const padded = new Set<number>();
  const whole = new Set<number>();
  for (const row of rows) {
    row.map(bareAmount).forEach((amount, column) => {
      if (amount?.mark === "." && isPaddedTwoWay(amount)) padded.add(column);
      if (amount && isSmallWhole(amount)) whole.add(column);
    });
  }
  return [...padded].some((column) => whole.has(column)) ? "," : findDecimal(rows);
}

/**
 * What a cell's text looks like. A `period` such as `2024` may be a name as well as a value. A
 * `filler` such as `n/a` or `..` stands where a value is missing. A `word` is any other text.
 */
export type CellKind = "empty" | "filler" | "number" | "period" | "time" | "link" | "word";

const PERIOD = /^(?:1[6-9]|20)\d\d(?:\.0|\s?[-–/]\s?(?:\d\d){1,2})?$/;
/** A footnote's mark behind a value, as in `12.5 \1`, `340*` or `2007p`. */
const FOOTNOTE_MARK = /(?<=\d)(?:\s*\\\d+|\s*[*†‡¹²³]+|\s?[eprEPR]|\s*\((?:\d|[a-z])\))$/;
/** What keeps an amount from being read, though it is one: `<5`, `- 5` and `0.5 BTC`. */
const QUALIFIER = /^[<>~±]\s?|^[-–−]\s|(?<=\d) ?[A-Z]{3}$/g;
/** Digits in groups that no amount has are no name either: `1.10.12.4` and `12.34,567`. */
const GROUPED = /^\d+(?:\.\d+){2,}$|^[-+]?\d{1,3}(?:[,.'\s]\d{2,3})*[,.'\s]\d{3}(?:[.,]\d*)?$/;
const LINK = /^(?:[a-z]{2,12}:\/\/[^\s,;|"]+|[\w.+-]+@[\w-]+\.[\w.-]+)$/i;

/** Longer text is no number or time, and the grammar need not be tried on it. */
const LONGEST_VALUE = 60;

/** Every guess about a header, a title, a table or a delimiter asks this. */
export function kindOf(cell: string): CellKind {
  const text = cell.trim();
  if (text === "") return "empty";
  if (text.charCodeAt(0) > 0x39 && isPlainWords(text)) return "word";
  if (text.length > LONGEST_VALUE) return kindOfWords(text);
  if (!mayHaveDigit(text)) {
    if (isFiller(text)) return "filler";
    return plainTruth(text) === undefined ? kindOfWords(text) : "number";
  }
  if (!MAY_BE_YEAR.test(text)) return KINDS.get(text);
  return PERIOD.test(text) ? "period" : kindWithDigits(text);
}

/**
 * Where the kind depends on the digits: `2024`, `2023/24`, `2007p` and `20240325T1030`. It does not for
 * `2024-03-25`, `20245` and `2024.50`.
 */
const MAY_BE_YEAR = /^(?:1[6-9]|20)\d\d(?![-/.]\d\d?[-/.]\d|\d|[.,]\d\d)|\d{8}/;

/** The rules ask about the same few outlines again and again. */
const KINDS = /* @__PURE__ */ new ByOutline(kindWithDigits);

function kindWithDigits(text: string): CellKind {
  if (splitAmount(text)) return isFiller(text) ? "filler" : "number";
  const date = splitDate(text);
  const isTime = date ? hasWordsOfDate(date, text) : isClockAlone(text);
  if (isTime) return "time";
  if (PERIOD.test(text.replace(FOOTNOTE_MARK, ""))) return "period";
  if (qualifiedAmount(text) || GROUPED.test(text)) return "number";
  return isFiller(text) ? "filler" : kindOfWords(text);
}

function isClockAlone(text: string): boolean {
  const [, rest] = cutClock(text) ?? [];
  return rest === "";
}

function kindOfWords(text: string): CellKind {
  return text.length < 2000 && LINK.test(text) ? "link" : "word";
}

/** The amount in a cell, even if it has a footnote's mark or is only a bound. */
export function qualifiedAmount(text: string): Amount | undefined {
  return splitAmount(text) ?? splitAmount(text.replace(FOOTNOTE_MARK, "").replace(QUALIFIER, ""));
}

/** A weekday in another language is in lower case, or has a mark behind it. */
const WEEKDAY_FIRST = /^(?:[^\d A-Z][^\d ]*|[^\d ]+[.,]) \d/;

/**
 * Whether a date's words could be a month and a weekday. Asking every language would take long, and
 * their number and their places say enough: `Updated 5 March 2024` is no date.
 */
function hasWordsOfDate(date: DateParts, text: string): boolean {
  if (date.words === "") return true;
  // Short words are such as `de`, and some scripts have no spaces to count by.
  const words = date.words.split(" ").filter((word) => /^[^\u0590-\uffff]{3}/.test(word));
  const others = words.filter((word) => !isEnglish(word, "weekday"));
  if (!isNamed(date)) {
    const endsWithWeekday = /^'?\d/.test(text) && others.length === 0;
    return endsWithWeekday || hasWeekday(text, words);
  }
  if (others.some((word) => isEnglish(word, "month"))) return others.length === 1;

  if (/\d[a-z]|[a-z]\d/i.test(text)) return false;
  if (others.length !== 1) return others.length === 2 && WEEKDAY_FIRST.test(text);
  if (!hasShortYear(date)) return true;
  return date.words === others[0] && /^\d/.test(text);
}

function hasWeekday(text: string, words: readonly string[]): boolean {
  return words.length <= 1 && (WEEKDAY_FIRST.test(text) || isEnglish(words[0] ?? "", "weekday"));
}

export function isValue(kind: CellKind | undefined): boolean {
  return kind === "number" || kind === "time" || kind === "period";
}

/** The kind, for a rule to which a year is just a number and `n/a` just a word. */
export function broadKindOf(cell: string): CellKind {
  const kind = kindOf(cell);
  if (kind === "period") return "number";
  return kind === "filler" ? "word" : kind;
}

// Columns may be named by numbers: wavelengths, doses, ages or years.

/** Fewer numbers can be evenly spaced by chance. */
const LEAST_STEPS = 3;
/** How many times larger or smaller than all the values of its column such a name is. */
const FAR = 10;

/** For `sample,400,410` above `A1,0.51,0.62`: numbers in order, that are unlike those below. */
export function namesAxis(row: Row, rows: readonly Row[]): boolean {
  const start = row.findIndex((cell) => !Number.isNaN(numberIn(cell)));
  const [names = [], ...below] = [row, ...rows].map((cells) => cells.slice(start).map(numberIn));
  const labels = row.slice(0, start);
  if (start < 0 || names.length < 2 || below.length < 2 || !isInOrder(names)) return false;
  if (labels.some((cell, at) => !couldName(cell, rows.map((other) => other[at] ?? "")))) {
    return false;
  }

  // Without a word beside them, only the numbers that programs give to nameless columns will do.
  if (start === 0) {
    return names.every((name, at) => name === at) && isSpacedAlone(names, below, LEAST_STEPS);
  }
  const areYears = row.slice(start).every((cell) => kindOf(cell) === "period");
  if (isSpacedAlone(names, below, areYears ? 2 : LEAST_STEPS + 1)) return true;
  const isFar = (name: number, at: number) => {
    const sizes = below.map((values) => Math.abs(values[at] ?? 0)).filter((size) => size > 0);
    return name > FAR * Math.max(...sizes) || FAR * name < Math.min(...sizes);
  };
  const hasOwnLabel = labels.some((cell, at) => standsApart(cell, rows, at));
  const areWhole = (numbers: readonly number[]) => numbers.every(Number.isInteger);
  const isWholeAlone = areWhole(names) && !below.some(areWhole);
  if (!hasOwnLabel && !isWholeAlone) return false;
  return names.every(isFar) || isSpacedAlone(names, below, LEAST_STEPS);
}

function numberIn(cell: string): number {
  return isBlank(cell) ? NaN : Number(cell.replace(",", "."));
}

function stepsOf(numbers: readonly number[]): number[] {
  return numbers.slice(1).map((number, at) => number - numbers[at]!);
}

function isInOrder(numbers: readonly number[]): boolean {
  const steps = stepsOf(numbers);
  return steps.every((step) => step > 0) || steps.every((step) => step < 0);
}

/** Whether the names take equal steps, and no row below does. Two years must be neighbours. */
function isSpacedAlone(names: readonly number[], below: readonly number[][], least: number) {
  return names.length >= least && isSpaced(names) && !below.some(isSpaced);
}

function isSpaced(numbers: readonly number[]): boolean {
  const steps = stepsOf(numbers);
  if (steps.length === 1) return Math.abs(steps[0]!) === 1;
  return steps.every((step) => Math.abs(step / steps[0]! - 1) < 1e-6);
}

function couldName(cell: string, column: Row): boolean {
  return /word|filler|empty/.test(kindOf(cell)) && !column.includes(cell);
}

/** For `sample` above `A1` and `A2`, or no name at all. Against `Ash` above `Elm` and `Oak`. */
function standsApart(cell: string, rows: readonly Row[], column: number): boolean {
  if (isBlank(cell)) return true;
  return !/\d/.test(cell) && rows.every((row) => /\d/.test(row[column] ?? ""));
}

/** Rows that are compared with a possible header. */
export const HEADER_SAMPLE = 20;
/** Further columns add no evidence, only time. */
const COLUMNS_JUDGED = 1000;
const SHARE_OF_WORDS = 0.8;
const SHARE_OF_ONE_KIND = 0.7;

/** Whether a row could be names: mostly filled, mostly distinct, and mostly words. */
export function couldBeNames(row: Row): boolean {
  const names = row.slice(0, COLUMNS_JUDGED).filter((cell) => !isBlank(cell));
  const words = names.filter((cell) => /word|filler|period/.test(kindOf(cell)));
  return names.length > 0 && words.length >= SHARE_OF_WORDS * names.length &&
    new Set(names).size > names.length / 2;
}

/** Above 0 if a name stands out in its column as names do, and below 0 if it blends in. */
function voteOn(name: string, column: number, below: readonly Row[]): number {
  const cells = below.slice(0, HEADER_SAMPLE).map((row) => row[column] ?? "")
    .filter((cell) => !isBlank(cell));
  if (cells.length === 0 || isBlank(name)) return 0;
  const [kind, values] = [broadKindOf(name), uniformKind(cells)];
  if (values === "word") {
    if (cells.includes(name)) return -1;
    return kind === "word" ? 0 : -0.5;
  }
  if (kind !== values) return 1;
  return isPeriod(name) && !cells.some(isPeriod) ? 0.5 : -1;
}

/** The sign of all the votes. They are counted only until the rest could not change it. */
function contrast(row: Row, below: readonly Row[]): number {
  const width = Math.min(row.length, COLUMNS_JUDGED);
  let sum = 0;
  for (let column = 0; column < width && Math.abs(sum) <= width - column; column++) {
    sum += voteOn(row[column]!, column, below);
  }
  return Math.sign(sum);
}

/** Whether the first row is a header. Most tables have one, so a table of words is given one. */
export function hasHeader([first, ...below]: readonly Row[]): boolean {
  if (!first || countFilled(first) === 0) return false;
  const votes = contrast(first, below);
  if (votes > 0) return true;
  if (votes === 0 && couldBeNames(first)) return true;
  return namesAxis(first, below);
}

export function hasValue(row: Row): boolean {
  return row.some((cell) => /number|period|time|link/.test(kindOf(cell)));
}

/** The kind of a column's first value if enough of its cells have it, and else `"word"`. */
function uniformKind(cells: Row): CellKind {
  const least = SHARE_OF_ONE_KIND * cells.length;
  let first: CellKind = "word";
  let alike = 0;
  for (let at = 0; alike + cells.length - at >= least; at++) {
    const kind = broadKindOf(cells[at]!);
    if (first === "word") first = kind;
    if (kind !== "word" && kind === first) alike++;
    if (alike >= least) return first;
  }
  return "word";
}

function isPeriod(cell: string): boolean {
  return kindOf(cell) === "period";
}

/** Whether a row looks like names, and unlike the rows below it. */
export function standsOut(row: Row, below: readonly Row[]): boolean {
  return couldBeNames(row) && contrast(row, below) > 0;
}

/** Whether a row looks like names, and nothing below it speaks against that. */
export function mayBeHeader(row: Row, below: readonly Row[]): boolean {
  return couldBeNames(row) && contrast(row, below) >= 0;
}
