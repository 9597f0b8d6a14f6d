import type { Steps } from "../../stream/helpers/steps.ts";
import {
  type Amount,
  mayBeCode,
  mayBeRoundedId,
  plainSpelling,
  splitAmount,
} from "../cells/amounts.ts";
import { isTooFine, timeOf } from "../cells/clocks.ts";
import { type DateParts, splitDate } from "../cells/dates.ts";
import { fitsInt64, isExact, isInRange, losesNothing, SAFE_DIGITS } from "../cells/numbers.ts";
import { outlineOf } from "../cells/outline.ts";
import { isPlaceholder, plainTruth } from "../cells/words.ts";

/** Cells that every rule and every reader treats alike. */
export interface Group<Parts = unknown> {
  /** The first of them, trimmed. */
  readonly text: string;
  readonly parts: Parts;
  count: number;
}

/** Takes a column's cells one by one, for as long as it answers `true`. */
export interface Visitor {
  /** `isChecked` says that the kernel has read the cell, as an exact number or a date in ISO 8601. */
  visit(text: string, start: number, end: number, isChecked: boolean): boolean;
  /** What it would save time to have the kernel check. */
  readonly wantsChecked?: "number" | "date" | undefined;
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

const BLANK: Group = { text: "", parts: undefined, count: 0 };

/**
 * All the spellings that a column's cells have, and how many have each. No rule looks at anything
 * else, so no value depends on where its row stands.
 */
export class Survey implements Visitor {
  /** In the order of their first cells. */
  readonly groups: Group[] = [];
  readonly amounts: Group<Amount>[] = [];
  readonly dates: Group<DateParts>[] = [];
  readonly truths: Group[] = [];
  readonly placeholders: Group[] = [];
  /** All other cells. Of a column that is mostly words, only enough are seen to be sure of that. */
  readonly words: Group[] = [];
  wantsChecked: Visitor["wantsChecked"];
  readonly #cells: ColumnCells;
  readonly #nulls: ReadonlySet<string>;
  readonly #byOutline = new Map<number, Group>();
  /** For cells whose digits matter: dates, and numbers that may be too long. */
  readonly #byDigits = new Map<string, Group>();
  #wordCount = 0;
  #mayStop: boolean;

  /** With `wantsAll`, a column of words is seen to its end too. */
  constructor(cells: ColumnCells, nulls: ReadonlySet<string>, wantsAll: boolean) {
    this.#cells = cells;
    this.#nulls = nulls;
    this.#mayStop = !wantsAll && !cells.mayBeWrapped && cells.length > 4 * PROBES;
  }

  /** The cells that it has seen, without blank ones and nulls. */
  get count(): number {
    return countOf(this.groups);
  }

  /** Whether the column has too many words to have a type. */
  get isWordy(): boolean {
    return this.#wordCount > MOST_ODD * this.#cells.length;
  }

  visit(text: string, start: number, end: number, isChecked: boolean): boolean {
    if (start === end || this.#nulls.size > 0 && this.#nulls.has(text.slice(start, end))) {
      return true;
    }
    const outline = outlineOf(text, start, end) ^ Number(isChecked);
    const group = this.#byOutline.get(outline) ??
      this.#groupOf(text.slice(start, end).trim(), outline, isChecked);
    group.count++;
    if (group.parts !== WORD) return true;
    this.#wordCount++;
    if (!this.#mayStop || !this.isWordy) return true;
    this.#mayStop = false;
    const probe = this.probe();
    return 2 * probe.#wordCount <= probe.count;
  }

  /** A survey of a few cells from all over the column. */
  probe(): Survey {
    const probe = new Survey(this.#cells, this.#nulls, true);
    Array.from(this.#cells.walk(probe, Math.ceil(this.#cells.length / PROBES)));
    return probe;
  }

  /** Whether any cell passes a test, for the rare rule that must see the digits of each. */
  some(test: (text: string) => boolean): boolean {
    let isFound = false;
    const visit = (text: string, start: number, end: number) => {
      const cell = text.slice(start, end);
      isFound = !this.#nulls.has(cell) && test(cell.trim());
      return !isFound;
    };
    Array.from(this.#cells.walk({ visit }, 1));
    return isFound;
  }

  #groupOf(text: string, outline: number, isChecked: boolean): Group {
    const amount = splitAmount(text);
    const date = amount ? undefined : splitDate(text);
    const digits = isChecked ? undefined : amount ? sizeKey(amount) : date && dayKey(date);
    if (digits === undefined) {
      const group = this.#add(text, amount, date);
      this.#byOutline.set(outline, group);
      return group;
    }
    if (amount) this.wantsChecked ??= "number";
    else if (date!.numbers[0]!.length === 4) this.wantsChecked ??= "date";
    const key = `${outline} ${digits}`;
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

/** What the digits of a long number decide. The outline of a short one says it all. */
function sizeKey(amount: Amount): string | undefined {
  const { whole, fraction, mark, exponent } = amount;
  if (whole.length + fraction.length <= SAFE_DIGITS && !exponent) return undefined;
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
