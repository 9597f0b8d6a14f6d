/** A list of what a function gives for each index. `Array.from` takes many times as long. */
export function times<T>(length: number, make: (index: number) => T): T[] {
  const list: T[] = [];
  for (let index = 0; index < length; index++) list.push(make(index));
  return list;
}

const MOST_ARGUMENTS = 4096;

/** There must be at least one. `flat` takes many times as long. */
export function joinLists<T>(lists: readonly T[][]): T[] {
  if (lists.length <= MOST_ARGUMENTS) return lists[0]!.concat(...lists.slice(1));
  const half = lists.length >> 1;
  return joinLists(lists.slice(0, half)).concat(joinLists(lists.slice(half)));
}
