import { finishSteps, type Steps } from "../../stream/helpers/basics.ts";
import {
  type Amount,
  hasLeadingZero,
  isPlaceholder,
  isPlainWords,
  mayBeCode,
  mayBeRoundedId,
  plainSpelling,
  splitAmount,
} from "../cells/amounts.ts";
import {
  type DateParts,
  dayAndTime,
  hasShortYear,
  isDayApart,
  isNamed,
  isTooFine,
  type Meaning,
  splitDate,
  timeOf,
  type Wording,
} from "../cells/dates.ts";
import { outlineOf } from "../cells/kinds.ts";
import {
  fitsInt64,
  isExact,
  isInRange,
  losesNothing,
  plainTruth,
  SAFE_DIGITS,
} from "../cells/text.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Advice, IssueDetails } from "../issues/issues.ts";
import type { DateOrder, Parse, Spelling } from "./column_type.ts";

/** Cells that every rule and every reader treats alike. */
export interface Group<Parts = unknown> {
  /** The first of them, trimmed. */
  readonly text: string;
  readonly parts: Parts;
  count: number;
}

/** Takes a column's cells one by one, for as long as it answers `true`. */
export interface Visitor {
  /** The cell stands for `count` cells. That is 1 unless the visitor `takesCounts`. */
  visit(text: string, start: number, end: number, count: number): boolean;
  /**
   * Whether a cell may stand for all that are alike. A date whose year has four digits may then stand
   * for other days, that exist in the same orders.
   */
  readonly takesCounts?: boolean;
}

/** One column of a sample. */
export interface ColumnCells {
  readonly length: number;
  /** Whether a cell may be wrapped for Excel. */
  readonly mayBeWrapped: boolean;
  /** Visits the cell of every `step`th row, and pauses now and then. */
  walk(visitor: Visitor, step: number): Steps;
}

/** The share of a column's cells that may be words, with the column still having a type. */
export const MOST_ODD = 0.05;
/** So many cells from all over a column show whether most of it is words. */
const PROBES = 16;

/** More than the months, weekdays and parts of the day can make between them. */
const MOST_WORDINGS = 1000;

const BLANK: Group = { text: "", parts: undefined, count: 0 };

/**
 * All the spellings that a column's cells have, and how many have each. No rule looks at anything
 * else, so no value depends on where its row stands.
 */
export class ColumnStats implements Visitor {
  /** In the order of their first cells. */
  readonly groups: Group[] = [];
  readonly amounts: Group<Amount>[] = [];
  readonly dates: Group<DateParts>[] = [];
  readonly truths: Group[] = [];
  readonly placeholders: Group[] = [];
  /** All other cells. */
  readonly words: Group[] = [];
  takesCounts = true;
  readonly #cells: ColumnCells;
  readonly #nulls: ReadonlySet<string>;
  readonly #byOutline = new Map<number, Group>();
  /** For cells whose digits matter: dates, and numbers that may be too long. */
  readonly #byDigits = new Map<string, Group>();
  readonly #wordings = new Set<string>();
  #wordCount = 0;
  #mostWords: number;
  /** What stands in for it, once it has seen that the column is mostly words. */
  #probe: ColumnStats | undefined;

  /**
   * Gathers a column's statistics. One that is mostly words is seen only until they are over `mostOdd` of its
   * cells, as it can then have no type.
   */
  static *of(
    cells: ColumnCells,
    nulls: ReadonlySet<string>,
    mostOdd: number,
  ): Generator<void, ColumnStats> {
    const stats = new ColumnStats(cells, nulls, cells.mayBeWrapped ? 1 : mostOdd);
    yield* cells.walk(stats, 1);
    return stats.#probe ?? stats;
  }

  /** The same, but it gives nothing as soon as it meets a word. */
  static *withoutWords(
    cells: ColumnCells,
    nulls: ReadonlySet<string>,
  ): Generator<void, ColumnStats | undefined> {
    const stats = new ColumnStats(cells, nulls, 1);
    const visit: Visitor["visit"] = (text, start, end, count) =>
      stats.visit(text, start, end, count) && stats.words.length === 0;
    yield* cells.walk({ visit, takesCounts: true }, 1);
    return stats.words.length === 0 ? stats : undefined;
  }

  /** Counts a few cells from all over a column. */
  static probe(cells: ColumnCells, nulls: ReadonlySet<string>): ColumnStats {
    const probe = new ColumnStats(cells, nulls, 1);
    probe.takesCounts = false;
    finishSteps(cells.walk(probe, Math.ceil(cells.length / PROBES)));
    return probe;
  }

  private constructor(cells: ColumnCells, nulls: ReadonlySet<string>, mostOdd: number) {
    this.#cells = cells;
    this.#nulls = nulls;
    this.#mostWords = cells.length > PROBES ? mostOdd * cells.length : Infinity;
  }

