import { INPUT_AT } from "../src/fast/kernel/memory_layout";
import { byteAt, digitAt, setValue } from "./memory";

const HYPHEN = 0x2d;
const COLON = 0x3a;
/** Days from 1 March of the year 0 to 1 January 1970. */
const EPOCH = 719468;

/** Far above 99 unless both bytes are digits. */
function twoDigits(at: i32): i32 {
  return digitAt(at) < 10 && digitAt(at + 1) < 10 ? 10 * digitAt(at) + digitAt(at + 1) : 1 << 20;
}

/** The bytes of `00:00:00`, with a one for each mark, and with the character of zero for each digit. */
const MARKS: u64 = 0x0000010000010000;
const ZEROS: u64 = 0x3030003030003030;
/** Adding this sets the high bit of a digit above nine, and of a mark that differs. */
const HEADROOM: u64 = 0x76767f76767f7676;
const HIGH_BITS: u64 = 0x8080808080808080;

/** Reads `24-01-31` or `10:30:00` in one access. If it is anything else, each pair is 255. */
function threePairs(at: i32, mark: i32): u64 {
  const digits = load<u64>(at, INPUT_AT) ^ (ZEROS | MARKS * u64(mark));
  const isSound = ((digits + HEADROOM | digits) & HIGH_BITS) == 0;
  return isSound ? 10 * digits + (digits >> 8) : u64.MAX_VALUE;
}

function pairOf(pairs: u64, index: u64): i32 {
  return i32(pairs >> 24 * index) & 0xff;
}

function daysIn(year: i32, month: i32): i32 {
  if (month != 2) return 30 + (month + (month >> 3) & 1);
  return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
}

/** Years are counted from March, which puts the leap day at their end. */
function daysSinceEpoch(year: i32, month: i32, day: i32): i32 {
  const isEarly = i32(month <= 2);
  const years = u32(year - isEarly);
  const months = u32(month - 3 + 12 * isEarly);
  const leapDays = years / 4 - years / 100 + years / 400;
  return i32(365 * years + leapDays + (153 * months + 2) / 5) + day - 1 - EPOCH;
}

/** Stores the milliseconds of `2024-01-31` or `2024-01-31T10:30:00.250Z`, less any of its end. */
export function readDate(field: i32, start: i32, end: i32): bool {
  if (end - start < 10) return false;
  const pairs = threePairs(start + 2, HYPHEN);
  const year = 100 * twoDigits(start) + pairOf(pairs, 0);
  const month = pairOf(pairs, 1);
  const day = pairOf(pairs, 2);
  if (year < 1 || year > 9999 || month < 1 || month > 12) return false;
  if (day < 1 || (day > 28 && day > daysIn(year, month))) return false;
  const time = end - start == 10 ? 0 : readTime(start + 10, end - i32(byteAt(end - 1) == 0x5a));
  setValue(field, 86400000 * f64(daysSinceEpoch(year, month, day)) + f64(time));
  return time >= 0;
}

/** The milliseconds of `T10:30:00` or `T10:30:00.250`, or else -1. */
function readTime(at: i32, end: i32): i32 {
  const hasFraction = end - at == 13 && byteAt(at + 9) == 0x2e && digitAt(at + 12) < 10;
  if (end - at != 9 && !hasFraction) return -1;
  // A `T` or a space parts it from its day.
  if (byteAt(at) != 0x54 && byteAt(at) != 0x20) return -1;
  const pairs = threePairs(at + 1, COLON);
  const hours = pairOf(pairs, 0);
  const minutes = pairOf(pairs, 1);
  const seconds = pairOf(pairs, 2);
  const fraction = hasFraction ? 10 * twoDigits(at + 10) + i32(digitAt(at + 12)) : 0;
  if (hours > 23 || minutes > 59 || seconds > 59 || fraction > 999) return -1;
  return 1000 * (60 * (60 * hours + minutes) + seconds) + fraction;
}
