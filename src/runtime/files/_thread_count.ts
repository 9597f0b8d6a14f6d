/**
 * The least bytes for each thread. One that gets under 64 MB takes longer to start than it saves, and
 * so is started only if the caller has asked for it.
 */
const LENGTH_PER_THREAD = { byDefault: 1 << 26, asked: 1 << 23 };

/** How many threads read a file, with the caller's. Under 2, it is not split. */
export function threadsFor(
  size: number,
  { threads, select }: { readonly threads?: number | undefined; readonly select?: unknown },
  cores: number,
): number {
  if (threads !== undefined) return Math.min(threads, Math.floor(size / LENGTH_PER_THREAD.asked));
  // One thread has the file read ahead on another core. For a few columns, that use of it is better.
  if (select && cores <= 2) return 1;
  return Math.min(cores, Math.floor(size / LENGTH_PER_THREAD.byDefault));
}
