import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage } from "../stages/stage.ts";
import { keep } from "../helpers/bytes.ts";
import { checkCount } from "../helpers/count.ts";

/**
 * Passes on the first `count` items, and cancels the source without asking it for another.
 *
 * @example
 * ```ts
 * import { pipe, take, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, 2, 3], take(2))); // [1, 2]
 * ```
 */
export function take<T>(count: number): BuiltInStage<T, T> {
  checkCount("count", count, 0);
  return lazyStage((emit, stop) => {
    let left = count;
    if (left === 0) stop();
    return {
      push(item) {
        left--;
        if (left > 0) return emit(item);
        emit(keep(item));
        stop();
      },
    };
  });
}
