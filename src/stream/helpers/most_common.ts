/** The value with the most weight. Of equals, the one that reached it last. */
export function mostCommon<T>(values: readonly T[]): T | undefined {
  if (values.every((value) => value === values[0])) return values[0];
  const counts = new Map<T, number>();
  let best: T | undefined;
  let most = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= most) [best, most] = [value, count];
  }
  return best;
}
