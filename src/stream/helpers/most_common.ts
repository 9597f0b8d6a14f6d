/** The most frequent value. Of equals, the one that reached its count last. */
export function mostCommon<T>(values: readonly T[]): T | undefined {
  if (values.every((value) => value === values[0])) return values[0];
  const counts = new Map<T, number>();
  let best: T | undefined;
  let most = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count < most) continue;
    best = value;
    most = count;
  }
  return best;
}
