// Each pass goes down one column of `count` records, whose fields lie `step` apart.
import { ESCAPED } from "../src/core/tokens/layout";
import { INPUT_AT, NUMBERS_AT, TEXT_AT } from "../src/fast/kernel/memory_layout";
import { endOf, flagsOf, startOf } from "./memory";

/**
 * Copies the cells' text end to end, without doubled quotes, and returns its length. Where each
 * cell ends, counted from `base`, is listed in the table of numbers.
 */
export function copyText(
  field: i32,
  step: i32,
  count: i32,
  shift: i32,
  base: i32,
  quote: i32,
): i32 {
  let to = 0;
  for (let row = 0; row < count; row++, field += step) {
    const start = startOf(field) - shift;
    const length = endOf(field) - shift - start;
    if (flagsOf(field) & ESCAPED) to = copyUnescaped(start, start + length, to, quote);
    else {
      // Most cells are short, and copying too much costs less than a loop that ends.
      v128.store(to, v128.load(start, INPUT_AT), TEXT_AT);
      v128.store(to, v128.load(start, INPUT_AT + 16), TEXT_AT + 16);
      for (let at = 32; at < length; at += 32) {
        v128.store(to + at, v128.load(start + at, INPUT_AT), TEXT_AT);
        v128.store(to + at, v128.load(start + at, INPUT_AT + 16), TEXT_AT + 16);
      }
      to += length;
    }
    store<i32>(4 * row, base + to, NUMBERS_AT);
  }
  return to;
}

function copyUnescaped(from: i32, end: i32, to: i32, quote: i32): i32 {
  const quotes = i8x16.splat(i8(quote));
  while (from < end) {
    const bytes = v128.load(from, INPUT_AT);
    v128.store(to, bytes, TEXT_AT);
    const most = min(16, end - from);
    const plain = ctz(i8x16.bitmask(i8x16.eq(bytes, quotes)) | 1 << most);
    const isQuote = i32(plain < most);
    to += plain + isQuote;
    from += plain + 2 * isQuote;
  }
  return to;
}
