import { MISFIT } from "../row/cell_reader.ts";
import type { DateOrder } from "./column_type.ts";

const DAY = /(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)/.source;
const CLOCK = /(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,12}))?)?(?: ?([ap])m)?/.source;
const ZONE = /z|utc|([-+])(\d\d)(?::?(\d\d))?/.source;
const DATE = new RegExp(`^${DAY}(?:[T ]${CLOCK}(?: ?(?:${ZONE}))?)?$`, "i");

const MINUTE = 60_000;
/** The calendar repeats after 400 years. `Date.UTC` would read the years 0 to 99 as 19xx. */
const CYCLE = 146_097 * 24 * 60 * MINUTE;

/**
 * Reads a date with an optional time. Without a zone it is UTC, so the machine's own never matters.
 * Without an order, only dates that start with their year are read. With `exact`, a time that is
 * finer than a millisecond is a misfit.
 */
export function readDate(
  text: string,
  order: DateOrder | undefined,
  exact: boolean,
): Date | typeof MISFIT {
  const match = DATE.exec(text);
  if (!match) return MISFIT;
  const [, a, , b, c, hours = 0, minutes = 0, seconds = 0, fraction = "", half, sign] = match;
  const isYearFirst = a!.length === 4;
  if (isYearFirst ? c!.length === 4 : c!.length !== 4 || !order) return MISFIT;
  // Numbers such as 2024.1.5 are versions as often as dates.
  if (exact && isYearFirst && b!.length + c!.length < 4) return MISFIT;
  const year = Number(isYearFirst ? a : c);
  const month = Number(isYearFirst || order === "dmy" ? b : a);
  const day = Number(isYearFirst ? c : order === "dmy" ? a : b);
  if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) return MISFIT;

  if (half ? +hours < 1 || +hours > 12 : +hours > 23) return MISFIT;
  if (+minutes > 59 || +seconds > 59 || exact && /[1-9]/.test(fraction.slice(3))) return MISFIT;
  const hour = half ? +hours % 12 + (half.toLowerCase() === "p" ? 12 : 0) : +hours;
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, "0"));

  const zoneHours = Number(match[11] ?? 0);
  const zoneMinutes = Number(match[12] ?? 0);
  if (zoneHours > 23 || zoneMinutes > 59) return MISFIT;
  const zone = (sign === "-" ? -1 : 1) * (60 * zoneHours + zoneMinutes) * MINUTE;
  const time = Date.UTC(year + 400, month - 1, day, hour, +minutes, +seconds, milliseconds);
  return new Date(time - CYCLE - zone);
}

function daysIn(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Whether a text is spelt as a date, whether or not the calendar has it. */
export function looksLikeDate(text: string): boolean {
  return DATE.test(text) && /\d{4}/.test(text.slice(0, 10));
}

/** The orders in which a text is a date. */
export function ordersOf(text: string): DateOrder[] {
  return (["dmy", "mdy"] as const).filter((order) => readDate(text, order, false) !== MISFIT);
}

/** Reads a date that is the same in both orders, or exists in only one. */
export function readUnorderedDate(text: string): Date | typeof MISFIT {
  const dayFirst = readDate(text, "dmy", false);
  const monthFirst = readDate(text, "mdy", false);
  if (dayFirst === MISFIT || monthFirst === MISFIT) {
    return dayFirst === MISFIT ? monthFirst : dayFirst;
  }
  return dayFirst.getTime() === monthFirst.getTime() ? dayFirst : MISFIT;
}
