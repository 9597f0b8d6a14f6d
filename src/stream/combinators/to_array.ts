import { keep } from "../helpers/bytes.ts";
import { drain } from "../stages/apply.ts";
import type { ByteSource, ItemOf, Source } from "../stages/stage.ts";

/**
 * Collects every item of a source.
 *
 * @example
 * ```ts
 * import { pipe, readCsv, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe("a,b", readCsv())); // [["a", "b"]]
 * ```
 */
export async function toArray<S extends Source<unknown> | ByteSource>(
  source: S,
): Promise<ItemOf<S>[]> {
  const items: ItemOf<S>[] = [];
  await drain(source as Source<ItemOf<S>>, (item) => void items.push(keep(item)));
  return items;
}
