import { sameItems, times } from "../../stream/helpers/basics.ts";
import {
  dayExists,
  FIRST_SHORT_YEAR,
  MINUTE,
  shortYear,
  startOfDay,
  weekdayOf,
} from "../../core/cells/calendar.ts";
import {
  type Clock,
  type DateParts,
  ENGLISH,
  fold,
  hasShortYear,
  isNamed,
  isPacked,
  type Meaning,
  meaningIn,
  splitDate,
  timeOf,
} from "../../core/cells/dates.ts";
import { ByOutline, LONGEST_TEMPLATE } from "../../core/cells/kinds.ts";
import { isDigit } from "../../core/cells/text.ts";
import type { Region } from "../../core/types/column_stats.ts";
import type { DateOrder, Spelling } from "../../core/types/column_type.ts";
import { inOrder, ORDERS } from "../../core/types/date_type.ts";

/** Where a number stands in a cell. */
export interface Span {
  readonly at: number;
  readonly length: number;
}

/** A part that a date does not have reads as 0. */
const NOWHERE: Span = { at: 0, length: 0 };

/** The years that all rules treat alike. A date in any other is left to the grammar. */
const USUAL_YEARS = { first: 1900, last: 2099 } as const;

/** The numbers of a specimen. They all differ, and make a date in any order. */
const DAY_NUMBERS = [3, 4, 5];
/** No zone moves it into another month, and a week later it still has one digit. */
const FIRST_SPECIMEN_DAY = 3;
const SPECIMEN_CENTURY = 2000;
const CLOCK_NUMBERS = { hour: 7, minute: 8, second: 9, fraction: 6, zoneHours: 1, zoneMinutes: 2 };

type ClockPart = keyof typeof CLOCK_NUMBERS;
type ClockPlaces = Readonly<Record<ClockPart, Span>>;

/** The number at a place of the cell that starts at `start`. */
function numberAt(codes: Uint8Array, start: number, { at, length }: Span): number {
  const first = start + at;
  // The usual lengths are written out, as the end of a loop is hard to predict.
  if (length === 2) return 10 * codes[first]! + codes[first + 1]! - 11 * 0x30;
  if (length === 4) {
    const century = 10 * codes[first]! + codes[first + 1]!;
    return 100 * century + 10 * codes[first + 2]! + codes[first + 3]! - 1111 * 0x30;
  }
  let number = 0;
  for (let digit = 0; digit < length; digit++) number = 10 * number + codes[first + digit]! - 0x30;
  return number;
}

/** Where the numbers stand in the dates of one outline, before their order is known. */
export class DateLayout {
  readonly length: number;
  /** In the order of the text. There are two if the month has a name. */
  readonly numbers: readonly Span[];
  /** A date of this outline that shows how it was read, and what the grammar makes of it. */
  readonly specimen: string;
  readonly parts: DateParts;
  readonly hasMonthName: boolean;
  /** The month and the weekday, if the words have a weekday. */
  readonly #named: Meaning | undefined;
  readonly #clock: ClockPlaces | undefined;
  /** Whether a time is before noon or after it, if the clock says so in words. */
  readonly #isPm: boolean | undefined;
  /** A second in units of the fraction. */
  readonly #second: number;
  /** The minutes by which a zone with a name is ahead, and the sign of one that has digits. */
  readonly #namedOffset: number;
  readonly #offsetSign: number;

  constructor(specimen: string, parts: DateParts, numbers: Span[], clock?: ClockPlaces) {
    const offset = parts.clock?.offset ?? 0;
    this.length = specimen.length;
    this.numbers = numbers;
    this.specimen = specimen;
    this.parts = parts;
    this.hasMonthName = isNamed(parts);
    this.#named = withWeekday(parts);
    this.#clock = clock;
    this.#isPm = parts.clock?.isPm;
    this.#second = Number(`1e${clock?.fraction.length ?? 0}`);
    this.#namedOffset = clock?.zoneHours === NOWHERE ? offset : 0;
    this.#offsetSign = Math.sign(offset);
  }

  /** The specimen with a last digit that a `Date` cannot hold, if its clock has room for one. */
  get tooFineSpecimen(): string | undefined {
    const { at, length } = this.#clock?.fraction ?? NOWHERE;
    return length > 3 ? stamped(this.specimen, { at: at + length - 1, length: 1 }, 1) : undefined;
  }

  /** Whether a day of the named month is on the named weekday, if there is one. */
  fitsWeekday(year: number, day: number): boolean {
    const named = this.#named;
    return named === undefined || weekdayOf(startOfDay(year, named.month!, day)) === named.weekday;
  }

