import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage } from "../stages/stage.ts";
import { keep } from "../helpers/bytes.ts";

/**
 * Drops each item that equals the one before it.
 *
 * @example
 * ```ts
 * import { distinct, pipe, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, 1, 2, 1], distinct())); // [1, 2, 1]
 * ```
 */
export function distinct<T>(equals: (a: T, b: T) => boolean = Object.is): BuiltInStage<T, T> {
  return lazyStage((emit) => {
    let started = false;
    let previous: T;
    return {
      push(item) {
        if (!started || !equals(previous, item)) emit(item);
        started = true;
        previous = keep(item);
      },
    };
  });
}
