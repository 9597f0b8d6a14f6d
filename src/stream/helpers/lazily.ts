/**
 * Makes a value when it is first asked for. It is for patterns with Unicode properties, which take
 * so long to make that all of them together would slow down every import.
 */
export function lazily<T extends object>(make: () => T): () => T {
  let value: T | undefined;
  return () => value ??= make();
}