  /** The milliseconds since midnight in UTC, with any fraction. NaN if the clock is unusual. */
  timeOfDay(codes: Uint8Array, start: number): number {
    const clock = this.#clock;
    return clock === undefined ? 0 : this.#timeOn(clock, codes, start);
  }

  #timeOn(clock: ClockPlaces, codes: Uint8Array, start: number): number {
    const isPm = this.#isPm;
    const hour = numberAt(codes, start, clock.hour);
    const minute = numberAt(codes, start, clock.minute);
    const second = numberAt(codes, start, clock.second);
    const milliseconds = 1000 * numberAt(codes, start, clock.fraction) / this.#second;
    const zoneHours = numberAt(codes, start, clock.zoneHours);
    const zoneMinutes = numberAt(codes, start, clock.zoneMinutes);
    if (hour > (isPm === undefined ? 23 : 12) || minute > 59 || second > 59) return NaN;
    if (zoneHours > 23 || zoneMinutes > 59) return NaN;
    const hours = isPm === undefined ? hour : hour % 12 + (isPm ? 12 : 0);
    const offset = this.#namedOffset + this.#offsetSign * (60 * zoneHours + zoneMinutes);
    return MINUTE * (60 * hours + minute - offset) + 1000 * second + milliseconds;
  }
}

/** The layout of a cell's outline, if that is one of dates. It holds for every file. */
export const DATE_LAYOUTS: ByOutline<DateLayout | undefined> = /* @__PURE__ */ new ByOutline(
  findLayout,
);

/** Takes the day's numbers to come before the clock's, and has the grammar confirm that. */
function findLayout(outline: string): DateLayout | undefined {
  const found = runsOfDigits(outline);
  const looksPacked = found[0] !== undefined && found[0].length >= PACKED_DAY;
  const runs = looksPacked ? unpacked(found) : found;
  const count = looksPacked ? 3 : splitDate(outline.trim())?.numbers.length;
  if (count === undefined || runs.length < count) return undefined;
  const numbers = runs.slice(0, count);
  if (numbers.filter(({ length }) => length > 2).length > 1) return undefined;
  const clock = clockPlaces(outline, runs.slice(count));

  let specimen = outline;
  numbers.forEach((place, at) => {
    const century = place.length === 4 ? SPECIMEN_CENTURY : 0;
    specimen = stamped(specimen, place, century + DAY_NUMBERS[at]!);
  });
  for (const [part, place] of Object.entries(clock ?? {})) {
    specimen = stamped(specimen, place, clockDigits(part as ClockPart, place));
  }
  specimen = onItsWeekday(specimen, numbers);
  const parts = splitDate(specimen.trim());
  if (!parts || !hasKnownWords(parts) || isPacked(parts) !== looksPacked) return undefined;
  const spelt = numbers.map(({ at, length }) => specimen.slice(at, at + length));
  if (!sameItems(spelt, parts.numbers)) return undefined;
  const layout = new DateLayout(specimen, parts, numbers, clock);
  const placed = [...numbers, ...Object.values(clock ?? {})];
  const isAllPlaced = lengthOf(placed) === lengthOf(found);
  return isAllPlaced && layout.timeOfDay(codesOf(specimen), 0) === timeInUtc(parts.clock)
    ? layout
    : undefined;
}

/** A lone word is the month. Of several, one may be a weekday or change the time, as English shows. */
function hasKnownWords(parts: DateParts): boolean {
  if (!isNamed(parts)) return parts.words === "";
  return /^[^ \u0590-\uffff]+$/.test(parts.words) || inEnglish(parts) !== undefined;
}

/** A short year has no weekday until its century is known. */
function inEnglish(parts: DateParts): Meaning | undefined {
  if (!isNamed(parts) || hasShortYear(parts)) return undefined;
  return meaningIn(ENGLISH, fold(parts.words), true);
}

function withWeekday(parts: DateParts): Meaning | undefined {
  const meaning = inEnglish(parts);
  return meaning?.weekday === undefined ? undefined : meaning;
}

/** Moves a specimen to a day that is the weekday which it names, if it names one. */
function onItsWeekday(specimen: string, numbers: readonly Span[]): string {
  const parts = splitDate(specimen.trim());
  const named = parts && withWeekday(parts);
  if (!named) return specimen;
  const yearAt = numbers[0]!.length === 4 ? 0 : 1;
  const first = startOfDay(Number(parts.numbers[yearAt]), named.month!, FIRST_SPECIMEN_DAY);
  const later = (named.weekday! - weekdayOf(first) + 7) % 7;
  return stamped(specimen, numbers[1 - yearAt]!, FIRST_SPECIMEN_DAY + later);
}

