// Passes the rows of a table that surely are plain. `PlainRows` has the rule, and looks at the others.
import { INPUT_AT } from "../src/fast/kernel/memory_layout";
import { GES, GRA, LOWER_CASE, SUB, SUM, TOT } from "../src/guess/tables/total_letters";
import { boundsOf, digitAt } from "./memory";

const THREE_BYTES = 0xffffff;

/**
 * Counts the rows from the field `first` on that have something in each wanted column, a digit at
 * both ends of the `anchor`, and a first cell that is no total's label and not the header's.
 *
 * Unless the rows `mayHaveGaps`, only a first cell can be empty.
 *
 * `low` and `high` have a bit for each wanted column. The header starts with `nameByte`, which is
 * 0x80 for any character beyond ASCII, and has `nameLength` bytes, or -1 if that is not known.
 */
export function glance(
  first: i32,
  most: i32,
  shift: i32,
  mayHaveGaps: bool,
  width: i32,
  low: u32,
  high: u32,
  anchor: i32,
  nameByte: i32,
  nameLength: i32,
): i32 {
  const wanted = u64(high) << 32 | low;

  let row = 0;
  for (let field = first; row < most; row++, field += width) {
    const lead = boundsOf(field);
    const start = i32(lead) - shift;
    const length = i32(lead >>> 32) - i32(lead);
    if (mayHaveGaps || length == 0) {
      if (emptyColumns(field, width) & wanted) break;
    }
    const letters = load<i32>(start, INPUT_AT) & THREE_BYTES;
    // Most rows start with a digit or a sign.
    if ((letters & 0xff) > 0x39) {
      if (mayStartTotal(letters | LOWER_CASE) || mayBeMark(letters)) break;
    }
    const isAsLong = length == nameLength || nameLength < 0;
    if (isAsLong && min(letters & 0xff, 0x80) == nameByte) break;
    if ((load<i32>(start + length, INPUT_AT - 5) & THREE_BYTES | LOWER_CASE) == TOT) break;

    const value = boundsOf(field + anchor);
    const valueStart = i32(value) - shift;
    const valueEnd = i32(value >>> 32) - shift;
    if (valueStart == valueEnd || digitAt(valueStart) > 9 || digitAt(valueEnd - 1) > 9) break;
  }

  return row;
}

function emptyColumns(first: i32, width: i32): u64 {
  let empty: u64 = 0;
  for (let field = first + width - 1; field >= first; field--) {
    const bounds = boundsOf(field);
    empty = 2 * empty + u64(i32(bounds) == i32(bounds >>> 32));
  }
  return empty;
}

function mayStartTotal(letters: i32): bool {
  if (letters == TOT || letters == SUM || letters == SUB) return true;
  return letters == GRA || letters == GES;
}

/** A byte-order mark, as it may have been narrowed. */
function mayBeMark(letters: i32): bool {
  return (letters & 0xff) == 0xef || (letters & 0xff) == 0x80;
}
