// Finds the fields and records of the input, 64 bytes at a time. Two loops take turns: a lean one
// where there is nothing but delimiters and line ends, and one that knows quotes too.
import { ESCAPED, QUOTED } from "../src/core/tokens/layout";
import {
  BLANK_START_AT,
  GAP_AT,
  INPUT_AT,
  UNEVEN_AT,
  UNUSED,
} from "../src/fast/kernel/memory_layout";
import { cutFields, offsetsAt } from "./cuts";
import { holds, matches, prefixXor } from "./masks";
import { byteAt, setEnd, setFlags, setStart, startOf, startRecord } from "./memory";
import { all, kept } from "./vectors";

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
/** Fills the space after the input. It is no mark, not even an unused one. */
const PADDING: u8 = 0xfe;

/** What a loop returns in place of an offset, if the next record is irregular or is cut short. */
const IRREGULAR = -1;
const CUT_SHORT = -2;
/** The lean loop takes over after so many bytes without a quote. Changing loops has its cost. */
const CALM_LENGTH = 256;

// The settings of the scan.
let length = 0;
let shift = 0;
let delimiter = 0;
let quote = 0;
let escape = 0;
let comment = 0;
let newline = 0;
let maxRecordSize = 0;
let maxColumns = 0;

// What it has found so far. The record and the field that it is in are not counted.
let records = 0;
let fields = 0;
let lines = 0;
let recordStart = 0;
let firstField = 0;
let lastWidth = 0;

/**
 * Fills the tables with the regular records from `from` on, and returns their count. The count is
 * complemented (`~count`) if the next record is one for the portable scanner, rather than one that
 * the input's end cuts short.
 *
 * A mark that is not in use is `UNUSED`. `lineEnd` is 0 for any, or else its first byte plus 256
 * times its length.
 */
export function scan(
  from: i32,
  inputLength: i32,
  inputShift: i32,
  delimiterByte: i32,
  quoteByte: i32,
  escapeByte: i32,
  commentByte: i32,
  lineEnd: i32,
  mostSize: i32,
  mostColumns: i32,
): i32 {
  length = inputLength;
  shift = inputShift;
  delimiter = delimiterByte;
  quote = quoteByte;
  escape = escapeByte;
  comment = commentByte;
  newline = lineEnd;
  maxRecordSize = mostSize;
  maxColumns = mostColumns;
  records = 0;
  fields = 0;
  lines = 0;
  firstField = 0;
  lastWidth = 0;
  recordStart = from;
  memory.fill(INPUT_AT + length, PADDING, 128);
  store<i32>(UNEVEN_AT, 0);
  store<i32>(BLANK_START_AT, 0);
  store<i32>(GAP_AT, 0);
  startRecord(0, shift + from, 0, 0);
  setStart(0, shift + from);

  let at = startsRegularly(from) ? from : IRREGULAR;
  while (at >= 0 && at < length) {
    if (escape == UNUSED && newline == 0) at = scanLean(at);
    if (at >= 0) at = scanQuoted(at, from);
  }
  return at == IRREGULAR ? ~records : records;
}

/** Goes on until 64 bytes hold a quote, or a CR that is not of a CRLF, and returns where they start. */
function scanLean(from: i32): i32 {
  const delimiterBytes = all(delimiter);
  const quoteBytes = all(quote);
  const lfBytes = all(LF);
  const crBytes = all(CR);
  const stride = kept(i64x2.splat(64));
  let offsets = offsetsAt(shift + from);
  let returnCarry = u64(recordStart > from);
  let endCarry = u64(from > 0 && byteAt(from - 1) == delimiter);
  let base = from;
  for (; base < length; base += 64) {
    const a = v128.load(base, INPUT_AT);
    const b = v128.load(base, INPUT_AT + 16);
    const c = v128.load(base, INPUT_AT + 32);
    const d = v128.load(base, INPUT_AT + 48);
    let breaks = matches(a, b, c, d, lfBytes) & ~returnCarry;
    let returns: u64 = 0;
    const quotes = holds(a, b, c, d, quoteBytes);
    if (v128.any_true(v128.or(quotes, holds(a, b, c, d, crBytes)))) {
      if (v128.any_true(quotes)) break;
      returns = matches(a, b, c, d, crBytes);
      const beforeLineFeeds = breaks >> 1 | u64(byteAt(base + 64) == LF) << 63;
      if (returns & ~beforeLineFeeds) break;
      breaks = returns | breaks & ~(returns << 1);
    }
    returnCarry = returns >> 63;
    const ends = matches(a, b, c, d, delimiterBytes) | breaks;
    noteGaps(ends, endCarry);
    endCarry = ends >> 63;
    const first = fields;
    fields += i32(popcnt(ends));
    cutFields(first, ends, offsets);
    offsets = i32x4.add(offsets, stride);
    for (; breaks != 0; breaks &= breaks - 1) {
      const place = ctz(breaks);
      const next = first + i32(popcnt(ends << 63 - place));
      lines++;
      if (!endRecord(base + i32(place), 1 + i32(returns >> place & 1), next)) return IRREGULAR;
    }
  }
  return base;
}

