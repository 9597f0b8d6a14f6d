import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage, Predicate } from "../stages/stage.ts";
import { judging } from "../stages/then.ts";

/**
 * Drops items until one fails the test, and passes on that one and the rest.
 *
 * @example
 * ```ts
 * import { pipe, skipWhile, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, 2, 9, 1], skipWhile((n) => n < 5))); // [9, 1]
 * ```
 */
export function skipWhile<T>(test: Predicate<T>): BuiltInStage<T, T> {
  return lazyStage((emit) => {
    let skipping = true;
    const judge = judging(test, (item, passed) => {
      skipping = passed;
      if (!skipping) emit(item);
    });
    return { push: (item) => skipping ? judge(item) : emit(item) };
  });
}
