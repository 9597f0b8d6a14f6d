/** Gives the first place of a mark at or after `from`, or else the text's length. */
export type Finder = (from: number) => number;

/** Searches with `indexOf`, and remembers the answer while it holds. `""` is never found. */
export function finder(text: string, mark: string): Finder {
  let searchedFrom = 0;
  let found = mark === "" ? text.length : -1;
  return (from) => {
    if (from > found || from < searchedFrom) {
      searchedFrom = from;
      found = text.indexOf(mark, from);
      if (found < 0) found = text.length;
    }
    return found;
  };
}
