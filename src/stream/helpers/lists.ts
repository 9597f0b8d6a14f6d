const MOST_ARGUMENTS = 4096;

/** The items of all the lists in one. `flat` takes many times as long. */
export function joinLists<Item>(lists: readonly Item[][]): Item[] {
  if (lists.length <= MOST_ARGUMENTS) return ([] as Item[]).concat(...lists);
  const half = lists.length >> 1;
  return joinLists(lists.slice(0, half)).concat(joinLists(lists.slice(half)));
}
