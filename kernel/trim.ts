// Takes the padding off the fields of a scan. One in quotes has none, as that makes a record irregular.
import { QUOTED } from "../src/core/tokens/layout";
import { byteAt, endOf, flagsOf, setEnd, setStart, startOf } from "./memory";

const SPACE = 0x20;
const TAB = 0x09;

export function trim(fieldCount: i32, shift: i32): void {
  for (let field = 0; field < fieldCount; field++) {
    if (flagsOf(field) & QUOTED) continue;
    let start = startOf(field) - shift;
    let end = endOf(field) - shift;
    while (start < end && isPadding(byteAt(start))) start++;
    while (start < end && isPadding(byteAt(end - 1))) end--;
    setStart(field, start + shift);
    setEnd(field, end + shift);
  }
}

function isPadding(byte: i32): bool {
  return byte == SPACE || byte == TAB;
}