/** Goes on until the quotes have ceased. `first` is where the scan has started. */
function scanQuoted(from: i32, first: i32): i32 {
  const delimiterBytes = all(delimiter);
  const quoteBytes = all(quote);
  const escapeBytes = all(escape);
  const lfBytes = all(LF);
  const crBytes = all(CR);
  const stride = kept(i64x2.splat(64));
  let offsets = offsetsAt(shift + from);
  let escaped = 0;

  let lastQuoted = from;

  // What the last byte of the previous 64 means for the first of the next.
  const before = from > first ? byteAt(from - 1) : LF;
  let insideCarry: u64 = 0;
  let edgeCarry = u64(before == delimiter || before == LF || before == CR);
  let closingCarry: u64 = 0;
  let returnCarry = u64(before == CR);
  let endCarry = u64(before == delimiter);

  let base = from;
  for (; base < length; base += 64, offsets = i32x4.add(offsets, stride)) {
    const a = v128.load(base, INPUT_AT);
    const b = v128.load(base, INPUT_AT + 16);
    const c = v128.load(base, INPUT_AT + 32);
    const d = v128.load(base, INPUT_AT + 48);
    const anyReturn = holds(a, b, c, d, crBytes);
    if (insideCarry != 0) {
      // The middle of a long quoted field.
      const anyMark = v128.or(holds(a, b, c, d, quoteBytes), holds(a, b, c, d, lfBytes));
      returnCarry &= u64(byteAt(base) == LF);
      if (escape == UNUSED && !v128.any_true(v128.or(anyMark, anyReturn))) continue;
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
      lastQuoted = base;
    } else {
      if (base - lastQuoted > CALM_LENGTH) break;
      edgeCarry = (ends | lineFeeds) >> 63;
    }
    if (escape != UNUSED) irregular |= doubled | matches(a, b, c, d, escapeBytes);
    noteGaps(ends, endCarry);
    endCarry = ends >> 63;

    // Every field is written as a plain one, and then the few that are not are corrected.
    cutFields(fields, ends, offsets);
    let events = breaks | quotedEnds | doubled | irregular;
    for (; events != 0; events &= events - 1) {
      const bit = events & -events;
      const at = base + i32(ctz(events));
      const field = fields + i32(popcnt(ends & bit - 1));
      if (bit & ~breaks | bit & quotedEnds) {
        if (bit & irregular) return IRREGULAR;
        if (bit & doubled) {
          escaped = ESCAPED;
          continue;
        }
        const start = startOf(field) + 1;
        const end = shift + at - 1;
        if (start == end) store<i32>(GAP_AT, 1);
        setStart(field, start);
        setEnd(field, end);
        setFlags(field, escaped | QUOTED);
        escaped = 0;

        if (bit & ~breaks) continue;
      }

      let size = 1;
      if (bit & returns) {
        // A CR at the input's end may be half of a CRLF, and one before a CR a third of CR CR LF.
        if (at + 1 == length) return CUT_SHORT;
        if (byteAt(at + 1) == CR) return IRREGULAR;
        size += i32(byteAt(at + 1) == LF);
      }
      lines++;
      if (bit & ~ends) continue;
      if (newline != 0 && newline != (size << 8 | byteAt(at))) return IRREGULAR;

      if (!endRecord(at, size, field + 1)) return IRREGULAR;
    }
    fields += i32(popcnt(ends));
  }
  return base;
}

/** Two ends in a row have an empty field between them. One that starts a record may be missed. */
function noteGaps(ends: u64, endCarry: u64): void {
  if (ends & (ends << 1 | endCarry)) store<i32>(GAP_AT, 1);
}

/** Ends a record at a line end of `size` bytes. False if this one or the next is irregular. */
function endRecord(at: i32, size: i32, nextField: i32): bool {
  if (at - recordStart > maxRecordSize) return false;
  if (nextField - firstField != lastWidth) {
    lastWidth = nextField - firstField;
    if (lastWidth > maxColumns) return false;
    store<i32>(UNEVEN_AT, records);
  }
  const start = at + size;
  recordStart = start;
  firstField = nextField;
  if (size > 1) setStart(nextField, shift + start);
  records++;
  startRecord(records, shift + start, nextField, lines);
  return startsRegularly(start);
}

/** False for a comment. It also notes a record whose first field may be empty, or start with a space. */
function startsRegularly(at: i32): bool {
  const first = byteAt(at);
  let content = first;
  if (first == quote) {
    content = byteAt(at + 1);
    if (content == quote) content = SPACE;
  }
  if (content <= SPACE) store<i32>(BLANK_START_AT, 1);
  if (content == delimiter) store<i32>(BLANK_START_AT, 1);
  return first != comment;
}
