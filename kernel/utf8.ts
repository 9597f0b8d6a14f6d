// Checks UTF-8 by the method of Keiser and Lemire. Three nibbles of each pair of bytes are looked up
// in tables whose bits stand for faults, and a fault that all three have is real.
import { ASCII, INPUT_AT, INVALID, UTF8 } from "../src/fast/kernel/memory_layout";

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

/** Whether the first `length` bytes are `ASCII`, other `UTF8` or `INVALID`. The last is ASCII. */
export function checkUtf8(length: i32): i32 {
  // deno-fmt-ignore
  const byFirstHigh = i8x16(
    STRAY_TAIL, STRAY_TAIL, STRAY_TAIL, STRAY_TAIL, STRAY_TAIL, STRAY_TAIL, STRAY_TAIL, STRAY_TAIL,
    TWO_TAILS, TWO_TAILS, TWO_TAILS, TWO_TAILS,
    CUT_SHORT | OVERLONG_2, CUT_SHORT, CUT_SHORT | OVERLONG_3 | SURROGATE, CUT_SHORT | TOO_LARGE | ODD_4,
  );
  // deno-fmt-ignore
  const byFirstLow = i8x16(
    ANY | OVERLONG_2 | OVERLONG_3 | ODD_4, ANY | OVERLONG_2, ANY, ANY,
    ANY | TOO_LARGE, LARGE, LARGE, LARGE, LARGE, LARGE, LARGE, LARGE,
    LARGE, LARGE | SURROGATE, LARGE, LARGE,
  );
  // deno-fmt-ignore
  const bySecondHigh = i8x16(
    CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT,
    TAIL | OVERLONG_3 | ODD_4, TAIL | OVERLONG_3 | TOO_LARGE,
    TAIL | SURROGATE | TOO_LARGE, TAIL | SURROGATE | TOO_LARGE,
    CUT_SHORT, CUT_SHORT, CUT_SHORT, CUT_SHORT,
  );
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const nibble = i8x16.splat(15);
  let before = i8x16.splat(0);
  let faults = before;
  let seen = before;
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
      i8x16.sub_sat_u(back2, i8x16.splat(i8(0xe0 - 0x80))),
      i8x16.sub_sat_u(back3, i8x16.splat(i8(0xf0 - 0x80))),
    );
    faults = v128.or(faults, v128.xor(pair, v128.and(wantsTail, i8x16.splat(TWO_TAILS))));
    seen = v128.or(seen, before = bytes);
  }
  return v128.any_true(faults) ? INVALID : i8x16.bitmask(seen) != 0 ? UTF8 : ASCII;
}

function skipAscii(at: i32, length: i32): i32 {
  for (; at + 64 < length; at += 64) {
    const low = v128.or(v128.load(at, INPUT_AT), v128.load(at, INPUT_AT + 16));
    const high = v128.or(v128.load(at, INPUT_AT + 32), v128.load(at, INPUT_AT + 48));
    if (i8x16.bitmask(v128.or(low, high)) != 0) break;
  }
  return at;
}

/** Whether the input may hold a NUL or a byte-order mark, which starts with EF BB. */
export function holdsControl(length: i32): bool {
  for (let at = 0; at < length; at += 32) {
    let found = i8x16.splat(0);
    for (let part = 0; part < 32; part += 16) {
      const bytes = v128.load(at + part, INPUT_AT);
      const next = v128.load(at + part, INPUT_AT + 1);
      const mark = v128.and(
        i8x16.eq(bytes, i8x16.splat(i8(0xef))),
        i8x16.eq(next, i8x16.splat(i8(0xbb))),
      );
      found = v128.or(found, v128.or(mark, i8x16.eq(bytes, i8x16.splat(0))));
    }
    if (v128.any_true(found)) return true;
  }
  return false;
}
