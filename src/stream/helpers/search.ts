/** The first index up to `length` that fails a test, given that all which pass it come first. */
export function partitionPoint(length: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = low + high >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
