import type { BuiltInStage, ByteSource, ItemOf, Source } from "../stages/stage.ts";
import { flatMap } from "./flat_map.ts";

/**
 * Passes on the items of each list, which undoes `batch`.
 *
 * @example
 * ```ts
 * import { flatten, pipe, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([[1, 2], [3]], flatten())); // [1, 2, 3]
 * ```
 */
export function flatten<S extends Source<unknown> | ByteSource>(): BuiltInStage<S, ItemOf<S>> {
  return flatMap<S, S>((list) => list);
}
