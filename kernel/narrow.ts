import { INPUT_AT, SHUFFLES_AT } from "../src/fast/kernel/memory_layout";

// For each set of lanes to keep out of eight, the shuffle that moves them to the front.
for (let keep = 0; keep < 256; keep++) {
  let to = SHUFFLES_AT + 8 * keep;
  for (let lane = 0; lane < 8; lane++) {
    if ((keep >> lane) & 1) store<u8>(to++, lane);
  }
}

/**
 * Rewrites the UTF-8 input, in place, to one byte for each UTF-16 unit, so that offsets into it
 * are offsets into the string. A character keeps its first byte, or two if it is a surrogate pair.
 */
export function narrow(length: i32): void {
  let to = 0;
  let pairCarry = 0;
  for (let from = 0; from < length; from += 16) {
    const bytes = v128.load(from, INPUT_AT);
    const continuations = i8x16.bitmask(i8x16.lt_s(bytes, i8x16.splat(-64)));
    const pairs = i8x16.bitmask(i8x16.ge_u(bytes, i8x16.splat(-16)));
    const keep = ~continuations | pairs << 1 | pairCarry;
    pairCarry = pairs >> 15;

    const low = keep & 0xff;
    const high = (keep >> 8) & 0xff;
    const lowLanes = v128.load64_zero(8 * low, SHUFFLES_AT);
    const highLanes = i8x16.add(v128.load64_zero(8 * high, SHUFFLES_AT), i8x16.splat(8));
    v128.store64_lane(to, i8x16.swizzle(bytes, lowLanes), 0, INPUT_AT);
    to += popcnt(low);
    v128.store64_lane(to, i8x16.swizzle(bytes, highLanes), 0, INPUT_AT);
    to += popcnt(high);
  }
}

/**
 * Rewrites input of UTF-16 units, in place, to a byte for each. Those beyond ASCII become 0x80, and
 * their count is returned.
 */
export function narrowUnits(length: i32): i32 {
  memory.fill(INPUT_AT + 2 * length, 0, 32);
  const beyondAscii = i16x8.splat(0x80);
  let wide = 0;
  for (let at = 0; at < length; at += 16) {
    const low = i16x8.min_u(v128.load(2 * at, INPUT_AT), beyondAscii);
    const high = i16x8.min_u(v128.load(2 * at, INPUT_AT + 16), beyondAscii);
    const bytes = i8x16.narrow_i16x8_u(low, high);
    v128.store(at, bytes, INPUT_AT);
    wide += popcnt(i8x16.bitmask(bytes));
  }
  return wide;
}
