import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage, Predicate } from "../stages/stage.ts";
import { judging } from "../stages/then.ts";

/**
 * Passes items on until one fails the test, then cancels the source.
 *
 * @example
 * ```ts
 * import { pipe, takeWhile, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, 2, 9, 1], takeWhile((n) => n < 5))); // [1, 2]
 * ```
 */
export function takeWhile<T, Kept extends T>(
  test: (item: T, index: number) => item is Kept,
): BuiltInStage<T, Kept>;
/** Passes items on until one fails the test, which may be asynchronous. */
export function takeWhile<T>(test: Predicate<T>): BuiltInStage<T, T>;
export function takeWhile<T>(test: Predicate<T>): BuiltInStage<T, T> {
  return lazyStage((emit, stop) => ({
    push: judging(test, (item, passed) => passed ? emit(item) : stop()),
  }));
}
