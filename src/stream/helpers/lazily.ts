/**
 * Makes a value when it is first asked for. It is for patterns with Unicode properties, which take
 * so long to make that all of them together would slow down every import.
 */
export function lazily<T extends object>(make: () => T): () => T {
  let value: T | undefined;
  return () => value ??= make();
}

/** Makes a function that keeps its answers, up to `most` of them. */
export function remembering<Key, Value>(
  find: (key: Key) => Value,
  most = 256,
): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const kept = known.get(key);
    if (kept !== undefined || known.has(key)) return kept!;
    const value = find(key);
    if (known.size === most) known.clear();
    known.set(key, value);
    return value;
  };
}
