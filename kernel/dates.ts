import { byteAt, digitAt, setValue } from "./memory";

const HYPHEN = 0x2d;
const COLON = 0x3a;
/** Days from 1 March of the year 0 to 1 January 1970. */
const EPOCH = 719468;

/** Far above 99 unless both bytes are digits. */
function twoDigits(at: i32): i32 {
  return digitAt(at) < 10 && digitAt(at + 1) < 10 ? 10 * digitAt(at) + digitAt(at + 1) : 1 << 20;
}

function daysIn(year: i32, month: i32): i32 {
  if (month != 2) return 30 + (month + (month >> 3) & 1);
  return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
}

/** Years are counted from March, which puts the leap day at their end. */
function daysSinceEpoch(year: i32, month: i32, day: i32): i32 {
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = years / 4 - years / 100 + years / 400;
  return 365 * years + leapDays + (153 * months + 2) / 5 + day - 1 - EPOCH;
}

/** Stores the milliseconds of `2024-01-31` or `2024-01-31T10:30:00.250Z`, less any of its end. */
export function readDate(field: i32, start: i32, end: i32): bool {
  if (end - start < 10 || byteAt(start + 4) != HYPHEN || byteAt(start + 7) != HYPHEN) return false;
  const year = 100 * twoDigits(start) + twoDigits(start + 2);
  const month = twoDigits(start + 5);
  const day = twoDigits(start + 8);
  if (year < 1 || year > 9999 || month < 1 || month > 12) return false;
  if (day < 1 || day > daysIn(year, month)) return false;
  const time = end - start == 10 ? 0 : readTime(start + 10, end - i32(byteAt(end - 1) == 0x5a));
  setValue(field, 86400000 * f64(daysSinceEpoch(year, month, day)) + f64(time));
  return time >= 0;
}

/** The milliseconds of `T10:30:00` or `T10:30:00.250`, or else -1. */
function readTime(at: i32, end: i32): i32 {
  const hasFraction = end - at == 13 && byteAt(at + 9) == 0x2e && digitAt(at + 12) < 10;
  if (end - at != 9 && !hasFraction || byteAt(at) != 0x54 && byteAt(at) != 0x20) return -1;
  if (byteAt(at + 3) != COLON || byteAt(at + 6) != COLON) return -1;
  const hours = twoDigits(at + 1);
  const minutes = twoDigits(at + 4);
  const seconds = twoDigits(at + 7);
  const fraction = hasFraction ? 10 * twoDigits(at + 10) + i32(digitAt(at + 12)) : 0;
  if (hours > 23 || minutes > 59 || seconds > 59 || fraction > 999) return -1;
  return 1000 * (60 * (60 * hours + minutes) + seconds) + fraction;
}
