// Reads up to 15 digits with a sign and a mark. They are read at once, since the end of a loop is
// hard to predict.
import { INPUT_AT, NUMBERS_AT, SHAPE_SIZE, SHAPES_AT } from "../src/fast/kernel/memory_layout";
import { boundsOf, setEmptyCount } from "./memory";
import { all, kept } from "./vectors";

const MINUS = 0x2d;
const ZERO = 0x30;
/** Where a shape has its divisor, behind the shuffle that gathers its digits. */
const DIVISOR = 16;

/** A shape is a sign, a length without it, and the count of digits before the mark. */
function shapeOf(isNegative: i32, length: i32, whole: i32): i32 {
  return SHAPE_SIZE * (isNegative << 8 | length << 4 | whole);
}

function addShape(isNegative: i32, length: i32, whole: i32): void {
  const shape = shapeOf(isNegative, length, whole);
  const places = max(length - whole - 1, 0);
  for (let lane = 0; lane < 16; lane++) {
    const isBeforeMark = whole < length && lane < 16 - places;
    const source = lane < 16 - whole - places ? 0xff : lane - i32(isBeforeMark);
    store<u8>(shape + lane, source, SHAPES_AT);
  }
  let divisor = isNegative ? -1.0 : 1.0;
  for (let place = 0; place < places; place++) divisor *= 10;
  store<f64>(shape, divisor, SHAPES_AT + DIVISOR);
}

for (let length = 0; length < 16; length++) {
  for (let whole = 0; whole <= length; whole++) {
    addShape(0, length, whole);
    addShape(1, length, whole);
  }
}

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
 * Stores the value of each cell, or NaN, from `slot` on and `slotStep` apart. It returns how many
 * are NaN. With `wary`, so is a number with three digits behind its mark.
 */
export function readUsualNumbers(
  field: i32,
  step: i32,
  count: i32,
  shift: i32,
  decimal: i32,
  wary: bool,
  slot: i32,
  slotStep: i32,
): i32 {
  const zeros = all(ZERO);
  const pastNine = all(0x80 - 10);
  const marks = all(decimal);
  const tens = tensVector();
  const hundreds = hundredsVector();
  const myriads = myriadsVector();
  const barredMarks = wary ? 0x9000 : 0x8000;
  let left = 0;
  let empties = 0;
  for (; count > 0; count--, field += step, slot += slotStep) {
    const bounds = boundsOf(field);
    const start = i32(bounds) - shift;
    const end = i32(bounds >>> 32) - shift;
    const firstTwo = i32(load<u16>(start, INPUT_AT));
    const isNegative = i32((firstTwo & 0xff) == MINUS);
    const length = end - start - isNegative;

    // Bit 15 of each mask is for the cell's last byte.
    const bytes = v128.load(end, INPUT_AT - 16);
    const digits = v128.xor(bytes, zeros);
    const first = 16 - length;
    const mark = i8x16.bitmask(i8x16.eq(bytes, marks)) >> first;
    const others = i8x16.bitmask(i8x16.add_sat_u(digits, pastNine)) >> first;
    const whole = ctz(mark | 1 << length);
    const hasLeadingZero = (firstTwo >> 8 * isNegative & 0xff) == ZERO && whole > 1;
    const isOdd = others ^ mark | mark & mark - 1 | mark << first & barredMarks | length & ~15;
    if (isOdd != 0 || hasLeadingZero || whole == 0) {
      store<f64>(8 * slot, NaN, NUMBERS_AT);
      left++;
      empties += i32(start == end);
      continue;
    }
    const shape = shapeOf(isNegative, length, whole);
    const gathered = i8x16.swizzle(digits, v128.load(shape, SHAPES_AT));
    const divisor = load<f64>(shape, SHAPES_AT + DIVISOR);
    store<f64>(8 * slot, joinDigits(gathered, tens, hundreds, myriads) / divisor, NUMBERS_AT);
  }
  setEmptyCount(empties);
  return left;
}
