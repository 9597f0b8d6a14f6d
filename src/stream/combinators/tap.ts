import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage } from "../stages/stage.ts";
import { judging } from "../stages/then.ts";

/**
 * Shows each item to `visit` and passes it on. A promise is awaited first.
 *
 * @example
 * ```ts
 * import { pipe, tap, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, 2], tap((n) => console.log(n)))); // [1, 2]
 * ```
 */
export function tap<T>(visit: (item: T, index: number) => unknown): BuiltInStage<T, T> {
  return lazyStage((emit) => ({ push: judging(visit, emit) }));
}
