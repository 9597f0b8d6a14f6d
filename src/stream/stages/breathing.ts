/** The most milliseconds for which reading keeps a page from being drawn. */
const LONGEST_TURN = 30;

/** What a driver that cannot wait leaves among the settled of its pipeline. */
export interface Haste {
  isSynchronous?: boolean;
}

/** Makes a function that now and then gives a promise, during which timers run and a page is drawn. */
export function breathing(haste: Haste = {}): () => Promise<void> | undefined {
  let since = Date.now();
  return () => {
    if (Date.now() - since < LONGEST_TURN || haste.isSynchronous) return undefined;
    // `setImmediate` would come back sooner, but Deno then serves no socket in between.
    return new Promise((resolve) => setTimeout(resolve)).then(() => void (since = Date.now()));
  };
}
