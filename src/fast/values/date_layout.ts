import { type Clock, MINUTE, timeOf } from "../../core/cells/clocks.ts";
import { type DateParts, isNamed, isPacked, splitDate } from "../../core/cells/dates.ts";
import { ByOutline } from "../../core/cells/outline.ts";
import { isDigit } from "../../core/cells/scripts.ts";
import { LONGEST_STENCIL } from "../../core/cells/stencils.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { sameItems } from "../../stream/helpers/strings.ts";

/** Where a number stands in a cell. */
export interface Span {
  readonly at: number;
  readonly length: number;
}

/** A part that a date does not have reads as 0. */
const NOWHERE: Span = { at: 0, length: 0 };

/** The years that all rules treat alike. A date in any other is left to the grammar. */
export const USUAL_YEARS = { first: 1900, last: 2099 } as const;

/** The numbers of a specimen. They all differ, and make a date in any order. */
const DAY_NUMBERS = [3, 4, 5];
const SPECIMEN_CENTURY = 2000;
const CLOCK_NUMBERS = { hour: 7, minute: 8, second: 9, fraction: 6, zoneHours: 1, zoneMinutes: 2 };

type ClockPart = keyof typeof CLOCK_NUMBERS;
type ClockPlaces = Readonly<Record<ClockPart, Span>>;

/** The number at a place of the cell that starts at `start`. */
export function numberAt(codes: Uint8Array, start: number, { at, length }: Span): number {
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
  const parts = splitDate(specimen.trim());
  if (!parts || !hasOnlyMonthWord(parts) || isPacked(parts) !== looksPacked) return undefined;
  const spelt = numbers.map(({ at, length }) => specimen.slice(at, at + length));
  if (!sameItems(spelt, parts.numbers)) return undefined;
  const layout = new DateLayout(specimen, parts, numbers, clock);
  const placed = [...numbers, ...Object.values(clock ?? {})];
  const isAllPlaced = lengthOf(placed) === lengthOf(found);
  return isAllPlaced && layout.timeOfDay(codesOf(specimen), 0) === timeInUtc(parts.clock)
    ? layout
    : undefined;
}

/** A weekday must fit its date, and other words may change its time. */
function hasOnlyMonthWord(parts: DateParts): boolean {
  return isNamed(parts) ? /^[^ \u0590-\uffff]+$/.test(parts.words) : parts.words === "";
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

const scratch = /* @__PURE__ */ new Uint8Array(LONGEST_STENCIL);

/** A date's characters as the kernel has them. They last until the next call. */
export function codesOf(text: string): Uint8Array {
  for (let at = 0; at < text.length; at++) scratch[at] = text.charCodeAt(at);
  return scratch;
}
