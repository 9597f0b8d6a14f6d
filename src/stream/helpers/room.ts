/** The same array if it has this length, or else a longer copy. */
export function withRoom<List extends Float64Array | Int32Array | Uint8Array>(
  list: List,
  length: number,
): List {
  if (length <= list.length) return list;
  const larger = new (list.constructor as new (length: number) => List)(2 * length);
  larger.set(list);
  return larger;
}
