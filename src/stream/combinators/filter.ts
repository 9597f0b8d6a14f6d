import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage, Predicate } from "../stages/stage.ts";
import { judging } from "../stages/then.ts";

/**
 * Keeps the items that pass a test. A type guard narrows their type.
 *
 * @example
 * ```ts
 * import { filter, pipe, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, "a", 2], filter((item) => typeof item === "number"))); // [1, 2]
 * ```
 */
export function filter<T, Kept extends T>(
  test: (item: T, index: number) => item is Kept,
): BuiltInStage<T, Kept>;
/** Keeps the items that pass a test, which may be asynchronous. */
export function filter<T>(test: Predicate<T>): BuiltInStage<T, T>;
export function filter<T>(test: Predicate<T>): BuiltInStage<T, T> {
  return lazyStage((emit) => ({
    push: judging(test, (item, passed) => {
      if (passed) emit(item);
    }),
  }));
}
