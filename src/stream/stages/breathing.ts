import type { BaseSettled } from "./trace.ts";

/** The most milliseconds for which reading keeps a page from being drawn. */
const LONGEST_TURN = 30;

/** Makes a function that now and then gives a promise, during which timers run and a page is drawn. */
export function breathing(settled: BaseSettled = {}): () => Promise<void> | undefined {
  let since = Date.now();
  return () => {
    if (Date.now() - since < LONGEST_TURN || settled.isSynchronous) return undefined;
    // `setImmediate` would come back sooner, but Deno then serves no socket in between.
    return new Promise((resolve) => setTimeout(resolve)).then(() => void (since = Date.now()));
  };
}
