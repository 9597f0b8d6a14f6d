import { BOOLEAN, DATE, INPUT_AT, TEXT } from "../src/scan/layout";
import { readDate } from "./dates";
import { byteAt, endOf, firstFieldOf, flagsOf, setFlags, setValue, startOf } from "./memory";
import { readNumber, UNSURE } from "./numbers";

/** "true" and "fals" as four bytes. Setting bit 5 of each makes letters lower case. */
const TRUE = 0x65757274;
const FALS = 0x736c6166;
const LOWER_CASE = 0x20202020;

/**
 * Flags what each field of one column is, and stores its value. Hard cases get no flag, and with
 * `wary` that includes any number with three digits after its mark.
 */
export function readValues(
  from: i32,
  to: i32,
  column: i32,
  shift: i32,
  decimal: i32,
  dates: bool,
  wary: bool,
): void {
  for (let record = from; record < to; record++) {
    const field = firstFieldOf(record) + column;
    if (field >= firstFieldOf(record + 1)) continue;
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

function readWord(field: i32, start: i32, length: i32): i32 {
  const word = load<i32>(start, INPUT_AT) | LOWER_CASE;
  const isTrue = word == TRUE && length == 4;
  if (!isTrue && !(word == FALS && length == 5 && (byteAt(start + 4) | 0x20) == 0x65)) return TEXT;
  setValue(field, f64(isTrue));
  return BOOLEAN;
}
