import type { ByteSource, ItemOf, Source } from "../stages/stage.ts";
import { take } from "./take.ts";
import { toArray } from "./to_array.ts";

/**
 * Gives the only item of a source. Throws a `RangeError` if there are none or several.
 *
 * @example
 * ```ts
 * import { filter, pipe, single } from "@rowflow/csv";
 *
 * await single(pipe([1, 2, 3], filter((n) => n === 2))); // 2
 * ```
 */
export async function single<S extends Source<unknown> | ByteSource>(
  source: S,
): Promise<ItemOf<S>> {
  const items = await toArray(take(2)(source));
  if (items.length === 1) return items[0] as ItemOf<S>;
  throw new RangeError(`expected one item, found ${items.length === 0 ? "none" : "several"}`);
}
