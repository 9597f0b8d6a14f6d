// Access to the input and the tables, whose layout is shared with the JavaScript side.
import {
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  RECORD_LINE,
  RECORD_SIZE,
} from "../src/core/tokens/layout";
import {
  EMPTY_COUNT_AT,
  FIELDS_AT,
  INPUT_AT,
  NUMBERS_AT,
  RECORDS_AT,
} from "../src/fast/kernel/memory_layout";

export function byteAt(at: i32): i32 {
  return load<u8>(at, INPUT_AT);
}

/** Above 9 if the byte is no digit. */
export function digitAt(at: i32): u32 {
  return byteAt(at) - 0x30;
}

export function startOf(field: i32): i32 {
  return load<i32>(4 * FIELD_SIZE * field, FIELDS_AT);
}

export function endOf(field: i32): i32 {
  return load<i32>(4 * FIELD_SIZE * field, FIELDS_AT + 4 * FIELD_END);
}

/** The start in the low half and the end in the high one, as each access has its bounds checked. */
export function boundsOf(field: i32): i64 {
  return load<i64>(4 * FIELD_SIZE * field, FIELDS_AT);
}

export function flagsOf(field: i32): i32 {
  return load<i32>(4 * FIELD_SIZE * field, FIELDS_AT + 4 * FIELD_FLAGS);
}

export function setStart(field: i32, start: i32): void {
  store<i32>(4 * FIELD_SIZE * field, start, FIELDS_AT);
}

export function setEnd(field: i32, end: i32): void {
  store<i32>(4 * FIELD_SIZE * field, end, FIELDS_AT + 4 * FIELD_END);
}

export function setFlags(field: i32, flags: i32): void {
  store<i32>(4 * FIELD_SIZE * field, flags, FIELDS_AT + 4 * FIELD_FLAGS);
}

export function valueAt(field: i32): f64 {
  return load<f64>(8 * field, NUMBERS_AT);
}

export function setValue(field: i32, value: f64): void {
  store<f64>(8 * field, value, NUMBERS_AT);
}

/** A scan leaves no record out. */
export function startRecord(record: i32, start: i32, field: i32, line: i32): void {
  store<u64>(4 * RECORD_SIZE * record, u64(u32(field)) << 32 | u32(start), RECORDS_AT);
  store<u64>(4 * RECORD_SIZE * record, u32(line), RECORDS_AT + 4 * RECORD_LINE);
}

/** How many cells of the last pass over a column were empty. */
export function setEmptyCount(count: i32): void {
  store<i32>(EMPTY_COUNT_AT, count);
}
