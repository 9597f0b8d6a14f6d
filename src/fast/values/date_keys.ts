// Which dates of one outline a survey may take for one.

import { dayExists } from "../../core/cells/calendar.ts";
import { type DateLayout, numberAt, USUAL_YEARS } from "./date_layout.ts";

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
    orders = Number(day >= 1 && day <= 28);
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
