/** The same text in memory of its own. A slice would keep all that it was cut from alive. */
export function copy(text: string): string {
  // Engines must flatten the joined string into new memory before they can slice it.
  return ` ${text}`.slice(1);
}

export function sameItems(a: readonly string[], b: readonly string[] | undefined): boolean {
  return a.length === b?.length && a.every((item, at) => item === b[at]);
}
