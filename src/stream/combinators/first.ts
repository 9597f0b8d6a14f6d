import type { ByteSource, ItemOf, Source } from "../stages/stage.ts";
import { take } from "./take.ts";
import { toArray } from "./to_array.ts";

/**
 * Gives the first item, or `undefined` if there is none, and cancels the source.
 *
 * @example
 * ```ts
 * import { first, pipe, readCsv } from "@rowflow/csv";
 *
 * await first(pipe("a,b\n1,2", readCsv())); // ["a", "b"]
 * ```
 */
export async function first<S extends Source<unknown> | ByteSource>(
  source: S,
): Promise<ItemOf<S> | undefined> {
  const [item] = await toArray(take(1)(source));
  return item as ItemOf<S> | undefined;
}