  /** All its cells, without blank ones and nulls. */
  get count(): number {
    return countOf(this.groups);
  }

  /** The same without placeholders. */
  get valueCount(): number {
    return this.count - countOf(this.placeholders);
  }

  visit(text: string, start: number, end: number, count: number): boolean {
    if (start === end) return true;
    if (this.#nulls.size > 0 && this.#nulls.has(text.slice(start, end))) return true;
    const outline = outlineOf(text, start, end);
    const group = this.#byOutline.get(outline) ??
      this.#groupOf(text.slice(start, end).trim(), outline);
    group.count += count;
    return !isWords(group) || this.#goesOnAfterWords(count);
  }

  #goesOnAfterWords(count: number): boolean {
    this.#wordCount += count;
    if (this.#wordCount <= this.#mostWords) return true;
    this.#mostWords = Infinity;
    const probe = ColumnStats.probe(this.#cells, this.#nulls);
    if (2 * probe.#wordCount <= probe.count) return true;
    this.#probe = probe;
    return false;
  }

  /** The same statistics with a group for each day, for the rare rule that must know them all. */
  byDay(): ColumnStats {
    if (!this.takesCounts || this.dates.every(({ parts }) => hasShortYear(parts))) return this;
    const stats = new ColumnStats(this.#cells, this.#nulls, 1);
    stats.takesCounts = false;
    finishSteps(this.#cells.walk(stats, 1));
    return stats;
  }

  /** Whether any cell passes a test, for the rare rule that must see the digits of each. */
  some(test: (text: string) => boolean): boolean {
    let isFound = false;
    const visit = (text: string, start: number, end: number) => {
      const cell = text.slice(start, end);
      isFound = !this.#nulls.has(cell) && test(cell.trim());
      return !isFound;
    };
    finishSteps(this.#cells.walk({ visit }, 1));
    return isFound;
  }

  #groupOf(text: string, outline: number): Group {
    if (isPlainWords(text)) return this.#addByOutline(outline, this.#list(this.words, text, WORD));
    const [day] = dayAndTime(text);
    const known = this.#byDigits.get(day);
    if (known) return known;
    const amount = splitAmount(text);
    const date = amount ? undefined : splitDate(text);
    if (date && !this.#mayBeDate(date)) return this.#addByKey(`${outline}\n`, text);
    const digits = amount ? sizeKey(amount) : date && dayKey(date);
    if (digits === undefined) return this.#addByOutline(outline, this.#add(text, amount, date));
    // A day is likely to come again, and is then known by its text.
    const key = date && isDayApart(date, day, text) ? day : `${outline}\n${digits}`;
    return this.#addByKey(key, text, amount, date);
  }

  /** Codes such as `47-83-1207` are words, and so are dates with more words than any language has. */
  #mayBeDate(date: DateParts): boolean {
    if (this.#wordings.size < MOST_WORDINGS) this.#wordings.add(date.words);
    const hasMonth = isNamed(date) || Math.min(...date.numbers.slice(0, 2).map(Number)) <= 12;
    return hasMonth && this.#wordings.has(date.words);
  }

  #addByOutline(outline: number, group: Group): Group {
    this.#byOutline.set(outline, group);
    return group;
  }

  #addByKey(key: string, text: string, amount?: Amount, date?: DateParts): Group {
    const group = this.#byDigits.get(key) ?? this.#add(text, amount, date);
    if (group.count === 0) this.#byDigits.set(key, group);
    return group;
  }

  #add(text: string, amount: Amount | undefined, date: DateParts | undefined): Group {
    if (text === "") return BLANK;
    if (amount) return this.#list(this.amounts, text, amount);
    if (date) return this.#list(this.dates, text, date);
    if (isPlaceholder(text)) return this.#list(this.placeholders, text, undefined);
    if (plainTruth(text) !== undefined) return this.#list(this.truths, text, undefined);
    return this.#list(this.words, text, WORD);
  }

  #list<Parts>(list: Group<Parts>[], text: string, parts: Parts): Group {
    const group = { text, parts, count: 0 };
    list.push(group);
    this.groups.push(group);
    return group;
  }
}

const WORD = Symbol();

export function isWords({ parts }: Group): boolean {
  return parts === WORD;
}

/** Whether `0012.50` is a code depends on how many zeros it starts with. */
export function isPaddedFraction(amount: Amount): boolean {
  return hasLeadingZero(amount) && amount.fraction !== "";
}

/** What the digits of a long or padded number decide. The outline of any other says it all. */
function sizeKey(amount: Amount): string | undefined {
  const { whole, fraction, mark, exponent } = amount;
  const isShort = whole.length + fraction.length <= SAFE_DIGITS && !exponent;
  if (isShort && !isPaddedFraction(amount)) return undefined;
  const plain = plainSpelling(amount, undefined);
  const value = Number(plain);
  if (!isInRange(value, amount)) return `${!mark && !exponent && fitsInt64(BigInt(plain))}`;
  const fit = losesNothing(value, plain, amount) ? "whole" : isExact(value, plain);
  return `${fit} ${mayBeCode(amount)} ${mayBeRoundedId(amount)}`;
}

/** Dates are alike if they are on one day, and their clocks are sound in the same way. */
function dayKey({ numbers, clock }: DateParts): string {
  const day = `${numbers[0]} ${numbers[1]} ${numbers[2]}`;
  return clock ? `${day} ${Number.isNaN(timeOf(clock))} ${isTooFine(clock)}` : day;
}

/** How many cells these groups have, or those of them that pass a test. */
export function countOf<Parts>(
  groups: readonly Group<Parts>[],
  test: (parts: Parts) => boolean = () => true,
): number {
  return groups.reduce((sum, { parts, count }) => test(parts) ? sum + count : sum, 0);
}

/** How many cells can be read with only one decimal mark, for each mark. */
export interface Proofs extends Readonly<Record<Decimal, number>> {
  /** The mark that they show beyond doubt, if none shows the other. */
  readonly settled: Decimal | undefined;
}

/** What is known about a file's numbers before its columns are looked at, as plain data. */
export interface MarkHints {
  /** The file's decimal mark, and whether the caller gave it. */
  readonly decimal: Decimal;
  readonly isDecimalGiven: boolean;
  /** Semicolons are the delimiter of countries that put points between thousands. */
  readonly hasSemicolons: boolean;
  /** Between commas a decimal comma needs quotes, so such files have points as a rule. */
  readonly hasCommas: boolean;
  /** Whether the text may well be the reader's own, as a codec's is, and so have decimal points. */
  readonly expectsPoints: boolean;
  /** Whether typing cell by cell has a sample too, to judge numbers such as `1.200` by. */
  readonly doubtsCells: boolean;
}

/** What `locale` and `timeZone` say, for whatever a file leaves open. */
export interface Region {
  readonly locale?: string;
  readonly decimal?: Decimal;
  readonly order?: DateOrder;
  /** Absent for the Gregorian one. */
  readonly calendar?: string | undefined;
  /** When the zone's clocks show a time. */
  instantOf?(clock: number): number;
}

/** What all the columns of a run share. */
export interface Conventions {
  readonly decimal: Decimal;
  readonly dateOrder?: DateOrder | undefined;
  readonly firstYear?: number | undefined;
  readonly nulls: ReadonlySet<string>;
  readonly region?: Region | undefined;
  /** The core has none. */
  readonly guesser?: Guesser | undefined;
  /** The value of an unquoted empty cell, if the caller gave one. */
  readonly empty?: { readonly value: unknown } | undefined;
}

/** All that speaks about one column. */
export interface Evidence extends MarkHints {
  /** Its name, or `""`. */
  readonly name: string;
  readonly stats: ColumnStats;
  readonly conventions: Conventions;
  /** What becomes of a cell that does not fit a guessed type. */
  readonly onMisguess: "throw" | "null" | "skip" | "reject" | "text" | "as sampled";
  /** Whether the statistics have seen every row, so that no later one can contradict it. */
  readonly isWholeFile: boolean;
  /** The file's columns, selected or not, and their proofs. Few files need either. */
  columns(): readonly ColumnStats[];
  proofs(): Proofs;
  /** A few cells of the column to its right. */
  neighbour(): ColumnStats;
  /** Whether all its cells are in quotes, while the file's numbers as a rule are not. */
  isQuotedAlone(): boolean;
}

/** What is to be told once about a column, at the first cell with this text. */
export interface ColumnIssue {
  readonly text: string;
  readonly details: IssueDetails;
}

export interface Decision {
  readonly spelling: Spelling;
  readonly columnIssue?: ColumnIssue | undefined;
}

/** What the main entry adds to typing by column. */
export interface Guesser {
  /** For `types: "auto"`. */
  decide(evidence: Evidence): Decision;
  /** Why `types: "columns"` leaves a column as text although it nearly has a type, if it does. */
  explain(evidence: Evidence): ColumnIssue | undefined;
  /** Adds to a spelling of dates what the column's name, its neighbours and the locale say. */
  refineDates(spelling: Spelling, evidence: Evidence): Spelling;
  /** All that the folded words of a date may mean, in any language. */
  meaningsOf(
    wording: Wording,
    spelling: Spelling,
    locale: string | undefined,
  ): Meaning[];
  /** Reads dates by their `format`. */
  formatParser(spelling: Spelling, conventions: Conventions): Parse;
  /** What would make a cell fit a type. */
  advise(text: string, spelling: Spelling, conventions: Conventions): Advice;
}

/** Enough of any name to say what its column holds. */
export const NAME_LENGTH = 200;

/** A column's name in lower case, with its words apart. */
export function wordsOfName({ name }: Evidence): string {
  return name.slice(0, NAME_LENGTH).replace(/_|(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
}
