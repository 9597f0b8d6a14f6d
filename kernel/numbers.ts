import { NUMBER, POWERS_AT, TEXT } from "../src/fast/kernel/memory_layout";
import { byteAt, digitAt, setValue } from "./memory";

/** The highest power of ten that a double holds exactly. */
const MAX_POWER = 22;
const MAX_DIGITS = 17;
const MAX_SAFE: u64 = (u64(1) << 53) - 1;
/** From 16 digits on, a double may not print back the digits that it was read from. */
const FIRST_LONG: u64 = 1000000000000000;
export const UNSURE = 0;

for (let n = 0, power = 1.0; n <= MAX_POWER; n++, power *= 10) store<f64>(8 * n, power, POWERS_AT);

/** Follows the grammar of plain amounts, and gives `Number(text)` only if that loses nothing. */
export function readAnyNumber(field: i32, start: i32, end: i32, decimal: i32): i32 {
  const negative = byteAt(start) == 0x2d;
  const whole = start + i32(negative);
  let at = whole;
  let digits: u64 = 0;
  for (; at < end && digitAt(at) < 10; at++) digits = 10 * digits + digitAt(at);
  let count = at - whole;
  if (count > 1 && digitAt(whole) == 0) return TEXT;

  let exponent = 0;
  let zeros = 0;
  if (at < end && byteAt(at) == decimal) {
    at++;
    const fraction = at;
    if (digits == 0) {
      while (at < end && digitAt(at) == 0) at++;
      zeros = count + at - fraction;
    }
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

  // Up to 19 digits cannot overflow.
  if (count - zeros > 19 || exponent > MAX_POWER || exponent < -2 * MAX_POWER) return UNSURE;
  // A higher power is the product of two exact ones, and so just the sum of `scale` and `rest`.
  const first = min(abs(exponent), MAX_POWER);
  const a = powerOfTen(first);
  const b = powerOfTen(abs(exponent) - first);
  const scale = a * b;
  const rest = b == 1 ? 0.0 : productError(a, b, scale);
  let value: f64;
  if (digits <= MAX_SAFE && b == 1) {
    // Both operands are exact, so one rounding gives the nearest double.
    value = exponent < 0 ? f64(i64(digits)) / scale : f64(i64(digits)) * scale;
  } else {
    if (exponent >= 0 || f64(digits) >= powerOfTen(MAX_DIGITS)) return UNSURE;
    value = divideExactly(i64(digits), scale, rest);
    if (!(value < f64(MAX_SAFE))) return UNSURE;
  }
  if (digits >= FIRST_LONG && exponent != 0) {
    if (exponent > 0 || !(abs(remainderOf(i64(digits), value, scale, rest)) < 0.499)) return UNSURE;
  }
  setValue(field, negative ? -value : value);
  return NUMBER;
}

function powerOfTen(exponent: i32): f64 {
  return load<f64>(8 * exponent, POWERS_AT);
}

/** The nearest double to a quotient of numbers that may have more than 53 bits, or NaN if it is close. */
function divideExactly(digits: i64, scale: f64, rest: f64): f64 {
  const estimate = f64(digits) / scale;
  const correction = remainderOf(digits, estimate, scale, rest) / scale;
  const value = estimate + correction * (1 + 1e-9);
  return value == estimate + correction * (1 - 1e-9) ? value : NaN;
}

/** `digits - value * (scale + rest)`, with no rounding on the way that could show. */
function remainderOf(digits: i64, value: f64, scale: f64, rest: f64): f64 {
  const rounded = f64(digits);
  const product = value * scale;
  const error = productError(value, scale, product) + value * rest;
  return rounded - product - error + f64(digits - i64(rounded));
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
