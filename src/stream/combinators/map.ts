import { isThenable } from "../helpers/inspect.ts";
import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage } from "../stages/stage.ts";
import { handOn } from "../stages/trace.ts";

/**
 * Replaces each item with what `change` returns. A promise is awaited before the next item. An
 * object that is made from a row keeps that row's line, and what is known of its file.
 *
 * @example
 * ```ts
 * import { map, pipe, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, 2], map((n) => n * 10))); // [10, 20]
 * ```
 */
export function map<In, Out>(
  change: (item: In, index: number) => Out,
): BuiltInStage<In, Awaited<Out>> {
  return lazyStage((emit, _stop, settled) => {
    let index = 0;
    return {
      push(item) {
        const result = change(item, index++) as Awaited<Out>;
        // The helper `then` would need a closure for each item.
        if (!isThenable(result)) return emit(handOn(item, result, settled));
        return result.then((value) => emit(handOn(item, value as Awaited<Out>, settled)));
      },
    };
  });
}
