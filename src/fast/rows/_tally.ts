import { splitAmount } from "../../core/cells/amounts.ts";
import { dayExists } from "../../core/cells/calendar.ts";
import { isNamed } from "../../core/cells/dates.ts";
import { SAFE_DIGITS } from "../../core/cells/numbers.ts";
import { ByOutline, outlineText } from "../../core/cells/outline.ts";
import { mayHaveDigit } from "../../core/cells/scripts.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { isPaddedFraction } from "../../core/types/survey.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { MOST_OUTLINES } from "../kernel/memory_layout.ts";
import { sortByOutline } from "../kernel/outlines.ts";
import type { Cells, Strip } from "../kernel/strip.ts";
import { DATE_LAYOUTS, type DateLayout, numberAt, USUAL_YEARS } from "../values/date_layout.ts";

/** The first of some cells that are alike, by its row, and how many the whole column has. */
export interface Heap {
  row: number;
  count: number;
}

/** What makes the cells of an outline alike. */
type Likeness =
  /** Nothing more: a short amount, or a word without digits. */
  | "outline"
  /** Being read exactly by the kernel, as a plain number. */
  | "exact"
  /** Nothing short of a look at each. */
  | "none"
  | DateLayout;

/** What the grammar says of an outline, in any file. */
interface Kind {
  readonly outline: string;
  readonly likeness: Likeness;
}

const KINDS = /* @__PURE__ */ new ByOutline((outline): Kind => (
  { outline, likeness: likenessOf(outline) }
));

function likenessOf(outline: string): Likeness {
  if (!mayHaveDigit(outline)) return "outline";
  const amount = splitAmount(outline.trim());
  if (!amount) return DATE_LAYOUTS.get(outline) ?? "none";
  if (isPaddedFraction(amount)) return "none";
  const isShort = amount.whole.length + amount.fraction.length <= SAFE_DIGITS && !amount.exponent;
  return isShort ? "outline" : "exact";
}

/** The key of a cell that goes on no heap. */
const ALONE = -1;
/** The keys of days below this say in which orders they exist, and the others which days they are. */
const FIRST_DAY_KEY = 8;

/** The heaps of one outline in one column. */
class Heaps {
  readonly likeness: Likeness;
  readonly #bySmallKey: (Heap | undefined)[] = [];
  #byDay: Map<number, Heap> | undefined;

  constructor(likeness: Likeness) {
    this.likeness = likeness;
  }

  heap(key: number): Heap {
    if (key >= 2 * FIRST_DAY_KEY) return this.#heapOfDay(key);
    while (this.#bySmallKey.length <= key) this.#bySmallKey.push(undefined);
    return this.#bySmallKey[key] ??= { row: 0, count: 0 };
  }

  #heapOfDay(key: number): Heap {
    const byDay = this.#byDay ??= new Map();
    const heap = byDay.get(key) ?? { row: 0, count: 0 };
    if (heap.count === 0) byDay.set(key, heap);
    return heap;
  }
}

/** A column of codes may have any number of outlines. */
const MOST_KINDS = 1024;

/** Counts the cells of a column that are alike, so that a survey need look at only one of them. */
export class Tally {
  /** The outlines that a null such as -999 shares with values. */
  readonly #nullOutlines: readonly string[];
  readonly #byKind = new Map<Kind, Heaps>();

  constructor(nulls: readonly string[]) {
    this.#nullOutlines = nulls.filter(mayHaveDigit).map(outlineText);
  }

