import { INPUT_AT, NUMBER, POWERS_AT, TEXT, VECTORS_AT } from "../src/fast/kernel/memory_layout";
import { byteAt, digitAt, setValue } from "./memory";

/** The highest power of ten that a double holds exactly. */
const MAX_POWER = 22;
const MAX_DIGITS = 17;
const MAX_SAFE: u64 = (u64(1) << 53) - 1;
/** From 16 digits on, a double may not print back the digits that it was read from. */
const FIRST_LONG: u64 = 1000000000000000;
export const UNSURE = 0;

for (let n = 0, power = 1.0; n <= MAX_POWER; n++, power *= 10) store<f64>(8 * n, power, POWERS_AT);

// Engines build a constant vector anew each time it is used, and load one from memory faster.
const ZEROS = 0;
const PAST_NINE = 16;
const LANES = 32;
const TENS = 48;
const HUNDREDS = 64;
const MYRIADS = 80;
v128.store(ZEROS, i8x16.splat(0x30), VECTORS_AT);
v128.store(PAST_NINE, i8x16.splat(i8(0x80 - 10)), VECTORS_AT);
v128.store(LANES, i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), VECTORS_AT);
v128.store(TENS, i16x8.splat(10 << 8 | 1), VECTORS_AT);
v128.store(HUNDREDS, i32x4.splat(1 << 16 | 100), VECTORS_AT);
v128.store(MYRIADS, i32x4.splat(1 << 16 | 10000), VECTORS_AT);

function vector(name: i32): v128 {
  return v128.load(name, VECTORS_AT);
}

/** Follows the grammar of plain amounts, and gives `Number(text)` only if that loses nothing. */
export function readNumber(field: i32, start: i32, end: i32, decimal: i32): i32 {
  const value = usualNumber(start, end, decimal);
  if (value != value) return readAnyNumber(field, start, end, decimal);
  setValue(field, value);
  return NUMBER;
}

/**
 * The value of up to 15 digits and one mark, or else NaN. They are read at once, since a loop's end
 * is hard to predict.
 */
function usualNumber(start: i32, end: i32, decimal: i32): f64 {
  const negative = byteAt(start) == 0x2d;
  const length = end - start - i32(negative);
  if (u32(length - 1) >= 15) return NaN;
  const bytes = v128.load(end, INPUT_AT - 16);
  const digits = i8x16.sub(bytes, vector(ZEROS));
  const others = i8x16.bitmask(i8x16.add_sat_u(digits, vector(PAST_NINE))) >> 16 - length;
  const marks = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(i8(decimal)))) >> 16 - length;
  const whole = ctz(marks | 1 << length);
  const isOdd = others ^ marks | marks & marks - 1 | marks & (1 | 1 << length - 1);
  if (isOdd | i32(whole > 1) & i32(digitAt(end - length) == 0)) return NaN;
  const fraction = max(length - whole - 1, 0);
  const integer = joinDigits(dropMark(digits, whole + fraction, select(fraction, 16, marks != 0)));
  const value = f64(integer) / load<f64>(8 * fraction, POWERS_AT);
  return select(-value, value, negative);
}

/**
 * Moves `count` digits together, of which the last `after` follow the mark, and zeroes the rest.
 */
function dropMark(digits: v128, count: i32, after: i32): v128 {
  const lanes = vector(LANES);
  const sources = i8x16.add(lanes, i8x16.lt_s(lanes, i8x16.splat(i8(16 - after))));
  return v128.and(i8x16.swizzle(digits, sources), i8x16.ge_s(lanes, i8x16.splat(i8(16 - count))));
}

/** The number that 16 digits spell: neighbours are joined to twos, fours and eights. */
function joinDigits(digits: v128): i64 {
  const twos = i16x8.shr_u(i16x8.mul(digits, vector(TENS)), 8);
  const fours = i32x4.dot_i16x8_s(twos, vector(HUNDREDS));
  const eights = i32x4.dot_i16x8_s(
    i16x8.narrow_i32x4_u(fours, fours),
    vector(MYRIADS),
  );
  return i64(i32x4.extract_lane(eights, 0)) * 100000000 + i32x4.extract_lane(eights, 1);
}

function readAnyNumber(field: i32, start: i32, end: i32, decimal: i32): i32 {
  const negative = byteAt(start) == 0x2d;
  const whole = start + i32(negative);
  let at = whole;
  let digits: u64 = 0;
  for (; at < end && digitAt(at) < 10; at++) digits = 10 * digits + digitAt(at);
  let count = at - whole;
  if (count > 1 && digitAt(whole) == 0) return TEXT;

  let exponent = 0;
  if (at < end && byteAt(at) == decimal) {
    const fraction = ++at;
    for (; at < end && digitAt(at) < 10; at++) digits = 10 * digits + digitAt(at);
    if (at == fraction) return TEXT;
    exponent = fraction - at;
    count -= exponent;
  }
  if (count == 0) return TEXT;

  if (at < end) {
    const isCapital = byteAt(at) == 0x45;
    if ((byteAt(at++) | 0x20) != 0x65) return TEXT;
    // Without a fraction it may be a code, unless it is as plain as `1e-7`.
    if (exponent == 0 && (count > 1 || digitAt(at) < 10)) return UNSURE;
    const below = byteAt(at) == 0x2d;
    if (below || byteAt(at) == 0x2b) at++;
    if (at >= end || end - at > 3) return UNSURE;
    let power = 0;
    for (; at < end && digitAt(at) < 10; at++) power = 10 * power + digitAt(at);
    if (at < end) return TEXT;
    // A spreadsheet may have left this of a longer number.
    if (!below && power > 10 && isCapital) return UNSURE;
    exponent += below ? -power : power;
  }

  // Up to 19 digits cannot overflow; leading zeros among them are not significant.
  if (count > 19 || abs(exponent) > MAX_POWER) return UNSURE;
  const scale = load<f64>(8 * abs(exponent), POWERS_AT);
  let value: f64;
  if (digits <= MAX_SAFE) {
    // Both operands are exact, so one rounding gives the nearest double.
    value = exponent < 0 ? f64(i64(digits)) / scale : f64(i64(digits)) * scale;
  } else {
    if (exponent >= 0 || f64(digits) >= load<f64>(8 * MAX_DIGITS, POWERS_AT)) return UNSURE;
    value = divideExactly(i64(digits), scale);
    if (!(value < f64(MAX_SAFE))) return UNSURE;
  }
  if (digits >= FIRST_LONG && exponent != 0) {
    if (exponent > 0 || !(abs(remainderOf(i64(digits), value, scale)) < 0.499)) return UNSURE;
  }
  setValue(field, negative ? -value : value);
  return NUMBER;
}

/** The nearest double to a quotient whose dividend has more than 53 bits, or NaN if it is close. */
function divideExactly(digits: i64, scale: f64): f64 {
  const estimate = f64(digits) / scale;
  const correction = remainderOf(digits, estimate, scale) / scale;
  const value = estimate + correction * (1 + 1e-9);
  return value == estimate + correction * (1 - 1e-9) ? value : NaN;
}

/** `digits - value * scale`, with no rounding on the way. */
function remainderOf(digits: i64, value: f64, scale: f64): f64 {
  const rounded = f64(digits);
  const product = value * scale;
  return rounded - product - productError(value, scale, product) + f64(digits - i64(rounded));
}

/** What rounding dropped from `a * b`, found by Dekker's splitting into halves of 26 bits. */
function productError(a: f64, b: f64, product: f64): f64 {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function highHalf(value: f64): f64 {
  const spread = value * 134217729;
  return spread - (spread - value);
}
