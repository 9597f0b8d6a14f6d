import { DAY } from "./clocks.ts";

export const MONTHS: readonly string[] = /* @__PURE__ */
  "January February March April May June July August September October November December".split(
    " ",
  );

export const WEEKDAYS: readonly string[] = /* @__PURE__ */
  "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

/** Unless the caller says otherwise, a year of two digits lies in the hundred that start here, as in POSIX. */
export const FIRST_SHORT_YEAR = 1969;

/** Days from 1 March of the year -400 to 1 January 1970. */
const EPOCH = 865_565;

/** The year that two or four digits mean. NaN for any other number of them. */
export function yearOf(digits: string, firstYear = FIRST_SHORT_YEAR): number {
  if (digits.length === 4) return Number(digits);
  return digits.length === 2 ? shortYear(Number(digits), firstYear) : NaN;
}

/** The year that ends in two digits, among the hundred from `firstYear` on. */
export function shortYear(digits: number, firstYear: number): number {
  return firstYear + (digits + 100 - firstYear % 100) % 100;
}

/** When a day starts in UTC, or NaN if the calendar has no such day. `Date.UTC` is far slower. */
export function startOfDay(year: number, month: number, day: number): number {
  if (!dayExists(year, month, day)) return NaN;
  // Years are counted from March, which puts the leap day at their end.
  const years = month > 2 ? year + 400 : year + 399;
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = (years >> 2) - (years / 100 | 0) + (years / 400 | 0);
  return DAY * (365 * years + leapDays + ((153 * months + 2) / 5 | 0) + day - 1 - EPOCH);
}

/** Months count from 1. */
export function dayExists(year: number, month: number, day: number): boolean {
  const isInYear = month >= 1 && month <= 12 && day >= 1;
  return isInYear && (day <= 28 || day <= daysIn(year, month));
}

function daysIn(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}
