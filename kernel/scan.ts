import { ESCAPED, FIELD_END, FIELD_SIZE, MASK_WIDTH, QUOTED } from "../src/core/tokens/layout";
import {
  BLANK_START_AT,
  FIELDS_AT,
  INPUT_AT,
  UNEVEN_AT,
  UNUSED,
} from "../src/fast/kernel/memory_layout";
import { byteAt, setEnd, setFlags, setQuotedMask, setStart, startOf, startRecord } from "./memory";
import { all, kept } from "./vectors";

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
/** Fills the space after the input. It is no mark, not even an unused one. */
const PADDING: u8 = 0xfe;

/** A bit for each of 64 bytes that equals `byte`. */
function matches(a: v128, b: v128, c: v128, d: v128, byte: v128): u64 {
  const low = i8x16.bitmask(i8x16.eq(a, byte)) | i8x16.bitmask(i8x16.eq(b, byte)) << 16;
  const high = i8x16.bitmask(i8x16.eq(c, byte)) | i8x16.bitmask(i8x16.eq(d, byte)) << 16;
  return u64(u32(low)) | u64(u32(high)) << 32;
}

/** Not all zero if any of 64 bytes equals `byte`. This is cheaper than asking which. */
function holds(a: v128, b: v128, c: v128, d: v128, byte: v128): v128 {
  const low = v128.or(i8x16.eq(a, byte), i8x16.eq(b, byte));
  return v128.or(low, v128.or(i8x16.eq(c, byte), i8x16.eq(d, byte)));
}

/** Sets each bit that has an odd number of set bits at or below it. */
function prefixXor(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ bits << 32;
}

/**
 * Ends the field at `entry` at the lowest bit, clears its flags, starts the next one, and drops that
 * bit. It is one store, as each has its bounds checked. `offsets` has what is added to the place.
 */
function cutField(entry: i32, bits: u64, offsets: v128): u64 {
  v128.store(entry, i32x4.add(i64x2.splat(ctz(bits)), offsets), FIELDS_AT + 4 * FIELD_END);
  return bits & bits - 1;
}

/**
 * Writes a plain field for each bit. It writes four at a time, past the last if need be, because a
 * branch for each would be mispredicted more often than the extra writes cost.
 */
function cutFields(field: i32, bits: u64, offsets: v128): void {
  const size = 4 * FIELD_SIZE;
  for (let entry = size * field; bits != 0; entry += 4 * size) {
    bits = cutField(entry, bits, offsets);
    bits = cutField(entry + size, bits, offsets);
    bits = cutField(entry + 2 * size, bits, offsets);
    bits = cutField(entry + 3 * size, bits, offsets);
  }
}

/** False for a comment. It also notes a record whose first field may be empty, or start with a space. */
function startsPlainly(at: i32, delimiter: i32, quote: i32, comment: i32): bool {
  const first = byteAt(at);
  const content = first == quote ? byteAt(at + 1) : first;
  if (content <= SPACE || content == delimiter || content == quote) store<i32>(BLANK_START_AT, 1);
  return first != comment;
}

/**
 * Fills the tables with the regular records from `from` on, and returns their count. The count is
 * complemented (`~count`) if the next record is one for the portable scanner, rather than one that
 * the input's end cuts short.
 *
 * `newline` is 0 for any line end, or else its first byte plus 256 times its length.
 *
 * This is one long function so that its state stays in registers.
 */