function runsOfDigits(text: string): Span[] {
  const runs: Span[] = [];
  for (let at = 0; at < text.length; at++) {
    const start = at;
    while (isDigit(text.charCodeAt(at))) at++;
    if (at > start) runs.push({ at: start, length: at - start });
  }
  return runs;
}

/** The digits of `20240325`. */
const PACKED_DAY = 8;

/** In `20240325T1030`, the year has four digits and every other number two. */
function unpacked([first, ...others]: readonly Span[]): Span[] {
  const rest = { at: first!.at + 4, length: first!.length - 4 };
  return [{ at: first!.at, length: 4 }, ...[rest, ...others].flatMap(inTwos)];
}

function inTwos({ at, length }: Span): Span[] {
  return times(length >> 1, (pair) => ({ at: at + 2 * pair, length: 2 }));
}

/** More digits of a second could not be multiplied exactly. */
const LONGEST_FRACTION = 9;

/** The zone's numbers are those from a sign on. The minutes are behind the hours in any case. */
function clockPlaces(outline: string, runs: readonly Span[]): ClockPlaces | undefined {
  if (runs.length === 0) return undefined;
  const signed = runs.findIndex(({ at }, index) => index > 1 && "+-−".includes(outline[at - 1]!));
  const [hour, minute = NOWHERE, second = NOWHERE, fraction = NOWHERE] = signed < 0
    ? runs
    : runs.slice(0, signed);
  const zone = signed < 0 ? [] : runs.slice(signed);
  const [zoneHours = NOWHERE, zoneMinutes = NOWHERE] = zone[0]?.length === 4
    ? inTwos(zone[0])
    : zone;
  if (fraction.length > LONGEST_FRACTION) return undefined;
  return { hour: hour!, minute, second, fraction, zoneHours, zoneMinutes };
}

function clockDigits(part: ClockPart, { length }: Span): number {
  return CLOCK_NUMBERS[part] * (part === "fraction" ? Number(`1e${length - 1}`) : 1);
}

function stamped(text: string, { at, length }: Span, number: number): string {
  if (length === 0) return text;
  return text.slice(0, at) + `${number}`.padStart(length, "0") + text.slice(at + length);
}

function lengthOf(places: readonly Span[]): number {
  return places.reduce((sum, { length }) => sum + length, 0);
}

function timeInUtc(clock: Clock | undefined): number {
  return clock ? timeOf(clock) - MINUTE * (clock.offset ?? 0) : 0;
}

const scratch = /* @__PURE__ */ new Uint8Array(LONGEST_TEMPLATE);

/** A date's characters as the kernel has them. They last until the next call. */
export function codesOf(text: string): Uint8Array {
  for (let at = 0; at < text.length; at++) scratch[at] = text.charCodeAt(at);
  return scratch;
}

// Which dates of one outline a column's statistics may take for one.

/** For a cell that is like no other. */
export const NO_KEY = -1;
/** The keys of days below this say in which orders they exist, and the others which days they are. */
const FIRST_DAY_KEY = 8;
/** Most dates have a key below this. */
export const FEW_KEYS: number = 2 * FIRST_DAY_KEY;

/** Dates are alike if their days are, and all or none have a time finer than milliseconds. */
export function keyOfDate(layout: DateLayout, codes: Uint8Array, start: number): number {
  const time = layout.timeOfDay(codes, start);
  if (Number.isNaN(time)) return NO_KEY;
  const isTooFine = !Number.isInteger(time);
  return 2 * keyOfDay(layout, codes, start) + Number(isTooFine);
}

/**
 * A date in a usual year is like all that exist in the same orders. Any other, as one with two
 * digits for its year, is like those on its day.
 */
function keyOfDay(layout: DateLayout, codes: Uint8Array, start: number): number {
  const { numbers, hasMonthName } = layout;
  const first = numberAt(codes, start, numbers[0]!);
  const second = numberAt(codes, start, numbers[1]!);
  const third = hasMonthName ? 0 : numberAt(codes, start, numbers[2]!);
  const isYearFirst = numbers[0]!.length === 4;
  const last = hasMonthName ? second : third;
  const year = isYearFirst ? first : last;
  const isUsual = year >= USUAL_YEARS.first && year <= USUAL_YEARS.last;
  let orders = 0;
  if (isUsual && hasMonthName) {
    // Every month has these days, whichever one the name means.
    const day = isYearFirst ? second : first;
    orders = Number(day >= 1 && day <= 28 && layout.fitsWeekday(year, day));
  } else if (isUsual && isYearFirst) orders = Number(dayExists(year, second, third));
  else if (isUsual) orders = ordersOf(year, first, second);
  if (orders > 0) return orders;
  // A number has two digits, unless it is the year.
  const digits = isYearFirst
    ? 100 * (100 * first + second) + third
    : 100 * (100 * third + second) + first;
  return FIRST_DAY_KEY + digits;
}

