import {
  ESCAPED,
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  FIELDS_AT,
  INPUT_AT,
  MASK_WIDTH,
  RECORD_FIELD,
  RECORD_LINE,
  RECORD_QUOTED,
  RECORD_SIZE,
  RECORDS_AT,
  UNUSED,
} from "../src/scan/_layout";

const LF = 0x0a;
const CR = 0x0d;
/** Fills the space after the input. It is no mark, not even an unused one. */
const PADDING: u8 = 0xfe;

function byteAt(at: i32): i32 {
  return load<u8>(at, INPUT_AT);
}

/** A bit for each of 64 bytes that equals `byte`. */
function matches(a: v128, b: v128, c: v128, d: v128, byte: i32): u64 {
  const wanted = i8x16.splat(i8(byte));
  const low = i8x16.bitmask(i8x16.eq(a, wanted)) | i8x16.bitmask(i8x16.eq(b, wanted)) << 16;
  const high = i8x16.bitmask(i8x16.eq(c, wanted)) | i8x16.bitmask(i8x16.eq(d, wanted)) << 16;
  return u64(u32(low)) | u64(u32(high)) << 32;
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

/** The length of the line end at `at`: LF, CR, CRLF or CR CR LF. */
function lineEndLength(at: i32): i32 {
  if (byteAt(at) == LF) return 1;
  if (byteAt(at + 1) == LF) return 2;
  return byteAt(at + 1) == CR && byteAt(at + 2) == LF ? 3 : 1;
}

function startRecord(record: i32, start: i32, field: i32, line: i32): void {
  const to = 4 * RECORD_SIZE * record;
  store<i32>(to, start, RECORDS_AT);
  store<i32>(to, field, RECORDS_AT + 4 * RECORD_FIELD);
  store<i32>(to, line, RECORDS_AT + 4 * RECORD_LINE);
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
  delimiter: i32,
  quote: i32,
  escape: i32,
  comment: i32,
  newline: i32,
  maxRecordSize: i32,
  maxColumns: i32,
): i32 {
  memory.fill(INPUT_AT + length, PADDING, 128);
  let records = 0;
  let fields = 0;
  let lines = 0;
  let recordStart = from;
  let firstField = 0;
  let fieldStart = from;
  let flags = 0;
  let quotedMask = 0;
  startRecord(0, from, 0, 0);
  if (byteAt(from) == comment) return ~0;

  // What the last byte of the previous 64 means for the first of the next.
  let insideCarry: u64 = 0;
  let edgeCarry: u64 = 1;
  let closingCarry: u64 = 0;

  for (let base = from; base < length; base += 64) {
    const a = v128.load(base, INPUT_AT);
    const b = v128.load(base, INPUT_AT + 16);
    const c = v128.load(base, INPUT_AT + 32);
    const d = v128.load(base, INPUT_AT + 48);
    const quotes = matches(a, b, c, d, quote);
    const breaks = matches(a, b, c, d, LF) | matches(a, b, c, d, CR);
    const inside = prefixXor(quotes) ^ insideCarry;
    const delimiters = matches(a, b, c, d, delimiter) & ~inside;
    const ends = delimiters | breaks & ~inside;

    // A quote may open only at a field's start and close only at its end, unless it is doubled.
    const opening = quotes & inside;
    const closing = quotes & ~inside;
    const afterClosing = closing << 1 | closingCarry;
    const doubled = opening & afterClosing;
    let irregular = opening & ~((ends | closing) << 1 | edgeCarry) |
      afterClosing & ~(ends | opening);
    if (escape != UNUSED) irregular |= doubled | matches(a, b, c, d, escape);
    insideCarry = u64(i64(inside) >> 63);
    edgeCarry = (ends | closing) >> 63;
    closingCarry = closing >> 63;

    const rare = irregular | doubled | breaks & inside;
    for (let events = ends | rare; events != 0; events &= events - 1) {
      const bit = events & -events;
      const at = base + i32(ctz(events));
      if (bit & rare) {
        if (bit & irregular) return ~records;
        if (bit & doubled) flags = ESCAPED;
        else if (lineEndLength(at) == 1) lines++;
        continue;
      }
      // The later bytes of a long line end.
      if (at < fieldStart) continue;

      const quoted = i32(byteAt(fieldStart) == quote);
      const to = 4 * FIELD_SIZE * fields;
      store<i32>(to, fieldStart + quoted, FIELDS_AT);
      store<i32>(to, at - quoted, FIELDS_AT + 4 * FIELD_END);
      store<i32>(to, flags | quoted, FIELDS_AT + 4 * FIELD_FLAGS);
      quotedMask |= quoted << min(fields - firstField, MASK_WIDTH);
      fields++;
      flags = 0;
      fieldStart = at + 1;
      if (bit & delimiters) continue;

      const size = lineEndLength(at);
      if (size == 1 && byteAt(at) == CR) {
        // A CR at the input's end may be the start of a longer line end.
        if (at + (byteAt(at + 1) == CR ? 2 : 1) >= length) return records;
      }
      if (newline != 0 && newline != (size << 8 | byteAt(at))) return ~records;
      if (at - recordStart > maxRecordSize || fields - firstField > maxColumns) return ~records;
      store<i32>(4 * RECORD_SIZE * records, quotedMask, RECORDS_AT + 4 * RECORD_QUOTED);
      recordStart = fieldStart = at + size;
      firstField = fields;
      quotedMask = 0;
      startRecord(++records, recordStart, fields, ++lines);
      if (byteAt(recordStart) == comment) return ~records;
    }
  }
  return records;
}
