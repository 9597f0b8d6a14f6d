import { AMOUNTS } from "../src/guess/tables/amount_lists";
import { AMOUNTS_AT, BOOLEAN, DATE, INPUT_AT, TEXT } from "../src/fast/kernel/memory_layout";
import { readDate } from "./dates";
import { byteAt, endOf, flagsOf, setFlags, setValue, startOf } from "./memory";
import { readNumber, UNSURE, usualNumber } from "./numbers";

/** "true" and "fals" as four bytes. Setting bit 5 of each makes letters lower case. */
const TRUE = 0x65757274;
const FALS = 0x736c6166;
const LOWER_CASE = 0x20202020;
const POINT = 0x2e;

/**
 * Flags what each field of one column is, and stores its value. Hard cases get no flag, and with
 * `wary` that includes any number with three digits after its mark.
 */
export function readValues(
  field: i32,
  step: i32,
  count: i32,
  shift: i32,
  decimal: i32,
  dates: bool,
  wary: bool,
): void {
  for (let row = 0; row < count; row++, field += step) {
    const start = startOf(field) - shift;
    const end = endOf(field) - shift;
    let kind = UNSURE;
    if (start == end) continue;
    else if (dates) kind = readDate(field, start, end) ? DATE : UNSURE;
    else if (byteAt(start) > 0x39) kind = readWord(field, start, end - start);
    else if (wary && end - start > 4 && byteAt(end - 4) == decimal) kind = UNSURE;
    else kind = readNumber(field, start, end, decimal);
    setFlags(field, flagsOf(field) | kind);
  }
}

export function readWord(field: i32, start: i32, length: i32): i32 {
  const word = load<i32>(start, INPUT_AT) | LOWER_CASE;
  const isTrue = word == TRUE && length == 4;
  if (!isTrue && !(word == FALS && length == 5 && (byteAt(start + 4) | 0x20) == 0x65)) return TEXT;
  setValue(field, f64(isTrue));
  return BOOLEAN;
}

/**
 * Lists the usual numbers of `count` fields that lie `step` apart, with NaN for any other cell. It
 * sets no flag. Without `decimal`, a number with three digits after its point is not usual.
 */
export function listAmounts(
  field: i32,
  step: i32,
  count: i32,
  shift: i32,
  decimal: i32,
  list: i32,
): void {
  for (let at = 0; at < count; at++, field += step) {
    const end = endOf(field) - shift;
    const value = usualNumber(startOf(field) - shift, end, decimal ? decimal : POINT);
    const isOpen = decimal == 0 && load<u8>(end, INPUT_AT - 4) == POINT;
    store<f64>(8 * (AMOUNTS * list + at), isOpen ? NaN : value, AMOUNTS_AT);
  }
}
