// Gives equal short fields the same id, so that one string can serve them all. A hash table holds
// the ids, and each id's key is its text, filled up to 32 bytes with 0xFF.
import { ESCAPED } from "../src/core/tokens/layout";
import {
  FILLS_AT,
  ID_SHIFT,
  INPUT_AT,
  KEY_LENGTH,
  KEYS_AT,
  MOST_IDS,
  SLOT_BITS,
  SLOTS_AT,
} from "../src/fast/kernel/memory_layout";
import { endOf, flagsOf, setFlags, startOf } from "./memory";

/** New texts that a column may bring beyond half its repeats, before it is not worth the work. */
const PATIENCE = 48;
const MOST_PROBES = 8;

let nextId = 1;

// 32 bytes read from `FILLS_AT + 32 - n` are zero for the first n, and 0xFF after.
memory.fill(FILLS_AT + KEY_LENGTH, 0xff, KEY_LENGTH);

/** Empties the table if it is nearly full, and says whether it did. */
export function forgetRepeats(): bool {
  if (nextId < MOST_IDS - MOST_IDS / 8) return false;
  memory.fill(SLOTS_AT, 0, 2 << SLOT_BITS);
  nextId = 1;
  return true;
}

/** Puts ids in the flags of one column's fields. Returns false if too few of them repeat. */
export function markRepeats(field: i32, step: i32, count: i32, shift: i32): bool {
  const firstNewId = nextId;
  let marked = 0;
  for (let row = 0; row < count; row++, field += step) {
    const flags = flagsOf(field);
    const length = endOf(field) - startOf(field);
    const id = length < 2 || length > KEY_LENGTH || flags & ESCAPED
      ? 0
      : idOf(startOf(field) - shift, length);
    setFlags(field, flags | id << ID_SHIFT);
    marked += i32(id != 0);
    const repeats = marked - (nextId - firstNewId);
    if (row - repeats > PATIENCE + repeats / 2) return false;
  }
  return 2 * (marked - (nextId - firstNewId)) >= count;
}

/** 0 for text beyond ASCII, which `narrow` has made look alike, and when there is no room. */
function idOf(start: i32, length: i32): i32 {
  const lowFill = v128.load(KEY_LENGTH - length, FILLS_AT);
  const highFill = v128.load(KEY_LENGTH - length, FILLS_AT + 16);
  const low = v128.or(v128.load(start, INPUT_AT), lowFill);
  const high = v128.or(v128.load(start, INPUT_AT + 16), highFill);
  if (i8x16.bitmask(v128.or(v128.xor(low, lowFill), v128.xor(high, highFill))) != 0) return 0;

  const folded = i64x2.add(low, i64x2.shl(high, 1));
  const mixed = u64(i64x2.extract_lane(folded, 0) ^ rotl(i64x2.extract_lane(folded, 1), 29));
  let slot = i32((mixed ^ mixed >> 32) * 0x9e3779b97f4a7c15 >> 64 - SLOT_BITS);
  for (let probe = 0; probe < MOST_PROBES; probe++, slot = slot + 1 & (1 << SLOT_BITS) - 1) {
    const id = i32(load<u16>(2 * slot, SLOTS_AT));
    if (id == 0) return add(slot, low, high);
    const lowDifference = v128.xor(low, v128.load(KEY_LENGTH * id, KEYS_AT));
    const highDifference = v128.xor(high, v128.load(KEY_LENGTH * id, KEYS_AT + 16));
    if (!v128.any_true(v128.or(lowDifference, highDifference))) return id;
  }
  return 0;
}

function add(slot: i32, low: v128, high: v128): i32 {
  if (nextId == MOST_IDS) return 0;
  store<u16>(2 * slot, nextId, SLOTS_AT);
  v128.store(KEY_LENGTH * nextId, low, KEYS_AT);
  v128.store(KEY_LENGTH * nextId, high, KEYS_AT + 16);
  const id = nextId;
  nextId++;
  return id;
}
