import { QUOTED } from "../src/core/tokens/layout";
import {
  ANY_CELL,
  BARE_CELL,
  BOOLEAN,
  DATE,
  INPUT_AT,
  NUMBER,
  TEXT,
} from "../src/fast/kernel/memory_layout";
import { readDate } from "./dates";
import { byteAt, endOf, flagsOf, setEmptyCount, setValue, startOf, valueAt } from "./memory";
import { readAnyNumber, UNSURE } from "./numbers";
import { readUsualNumbers } from "./usual_numbers";

/** "true" and "fals" as four bytes. Setting bit 5 of each makes letters lower case. */
const TRUE = 0x65757274;
const FALS = 0x736c6166;
const LOWER_CASE = 0x20202020;

/**
 * Lists the values of one `kind` for `count` fields that lie `step` apart, with NaN for the rest, and
 * returns how many those are. It leaves hard cases, and with `wary` any number with three digits
 * after its mark. Cells of any kind are numbers, or else infinite if they surely are text.
 */
export function readPlainValues(
  field: i32,
  step: i32,
  count: i32,
  shift: i32,
  kind: i32,
  decimal: i32,
  wary: bool,
): i32 {
  const takesText = kind == ANY_CELL || kind == BARE_CELL;
  const wanted = takesText ? NUMBER : kind;
  setEmptyCount(0);
  if (wanted == NUMBER) {
    const unusual = readUsualNumbers(field, step, count, shift, decimal, wary);
    if (unusual == 0 && kind != BARE_CELL) return 0;
  }
  let left = 0;
  let empties = 0;
  for (let row = 0; row < count; row++, field += step) {
    let found = TEXT;
    if (kind != BARE_CELL || !(flagsOf(field) & QUOTED)) {
      if (wanted == NUMBER && !isNaN(valueAt(row))) continue;
      const start = startOf(field) - shift;
      const end = endOf(field) - shift;
      empties += i32(start == end);
      found = start == end ? UNSURE : readCell(row, start, end, wanted, decimal, wary);
    }
    if (found == wanted) continue;
    const isText = takesText && found == TEXT;
    setValue(row, isText ? Infinity : NaN);
    left += i32(!isText);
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
