import { BOOLEAN, DATE, INPUT_AT, TEXT } from "../src/fast/kernel/memory_layout";
import { readDate } from "./dates";
import { byteAt, endOf, flagsOf, setFlags, setValue, startOf } from "./memory";
import { readNumber, UNSURE } from "./numbers";

/** "true" and "fals" as four bytes. Setting bit 5 of each makes letters lower case. */
const TRUE = 0x65757274;
const FALS = 0x736c6166;
const LOWER_CASE = 0x20202020;

/**
 * Reads the numbers and booleans of `count` fields that lie `step` apart, or their dates if that is
 * their `kind`. It leaves hard cases, and with `wary` any number with three digits after its mark.
 *
 * With a negative `list` it flags each field, and stores its value by field. Otherwise it lists the
 * values of that kind from there on, with NaN for the rest, and returns how many those are.
 */
export function readValues(
  field: i32,
  step: i32,
  count: i32,
  shift: i32,
  kind: i32,
  decimal: i32,
  wary: bool,
  list: i32,
): i32 {
  let left = 0;
  for (let row = 0; row < count; row++, field += step) {
    const start = startOf(field) - shift;
    const end = endOf(field) - shift;
    const slot = list < 0 ? field : list + row;
    let found = UNSURE;
    if (start == end) found = UNSURE;
    else if (kind == DATE) found = readDate(slot, start, end) ? DATE : UNSURE;
    else if (byteAt(start) > 0x39) found = readWord(slot, start, end - start);
    else if (!wary || end - start <= 4 || byteAt(end - 4) != decimal) {
      found = readNumber(slot, start, end, decimal);
    }
    if (list < 0) setFlags(field, flagsOf(field) | found);
    else if (found != kind) {
      setValue(slot, NaN);
      left++;
    }
  }
  return left;
}

function readWord(slot: i32, start: i32, length: i32): i32 {
  const word = load<i32>(start, INPUT_AT) | LOWER_CASE;
  const isTrue = word == TRUE && length == 4;
  if (!isTrue && !(word == FALS && length == 5 && (byteAt(start + 4) | 0x20) == 0x65)) return TEXT;
  setValue(slot, f64(isTrue));
  return BOOLEAN;
}