  /** Counts some more cells, and gives the heaps that start among them, in order. */
  add(kernel: Kernel, strip: Omit<Strip, "reader">, count: number): Heap[] {
    const kinds = sortByOutline(kernel, strip, count, KINDS)
      .map((kind) => kind && this.#heapsOf(kind));
    const areAlike = kinds.every((kind) => kind === undefined || kind.likeness === "outline");
    if (areAlike && countOutlines(kernel.outlineIds, count, kinds.length) === kernel.emptyCount) {
      return addByOutline(kinds, kernel.leaders);
    }
    if (kinds.some((kind) => kind?.likeness === "exact")) {
      kernel.readPlainValues({ ...strip, reader: {} }, count, 0);
    }
    return addByRow(kinds, kernel, strip, count);
  }

  #heapsOf(kind: Kind): Heaps {
    let heaps = this.#byKind.get(kind);
    if (!heaps) {
      if (this.#byKind.size === MOST_KINDS) this.#byKind.clear();
      heaps = new Heaps(this.#nullOutlines.includes(kind.outline) ? "none" : kind.likeness);
      this.#byKind.set(kind, heaps);
    }
    return heaps;
  }
}

/** By the id that the kernel has given an outline. */
type Kinds = readonly (Heaps | undefined)[];

const countById = /* @__PURE__ */ new Int32Array(MOST_OUTLINES + 1);

/** Fills `countById`, and gives the count of cells that have no outline. */
function countOutlines(ids: Uint8Array, count: number, idCount: number): number {
  countById.fill(0, 0, idCount);
  for (let row = 0; row < count; row++) countById[ids[row]!]!++;
  return countById[0]!;
}

function addByOutline(kinds: Kinds, leaders: Int32Array): Heap[] {
  const started: Heap[] = [];
  for (let id = 1; id < kinds.length; id++) {
    addTo(kinds[id]!.heap(0), leaders[id]!, countById[id]!, started);
  }
  return started;
}

function addByRow(kinds: Kinds, kernel: Kernel, cells: Cells, count: number): Heap[] {
  const { block: { fields }, field, step } = cells;
  const { outlineIds, input, shift, values } = kernel;
  const started: Heap[] = [];
  for (let row = 0, entry = FIELD_SIZE * field; row < count; row++, entry += FIELD_SIZE * step) {
    const start = fields[entry]!;
    const length = fields[entry + FIELD_END]! - start;
    if (length === 0) continue;
    const kind = kinds[outlineIds[row]!];
    const likeness = kind === undefined ? "none" : kind.likeness;
    let key = ALONE;
    if (typeof likeness === "object") {
      if (likeness.length === length) key = keyOfDate(likeness, input, start - shift);
    } else if (likeness === "outline" || likeness === "exact" && !Number.isNaN(values[row])) {
      key = 0;
    }
    addTo(key === ALONE ? { row, count: 0 } : kind!.heap(key), row, 1, started);
  }
  return started;
}

function addTo(heap: Heap, row: number, count: number, started: Heap[]): void {
  if (heap.count === 0) {
    heap.row = row;
    started.push(heap);
  }
  heap.count += count;
}

/** Dates are alike if their days are, and all or none have a time finer than milliseconds. */
function keyOfDate(layout: DateLayout, codes: Uint8Array, start: number): number {
  const time = layout.timeOfDay(codes, start);
  if (Number.isNaN(time)) return ALONE;
  const isTooFine = !Number.isInteger(time);
  return 2 * keyOfDay(layout, codes, start) + Number(isTooFine);
}

/**
 * A date in a usual year is like all that exist in the same orders. Any other, as one with two
 * digits for its year, is like those on its day.
 */
function keyOfDay(layout: DateLayout, codes: Uint8Array, start: number): number {
  const { numbers, parts } = layout;
  const first = numberAt(codes, start, numbers[0]!);
  const second = numberAt(codes, start, numbers[1]!);
  const third = isNamed(parts) ? 0 : numberAt(codes, start, numbers[2]!);
  const isYearFirst = numbers[0]!.length === 4;
  const year = isYearFirst ? first : isNamed(parts) ? second : third;
  const isUsual = year >= USUAL_YEARS.first && year <= USUAL_YEARS.last;
  let orders = 0;
  if (isUsual && isNamed(parts)) {
    // Every month has these days, whichever one the name means.
    const day = isYearFirst ? second : first;
    orders = Number(day >= 1 && day <= 28);
  } else if (isUsual && isYearFirst) orders = Number(dayExists(year, second, third));
  else if (isUsual) {
    const isDayFirst = dayExists(year, second, first);
    const isMonthFirst = dayExists(year, first, second);
    const isSameDay = isDayFirst && first === second;
    orders = Number(isDayFirst) + 2 * Number(isMonthFirst) + 4 * Number(isSameDay);
  }
  if (orders > 0) return orders;
  // A number has two digits, unless it is the year.
  const digits = isYearFirst
    ? 100 * (100 * first + second) + third
    : 100 * (100 * third + second) + first;
  return FIRST_DAY_KEY + digits;
}
