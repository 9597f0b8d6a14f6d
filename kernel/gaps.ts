import { boundsOf } from "./memory";

/**
 * How many rows from the field `first` on have something in each wanted column. `low` and `high`
 * have a bit for each of 64 columns.
 */
export function countFull(first: i32, width: i32, most: i32, low: u32, high: u32): i32 {
  const wanted = u64(high) << 32 | low;
  let field = first;
  for (let row = 0; row < most; row++) {
    let empty: u64 = 0;
    field += width;
    for (let at = field - 1; at >= field - width; at--) {
      const bounds = boundsOf(at);
      empty = 2 * empty + u64(i32(bounds) == i32(bounds >>> 32));
    }
    if (empty & wanted) return row;
  }
  return most;
}