export function scan(
  from: i32,
  length: i32,
  shift: i32,
  delimiter: i32,
  quote: i32,
  escape: i32,
  comment: i32,
  newline: i32,
  maxRecordSize: i32,
  maxColumns: i32,
): i32 {
  memory.fill(INPUT_AT + length, PADDING, 128);
  const delimiterBytes = i8x16.splat(i8(delimiter));
  const quoteBytes = i8x16.splat(i8(quote));
  const escapeBytes = i8x16.splat(i8(escape));
  const lfBytes = all(LF);
  const crBytes = all(CR);
  let records = 0;
  let fields = 0;
  let lines = 0;
  let recordStart = from;
  let firstField = 0;
  let quotedMask = 0;
  let escaped = 0;
  let lastColumn = -1;
  startRecord(0, shift + from, 0, 0);
  setStart(0, shift + from);
  store<i32>(UNEVEN_AT, 0);
  store<i32>(BLANK_START_AT, 0);
  if (!startsPlainly(from, delimiter, quote, comment)) return ~0;

  // What the last byte of the previous 64 means for the first of the next.
  let insideCarry: u64 = 0;
  let edgeCarry: u64 = 1;
  let closingCarry: u64 = 0;
  let returnCarry: u64 = 0;

  const firstOffset = i64(shift + from);
  let offsets = i64x2(firstOffset, firstOffset + 1);
  const stride = kept(i64x2.splat(64));

  for (let base = from; base < length; base += 64, offsets = i32x4.add(offsets, stride)) {
    const a = v128.load(base, INPUT_AT);
    const b = v128.load(base, INPUT_AT + 16);
    const c = v128.load(base, INPUT_AT + 32);
    const d = v128.load(base, INPUT_AT + 48);
    const anyReturn = holds(a, b, c, d, crBytes);
    if (insideCarry != 0 && escape == UNUSED) {
      // The middle of a long quoted field.
      const anyMark = v128.or(holds(a, b, c, d, quoteBytes), holds(a, b, c, d, lfBytes));
      returnCarry &= u64(byteAt(base) == LF);
      if (!v128.any_true(v128.or(anyMark, anyReturn))) continue;
    }

    // The LF of a CRLF is no line break of its own.
    const returns = v128.any_true(anyReturn) ? matches(a, b, c, d, crBytes) : 0;
    const lineFeeds = matches(a, b, c, d, lfBytes);
    const breaks = returns | lineFeeds & ~(returns << 1 | returnCarry);
    returnCarry = returns >> 63;
    const quotes = matches(a, b, c, d, quoteBytes);
    let ends = matches(a, b, c, d, delimiterBytes) | breaks;
    let irregular: u64 = 0;
    let doubled: u64 = 0;
    let quotedEnds: u64 = 0;

    if ((quotes | insideCarry | closingCarry) != 0) {
      // A quote may open only at a field's start and close only at its end, unless it is doubled.
      const inside = prefixXor(quotes) ^ insideCarry;
      const opening = quotes & inside;
      const closing = quotes & ~inside;
      const afterClosing = closing << 1 | closingCarry;
      ends &= ~inside;
      const edges = ends | lineFeeds & ~inside | closing;
      doubled = opening & afterClosing;
      quotedEnds = ends & afterClosing;
      irregular = opening & ~(edges << 1 | edgeCarry) | afterClosing & ~(ends | opening);
      insideCarry = u64(i64(inside) >> 63);
      closingCarry = closing >> 63;
      edgeCarry = edges >> 63;
    } else edgeCarry = (ends | lineFeeds) >> 63;
    if (escape != UNUSED) irregular |= doubled | matches(a, b, c, d, escapeBytes);

    // Every field is written as a plain one, and then the few that are not are corrected.
    cutFields(fields, ends, offsets);
    for (
      let events = breaks | quotedEnds | doubled | irregular;
      events != 0;
      events &= events - 1
    ) {
      const bit = events & -events;
      const at = base + i32(ctz(events));
      const field = fields + i32(popcnt(ends & bit - 1));
      if (bit & ~breaks | bit & quotedEnds) {
        if (bit & irregular) return ~records;
        if (bit & doubled) {
          escaped = ESCAPED;
          continue;
        }
        setStart(field, startOf(field) + 1);
        setEnd(field, shift + at - 1);
        setFlags(field, escaped | QUOTED);
        escaped = 0;
        quotedMask |= 1 << min(field - firstField, MASK_WIDTH);
        if (bit & ~breaks) continue;
      }

      let size = 1;
      if (bit & returns) {
        // A CR at the input's end may be half of a CRLF, and one before a CR a third of CR CR LF.
        if (at + 1 == length) return records;
        if (byteAt(at + 1) == CR) return ~records;
        size += i32(byteAt(at + 1) == LF);
      }
      lines++;
      if (bit & ~ends) continue;
      if (newline != 0 && newline != (size << 8 | byteAt(at))) return ~records;
      if (at - recordStart > maxRecordSize) return ~records;
      if (field - firstField != lastColumn) {
        lastColumn = field - firstField;
        if (lastColumn >= maxColumns) return ~records;
        store<i32>(UNEVEN_AT, records);
      }
      if (quotedMask != 0) setQuotedMask(records, quotedMask);
      recordStart = at + size;
      firstField = field + 1;
      quotedMask = 0;
      if (size > 1) setStart(firstField, shift + recordStart);
      startRecord(++records, shift + recordStart, firstField, lines);
      if (!startsPlainly(recordStart, delimiter, quote, comment)) return ~records;
    }
    fields += i32(popcnt(ends));
  }
  return records;
}
