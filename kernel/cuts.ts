import { FIELD_END, FIELD_SIZE } from "../src/core/tokens/layout";
import { FIELDS_AT } from "../src/fast/kernel/memory_layout";

/** What `cutFields` adds to a bit's place, for 64 bytes that start at this offset of the text. */
export function offsetsAt(offset: i32): v128 {
  return i64x2(i64(offset), i64(offset + 1));
}

/**
 * Writes a plain field for each bit. It writes four at a time, past the last if need be, because a
 * branch for each would be mispredicted more often than the extra writes cost.
 */
export function cutFields(field: i32, bits: u64, offsets: v128): void {
  const size = 4 * FIELD_SIZE;
  for (let entry = size * field; bits != 0; entry += 4 * size) {
    bits = cutField(entry, bits, offsets);
    bits = cutField(entry + size, bits, offsets);
    bits = cutField(entry + 2 * size, bits, offsets);
    bits = cutField(entry + 3 * size, bits, offsets);
  }
}

/**
 * Ends the field at `entry` at the lowest bit, clears its flags, starts the next one, and drops that
 * bit. It is one store, as each has its bounds checked.
 */
function cutField(entry: i32, bits: u64, offsets: v128): u64 {
  v128.store(entry, i32x4.add(i64x2.splat(ctz(bits)), offsets), FIELDS_AT + 4 * FIELD_END);
  return bits & bits - 1;
}
