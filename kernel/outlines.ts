// Sorts the cells of a column by their outline, and joins the digits of each to one number. It knows
// no grammar: the JavaScript side looks at the first cell of each outline, and says what they all are.
import { ESCAPED } from "../src/core/tokens/layout";
import {
  DIGITS_AT,
  FILLS_AT,
  INPUT_AT,
  KEY_LENGTH,
  LEADERS_AT,
  MOST_OUTLINES,
  OUTLINE_IDS_AT,
  OUTLINE_SIZE,
  OUTLINE_SLOT_BITS,
  OUTLINE_SLOTS_AT,
  OUTLINES_AT,
} from "../src/fast/kernel/memory_layout";
import { boundsOf, flagsOf, setEmptyCount } from "./memory";
import { hundredsVector, joinDigits, myriadsVector, tensVector } from "./usual_numbers";
import { all } from "./vectors";

/** An outline's entry: its key, the shuffles that gather its digits, and its length and zeros. */
const GATHER = KEY_LENGTH;
const TRAITS = 2 * KEY_LENGTH;

let outlineCount = 0;

/**
 * Lists the id of each cell's outline and its last 16 digits, and returns how many ids it has given.
 * They count from 1. An empty cell gets 0, as does a long one, one with escapes, and one too many.
 */
export function sortByOutline(
  field: i32,
  step: i32,
  count: i32,
  shift: i32,
  wantsDigits: bool,
): i32 {
  memory.fill(OUTLINE_SLOTS_AT, 0, 1 << OUTLINE_SLOT_BITS);
  outlineCount = 0;
  const none = all(0);
  const zeros = all(0x30);
  const nines = all(9);
  const tens = tensVector();
  const hundreds = hundredsVector();
  const myriads = myriadsVector();
  let empties = 0;
  for (let row = 0; row < count; row++, field += step) {
    const bounds = boundsOf(field);
    const start = i32(bounds) - shift;
    const length = i32(bounds >>> 32) - i32(bounds);
    if (u32(length - 1) >= u32(KEY_LENGTH) || flagsOf(field) & ESCAPED) {
      empties += i32(length == 0);
      store<u8>(row, 0, OUTLINE_IDS_AT);
      continue;
    }

    // A digit becomes its value, and all behind the cell becomes 0xFF.
    const low = v128.or(v128.xor(v128.load(start, INPUT_AT), zeros), fillAt(KEY_LENGTH - length));
    const lowDigits = i8x16.le_u(low, nines);
    let digitBits = i8x16.bitmask(lowDigits);
    let zeroBits = i8x16.bitmask(i8x16.eq(low, none));
    let high = none;
    let highKey = none;
    if (length > 16) {
      high = v128.xor(v128.load(start, INPUT_AT + 16), zeros);
      high = v128.or(high, fillAt(KEY_LENGTH + 16 - length));
      const highDigits = i8x16.le_u(high, nines);
      highKey = v128.andnot(high, highDigits);
      digitBits |= i8x16.bitmask(highDigits) << 16;
      zeroBits |= i8x16.bitmask(i8x16.eq(high, none)) << 16;
    }
    const startsWithZero = (zeroBits & digitBits & -digitBits) != 0;
    const endsWithZero = u32(zeroBits) > u32(digitBits ^ zeroBits);
    const traits = 4 * length + 2 * i32(startsWithZero) + i32(endsWithZero);
    const id = idOf(v128.andnot(low, lowDigits), highKey, traits, digitBits, row);
    store<u8>(row, id, OUTLINE_IDS_AT);
    if (!wantsDigits) continue;

    const entry = OUTLINE_SIZE * id;
    let gathered = i8x16.swizzle(low, v128.load(entry, OUTLINES_AT + GATHER));
    if (length > 16) {
      gathered = v128.or(
        gathered,
        i8x16.swizzle(high, v128.load(entry, OUTLINES_AT + GATHER + 16)),
      );
    }
    store<f64>(8 * row, joinDigits(gathered, tens, hundreds, myriads), DIGITS_AT);
  }
  setEmptyCount(empties);
  return outlineCount;
}

function fillAt(offset: i32): v128 {
  return v128.load(offset, FILLS_AT);
}

/** The key has a zero for each digit. The table has more slots than ids, so a search always ends. */
function idOf(low: v128, high: v128, traits: i32, digitBits: i32, row: i32): i32 {
  const folded = i64x2.add(low, high);
  const mixed = u64(i64x2.extract_lane(folded, 0) ^ rotl(i64x2.extract_lane(folded, 1), 29));
  const hash = (mixed + u64(traits)) * 0x9e3779b97f4a7c15;
  let slot = i32(hash >> 64 - OUTLINE_SLOT_BITS);
  while (true) {
    const id = i32(load<u8>(slot, OUTLINE_SLOTS_AT));
    if (id == 0) return addOutline(slot, low, high, traits, digitBits, row);
    const entry = OUTLINE_SIZE * id;
    let difference = v128.xor(low, v128.load(entry, OUTLINES_AT));
    if (traits >= 4 * 17) {
      difference = v128.or(difference, v128.xor(high, v128.load(entry, OUTLINES_AT + 16)));
    }
    if (traits == load<i32>(entry, OUTLINES_AT + TRAITS) && !v128.any_true(difference)) return id;
    slot = slot + 1 & (1 << OUTLINE_SLOT_BITS) - 1;
  }
}

function addOutline(slot: i32, low: v128, high: v128, traits: i32, digitBits: i32, row: i32): i32 {
  if (outlineCount == MOST_OUTLINES) return 0;
  outlineCount++;
  const id = outlineCount;
  const entry = OUTLINE_SIZE * id;
  store<u8>(slot, id, OUTLINE_SLOTS_AT);
  store<i32>(4 * id, row, LEADERS_AT);
  v128.store(entry, low, OUTLINES_AT);
  v128.store(entry, high, OUTLINES_AT + 16);
  store<i32>(entry, traits, OUTLINES_AT + TRAITS);

  // The digits go to the last lanes. A shuffle makes a zero of a lane whose source is out of range.
  v128.store(entry, i8x16.splat(-1), OUTLINES_AT + GATHER);
  v128.store(entry, i8x16.splat(-1), OUTLINES_AT + GATHER + 16);
  let digits = digitBits;
  for (let lane = 15; lane >= 0 && digits != 0; lane--) {
    const source = 31 - clz(digits);
    store<u8>(entry + (source & 16) + lane, source & 15, OUTLINES_AT + GATHER);
    digits ^= 1 << source;
  }
  return id;
}
