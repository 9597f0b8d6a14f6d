// Questions about 64 bytes, which come as four vectors.

/** A bit for each byte that equals `byte`. */
export function matches(a: v128, b: v128, c: v128, d: v128, byte: v128): u64 {
  const low = i8x16.bitmask(i8x16.eq(a, byte)) | i8x16.bitmask(i8x16.eq(b, byte)) << 16;
  const high = i8x16.bitmask(i8x16.eq(c, byte)) | i8x16.bitmask(i8x16.eq(d, byte)) << 16;
  return u64(u32(low)) | u64(u32(high)) << 32;
}

/** Not all zero if any byte equals `byte`. This is cheaper than asking which. */
export function holds(a: v128, b: v128, c: v128, d: v128, byte: v128): v128 {
  const low = v128.or(i8x16.eq(a, byte), i8x16.eq(b, byte));
  return v128.or(low, v128.or(i8x16.eq(c, byte), i8x16.eq(d, byte)));
}

/** Sets each bit that has an odd number of set bits at or below it. */
export function prefixXor(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ bits << 32;
}
