// Checks UTF-8 by the method of Keiser and Lemire. Three nibbles of each pair of bytes are looked up
// in tables whose bits stand for faults, and a fault that all three have is real.
import { INPUT_AT } from "../src/fast/kernel/memory_layout";
import { all, kept } from "./vectors";

const CUT_SHORT: i8 = 1;
const STRAY_TAIL: i8 = 2;
const OVERLONG_3: i8 = 4;
const TOO_LARGE: i8 = 8;
const SURROGATE: i8 = 16;
const OVERLONG_2: i8 = 32;
/** With F0 an overlong form, and from F5 on too large. */
const ODD_4: i8 = 64;
/** No fault if a lead two or three bytes back asks for it. */
const TWO_TAILS: i8 = -128;

const ANY: i8 = CUT_SHORT | STRAY_TAIL | TWO_TAILS;
const LARGE: i8 = ANY | TOO_LARGE | ODD_4;
const TAIL: i8 = STRAY_TAIL | OVERLONG_2 | TWO_TAILS;

/** Whether the first `length` bytes are UTF-8. The last is ASCII. */
export function isUtf8(length: i32): bool {
  // deno-fmt-ignore
  const byFirstHigh = kept(i8x16(
    STRAY_TAIL, STRAY_TAIL, STRAY_TAIL, STRAY_TAIL, STRAY_TAIL, STRAY_TAIL, STRAY_TAIL, STRAY_TAIL,
    TWO_TAILS, TWO_TAILS, TWO_TAILS, TWO_TAILS,
    CUT_SHORT | OVERLONG_2, CUT_SHORT, CUT_SHORT | OVERLONG_3 | SURROGATE, CUT_SHORT | TOO_LARGE | ODD_4,
  ));
  // deno-fmt-ignore
  const byFirstLow = kept(i8x16(
    ANY | OVERLONG_2 | OVERLONG_3 | ODD_4, ANY | OVERLONG_2, ANY, ANY,
    ANY | TOO_LARGE, LARGE, LARGE, LARGE, LARGE, LARGE, LARGE, LARGE,
    LARGE, LARGE | SURROGATE, LARGE, LARGE,
  ));
  // deno-fmt-ignore
  const bySecondHigh = kept(i8x16(
    CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT,
    TAIL | OVERLONG_3 | ODD_4, TAIL | OVERLONG_3 | TOO_LARGE,
    TAIL | SURROGATE | TOO_LARGE, TAIL | SURROGATE | TOO_LARGE,
    CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT,
  ));
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const nibble = all(15);
  const belowThree = all(0xe0 - 0x80);
  const belowFour = all(0xf0 - 0x80);
  const twoTails = all(u8(TWO_TAILS));
  let before = i8x16.splat(0);
  let faults = before;
  for (let at = 0; at < length; at += 16) {
    if (i8x16.bitmask(before) == 0) at = skipAscii(at, length);
    let bytes = v128.load(at, INPUT_AT);
    if (length - at < 16) bytes = v128.and(bytes, i8x16.lt_s(lanes, i8x16.splat(i8(length - at))));
    // deno-fmt-ignore
    const back1 = i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30),
      back2 = i8x16.shuffle(before, bytes, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29),
      back3 = i8x16.shuffle(before, bytes, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28);
    const pair = v128.and(
      v128.and(
        i8x16.swizzle(byFirstHigh, v128.and(i16x8.shr_u(back1, 4), nibble)),
        i8x16.swizzle(byFirstLow, v128.and(back1, nibble)),
      ),
      i8x16.swizzle(bySecondHigh, v128.and(i16x8.shr_u(bytes, 4), nibble)),
    );
    const wantsTail = v128.or(
      i8x16.sub_sat_u(back2, belowThree),
      i8x16.sub_sat_u(back3, belowFour),
    );
    faults = v128.or(faults, v128.xor(pair, v128.and(wantsTail, twoTails)));
    before = bytes;
  }
  return !v128.any_true(faults);
}

function skipAscii(at: i32, length: i32): i32 {
  for (; at + 64 < length; at += 64) {
    const low = v128.or(v128.load(at, INPUT_AT), v128.load(at, INPUT_AT + 16));
    const high = v128.or(v128.load(at, INPUT_AT + 32), v128.load(at, INPUT_AT + 48));
    if (i8x16.bitmask(v128.or(low, high)) != 0) break;
  }
  return at;
}

/** Whether the first `length` bytes are all ASCII, and none is NUL. Most input need pass only this. */
export function isPlainAscii(length: i32): bool {
  let least = all(1);
  let at = 0;
  for (; at + 64 <= length; at += 64) {
    const low = i8x16.min_s(v128.load(at, INPUT_AT), v128.load(at, INPUT_AT + 16));
    const high = i8x16.min_s(v128.load(at, INPUT_AT + 32), v128.load(at, INPUT_AT + 48));
    least = i8x16.min_s(least, i8x16.min_s(low, high));
  }
  for (; at < length; at++) least = i8x16.min_s(least, v128.load8_splat(at, INPUT_AT));
  return i8x16.all_true(i8x16.eq(least, all(1)));
}

/** Whether the input may hold a NUL or a byte-order mark, which starts with EF BB. */
export function holdsControl(length: i32): bool {
  const nul = all(0);
  const firstOfMark = all(0xef);
  const secondOfMark = all(0xbb);
  let found = nul;
  for (let at = 0; at < length; at += 16) {
    const bytes = v128.load(at, INPUT_AT);
    const next = v128.load(at, INPUT_AT + 1);
    const mark = v128.and(i8x16.eq(bytes, firstOfMark), i8x16.eq(next, secondOfMark));
    found = v128.or(found, v128.or(mark, i8x16.eq(bytes, nul)));
  }
  return v128.any_true(found);
}
