import { DAY } from "./clocks.ts";

export const MONTHS: readonly string[] = /* @__PURE__ */
  "January February March April May June July August September October November December".split(
    " ",
  );

export const WEEKDAYS: readonly string[] = /* @__PURE__ */
  "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

/** Unless the caller says otherwise, a year of two digits lies in the hundred that start here, as in POSIX. */
export const FIRST_SHORT_YEAR = 1969;

/** The calendar repeats after 400 years. `Date.UTC` would read the years 0 to 99 as 19xx. */
const CYCLE_DAYS = 146_097;

/** The year that two or four digits mean. NaN for any other number of them. */
export function yearOf(digits: string, firstYear = FIRST_SHORT_YEAR): number {
  if (digits.length === 4) return Number(digits);
  return digits.length === 2 ? firstYear + (Number(digits) + 100 - firstYear % 100) % 100 : NaN;
}

/** When a day starts in UTC, or NaN if the calendar has no such day. Months count from 1. */
export function startOfDay(year: number, month: number, day: number): number {
  if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) return NaN;
  return Date.UTC(year + 400, month - 1, day) - CYCLE_DAYS * DAY;
}

function daysIn(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}
