import { BOOLEAN, DATE, INPUT_AT, NUMBER, TEXT } from "../src/fast/kernel/memory_layout";
import { readDate } from "./dates";
import {
  byteAt,
  endOf,
  flagsOf,
  setEmptyCount,
  setFlags,
  setValue,
  startOf,
  valueAt,
} from "./memory";
import { readAnyNumber, UNSURE } from "./numbers";
import { readUsualNumbers } from "./usual_numbers";

/** "true" and "fals" as four bytes. Setting bit 5 of each makes letters lower case. */
const TRUE = 0x65757274;
const FALS = 0x736c6166;
const LOWER_CASE = 0x20202020;
/** A stencil may have set one of these, for a value that this pass overwrites. */
const VALUE_FLAGS = NUMBER | DATE;

/**
 * Reads the numbers and booleans of `count` fields that lie `step` apart, or their dates if that is
 * their `kind`. It leaves hard cases, and with `wary` any number with three digits after its mark.
 *
 * With `byField` it flags each field anew, and stores its value by field. Otherwise it lists the
 * values of that kind, with NaN for the rest. It returns how many those are.
 */
export function readPlainValues(
  field: i32,
  step: i32,
  count: i32,
  shift: i32,
  kind: i32,
  decimal: i32,
  wary: bool,
  byField: bool,
): i32 {
  let slot = byField ? field : 0;
  const slotStep = byField ? step : 1;
  if (kind == NUMBER) {
    const unusual = readUsualNumbers(field, step, count, shift, decimal, wary, slot, slotStep);
    setEmptyCount(0);
    if (unusual == 0 && !byField) return 0;
  }
  let left = 0;
  let empties = 0;
  for (; count > 0; count--, field += step, slot += slotStep) {
    let found = NUMBER;
    if (kind != NUMBER || isNaN(valueAt(slot))) {
      const start = startOf(field) - shift;
      const end = endOf(field) - shift;
      empties += i32(start == end);
      found = start == end ? UNSURE : readCell(slot, start, end, kind, decimal, wary);
    }
    if (byField) setFlags(field, flagsOf(field) & ~VALUE_FLAGS | found);
    else if (found != kind) setValue(slot, NaN);
    left += i32(found != kind);
  }
  setEmptyCount(empties);
  return left;
}

function readCell(slot: i32, start: i32, end: i32, kind: i32, decimal: i32, wary: bool): i32 {
  if (kind == DATE) return readDate(slot, start, end) ? DATE : UNSURE;
  if (byteAt(start) > 0x39) return readWord(slot, start, end - start);
  if (wary && end - start > 4 && byteAt(end - 4) == decimal) return UNSURE;
  return readAnyNumber(slot, start, end, decimal);
}

function readWord(slot: i32, start: i32, length: i32): i32 {
  const word = load<i32>(start, INPUT_AT) | LOWER_CASE;
  const isTrue = word == TRUE && length == 4;
  if (!isTrue && !(word == FALS && length == 5 && (byteAt(start + 4) | 0x20) == 0x65)) return TEXT;
  setValue(slot, f64(isTrue));
  return BOOLEAN;
}
