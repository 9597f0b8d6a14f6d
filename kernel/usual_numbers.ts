// Reads up to 15 digits with a sign and a mark. They are read at once, since the end of a loop is
// hard to predict.
import { INPUT_AT, SHAPE_SIZE, SHAPES_AT } from "../src/fast/kernel/memory_layout";
import { boundsOf, setValue } from "./memory";
import { all, kept } from "./vectors";

const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LONGEST = 15;

// A shape says how to read the cells of one length that have a sign and a mark in the same places.
// Its lanes are a cell's last 16 bytes. It has the least byte of each lane, how far above that it may
// be, the shuffle that gathers the digits, and what they are divided by.
const RANGES = 16;
const GATHER = 32;
const DIVISOR = 48;

/** `reach` is where the last byte that is no digit ends, and `isSigned` whether the first is none. */
function shapeOf(length: i32, reach: i32, isSigned: i32): i32 {
  return SHAPE_SIZE * (length << 5 | reach << 1 | isSigned);
}

function addShape(sign: i32, whole: i32, places: i32): void {
  const markLength = i32(places > 0);
  const length = sign + whole + markLength + places;
  const shape = shapeOf(length, places > 0 ? sign + whole + 1 : sign, sign);
  for (let lane = 0; lane < 16; lane++) {
    const at = lane - (16 - length);
    if (at < 0) setLane(shape + lane, 0, 0xff);
    else if (at < sign) setLane(shape + lane, MINUS, 0);
    else if (at == sign + whole) setLane(shape + lane, POINT, 0);
    else if (at == sign && whole > 1) setLane(shape + lane, ZERO + 1, 8);
    else setLane(shape + lane, ZERO, 9);
    const source = lane < 16 - places ? lane - markLength : lane;
    store<u8>(shape + lane, lane < 16 - whole - places ? 0xff : source, SHAPES_AT + GATHER);
  }
  let divisor = sign ? -1.0 : 1.0;
  for (let place = 0; place < places; place++) divisor *= 10;
  store<f64>(shape, divisor, SHAPES_AT + DIVISOR);
}

function setLane(lane: i32, least: i32, range: i32): void {
  store<u8>(lane, least, SHAPES_AT);
  store<u8>(lane, range, SHAPES_AT + RANGES);
}

for (let sign = 0; sign < 2; sign++) {
  for (let whole = 1; sign + whole <= LONGEST; whole++) {
    addShape(sign, whole, 0);
    for (let places = 1; sign + whole + places < LONGEST; places++) addShape(sign, whole, places);
  }
}

// A shape that was never added would take a cell of NULs, so theirs is made to want a digit.
for (let length = 1; length <= LONGEST; length++) setLane(shapeOf(length, length, 1) + 15, ZERO, 9);

/** The number that 16 digits spell: neighbours are joined to twos, fours and eights. */
export function joinDigits(digits: v128, tens: v128, hundreds: v128, myriads: v128): f64 {
  const twos = i16x8.shr_u(i16x8.mul(digits, tens), 8);
  const fours = i32x4.dot_i16x8_s(twos, hundreds);
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), myriads);
  const both = i64x2.extract_lane(eights, 0);
  return f64(i64(u32(both)) * 100000000 + (both >>> 32));
}

export function tensVector(): v128 {
  return kept(i16x8.splat(10 << 8 | 1));
}

export function hundredsVector(): v128 {
  return kept(i32x4.splat(1 << 16 | 100));
}

export function myriadsVector(): v128 {
  return kept(i32x4.splat(1 << 16 | 10000));
}

/**
 * Lists the value of each cell, or NaN, and returns how many are NaN. With `wary`, so is a number
 * with three digits behind its mark.
 */
export function readUsualNumbers(
  field: i32,
  step: i32,
  count: i32,
  shift: i32,
  decimal: i32,
  wary: bool,
): i32 {
  const zeros = all(ZERO);
  const pastNine = all(0x80 - 10);
  const tens = tensVector();
  const hundreds = hundredsVector();
  const myriads = myriadsVector();
  const commas = all(COMMA);
  const points = all(POINT);
  const swap = all(COMMA ^ POINT);
  let left = 0;
  for (let slot = 0; slot < count; slot++, field += step) {
    const bounds = boundsOf(field);
    const end = i32(bounds >>> 32);
    const length = end - i32(bounds);
    if (u32(length - 1) < u32(LONGEST)) {
      let bytes = v128.load(end - shift, INPUT_AT - 16);
      if (decimal == COMMA) {
        const marks = v128.or(i8x16.eq(bytes, commas), i8x16.eq(bytes, points));
        bytes = v128.xor(bytes, v128.and(marks, swap));
      }
      const digits = v128.xor(bytes, zeros);
      const others = i8x16.bitmask(i8x16.add_sat_u(digits, pastNine)) >> 16 - length;
      const shape = shapeOf(length, 32 - clz(others), others & 1);
      const above = i8x16.sub(bytes, v128.load(shape, SHAPES_AT));
      if (!v128.any_true(i8x16.sub_sat_u(above, v128.load(shape, SHAPES_AT + RANGES)))) {
        const divisor = load<f64>(shape, SHAPES_AT + DIVISOR);
        const gathered = i8x16.swizzle(digits, v128.load(shape, SHAPES_AT + GATHER));
        setValue(slot, joinDigits(gathered, tens, hundreds, myriads) / divisor);
        if (!wary) continue;
        if (abs(divisor) != 1000) continue;
      }
    }
    setValue(slot, NaN);
    left++;
  }
  return left;
}
