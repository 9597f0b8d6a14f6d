import type { BuiltInStage } from "../stages/stage.ts";
import { checkCount } from "../helpers/count.ts";
import { filter } from "./filter.ts";

/**
 * Drops the first `count` items.
 *
 * @example
 * ```ts
 * import { pipe, skip, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, 2, 3], skip(2))); // [3]
 * ```
 */
export function skip<T>(count: number): BuiltInStage<T, T> {
  checkCount("count", count, 0);
  return filter<T>((_, index) => index >= count);
}