/** A bit each for existing with the day first, with the month first, and as one day in both. */
function ordersOf(year: number, first: number, second: number): number {
  // Which number is above 12 cannot be predicted, so the usual dates are told apart with no branch.
  const isInEveryMonth = first >= 1 && first <= 28 && second >= 1 && second <= 28;
  const dayFirst = isInEveryMonth ? Number(second <= 12) : Number(dayExists(year, second, first));
  const monthFirst = isInEveryMonth ? Number(first <= 12) : Number(dayExists(year, first, second));
  return dayFirst + 2 * monthFirst + 4 * (dayFirst & Number(first === second));
}

/** What a date's cell does not say itself. */
interface Setting extends Pick<Spelling, "firstYear" | "lastYear"> {
  readonly instantOf: Region["instantOf"] | undefined;
}

/** What a specimen has shown. */
interface DateReadingFacts {
  readonly order: DateOrder;
  readonly namedMonth: number;
  /** Whether a time may be cut to milliseconds with nothing more to tell. */
  readonly cutsTimes: boolean;
}

/** Reads the dates of one outline in one column. */
export class DateTemplate {
  readonly layout: DateLayout;
  readonly #year: Span;
  /** Its number if it has a name. */
  readonly #month: Span | number;
  readonly #day: Span;
  readonly #firstShortYear: number;
  readonly #lastYear: number;
  readonly #cutsTimes: boolean;
  readonly #instantOf: Region["instantOf"];

  constructor(layout: DateLayout, facts: DateReadingFacts, setting: Setting) {
    const { order, namedMonth, cutsTimes } = facts;
    const { numbers, parts, hasMonthName } = layout;
    const all = hasMonthName ? [numbers[0]!, namedMonth, numbers[1]!] : numbers;
    const [year, month, day] = inOrder(all, order);
    const isLocal = parts.clock !== undefined && parts.clock.offset === undefined;
    this.layout = layout;
    this.#year = year as Span;
    this.#month = month;
    this.#day = day as Span;
    this.#firstShortYear = setting.firstYear ?? FIRST_SHORT_YEAR;
    const lastShortYear = this.#year.length === 2 ? setting.lastYear : undefined;
    this.#lastYear = Math.min(USUAL_YEARS.last, lastShortYear ?? Infinity);
    this.#cutsTimes = cutsTimes;
    this.#instantOf = isLocal ? setting.instantOf : undefined;
  }

  /** The milliseconds of the cell that starts here. NaN if it is left to the grammar. */
  timeAt(codes: Uint8Array, start: number): number {
    const digits = numberAt(codes, start, this.#year);
    const year = this.#year.length === 2 ? shortYear(digits, this.#firstShortYear) : digits;
    if (year < USUAL_YEARS.first || year > this.#lastYear) return NaN;
    const place = this.#month;
    const month = typeof place === "number" ? place : numberAt(codes, start, place);
    const dayOfMonth = numberAt(codes, start, this.#day);
    if (!this.layout.fitsWeekday(year, dayOfMonth)) return NaN;
    const day = startOfDay(year, month, dayOfMonth);
    const exact = this.layout.timeOfDay(codes, start);
    const whole = Math.floor(exact);
    if (whole !== exact && !this.#cutsTimes) return NaN;
    const time = day + whole;
    return this.#instantOf === undefined || Number.isNaN(time) ? time : this.#instantOf(time);
  }
}

/** A month with a name counts as standing between the two numbers. */
const NAMED_ORDERS: readonly DateOrder[] = ["dmy", "ymd"];

/** Has a column's reader read one specimen, and finds the order that gives the same date. */
export function makeDateTemplate(
  outline: string,
  read: (text: string) => unknown,
  setting: Setting,
): DateTemplate | undefined {
  const layout = DATE_LAYOUTS.get(outline);
  if (!layout) return undefined;
  const { specimen, tooFineSpecimen, hasMonthName } = layout;
  const date = read(specimen);
  if (!(date instanceof Date)) return undefined;
  const namedMonth = date.getUTCMonth() + 1;
  const cutsTimes = tooFineSpecimen !== undefined && read(tooFineSpecimen) instanceof Date;
  for (const order of hasMonthName ? NAMED_ORDERS : ORDERS) {
    const template = new DateTemplate(layout, { order, namedMonth, cutsTimes }, setting);
    if (template.timeAt(codesOf(specimen), 0) === date.getTime()) return template;
  }
  return undefined;
}
