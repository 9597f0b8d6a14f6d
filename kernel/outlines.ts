// Counts the cells of a column that differ only in their digits, so that one can stand for them all.
import { NUMBERS_AT, OUTLINES_AT } from "../src/fast/kernel/memory_layout";
import { byteAt, digitAt, endOf, setValue, startOf } from "./memory";

const SLOT_BITS = 6;

/**
 * Turns the list that `readValues` has left into counts. The first cell of each outline gets the
 * count of them all, and the others 0, as does an empty cell. One that was not read stays NaN.
 */
export function countAlike(field: i32, step: i32, count: i32, shift: i32): void {
  memory.fill(OUTLINES_AT, 0, 8 << SLOT_BITS);
  for (let row = 0; row < count; row++, field += step) {
    const start = startOf(field) - shift;
    const end = endOf(field) - shift;
    const value = load<f64>(8 * row, NUMBERS_AT);
    if (value != value && start != end) continue;
    setValue(row, 0);
    if (start == end) continue;

    // Two outlines that meet in a slot take turns in it, and so are counted in more groups.
    const outline = outlineOf(start, end);
    const slot = 8 * (outline * 0x9e3779b1 >>> 32 - SLOT_BITS);
    if (load<u32>(slot, OUTLINES_AT) != outline) {
      store<u32>(slot, outline, OUTLINES_AT);
      store<i32>(slot, row, OUTLINES_AT + 4);
    }
    const first = load<i32>(slot, OUTLINES_AT + 4);
    setValue(first, load<f64>(8 * first, NUMBERS_AT) + 1);
  }
}

/** Tells apart all the numbers and dates that `outlineOf` in the core does. It is never 0. */
function outlineOf(start: i32, end: i32): u32 {
  let hash: u32 = 1;
  let firstDigit: u32 = 10;
  let lastDigit: u32 = 10;
  for (let at = start; at < end; at++) {
    const digit = digitAt(at);
    hash = 131 * hash + select<u32>(0x39, byteAt(at), digit < 10);
    lastDigit = select(digit, lastDigit, digit < 10);
    firstDigit = select(lastDigit, firstDigit, firstDigit == 10);
  }
  return hash << 3 | u32(firstDigit == 0) << 2 | u32(lastDigit == 0) << 1 | 1;
}
