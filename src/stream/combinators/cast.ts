import { lazyStage } from "../stages/converter_flow.ts";
import type { BuiltInStage } from "../stages/stage.ts";
import { describe } from "../helpers/inspect.ts";

/**
 * Narrows the type of the items, and throws a `TypeError` at the first that the guard refuses.
 *
 * @example
 * ```ts
 * import { cast, pipe, toArray } from "@rowflow/csv";
 *
 * const values: unknown[] = [1, 2];
 * const numbers: number[] = await toArray(pipe(values, cast((item) => typeof item === "number")));
 * ```
 */
export function cast<In, Out extends In>(guard: (item: In) => item is Out): BuiltInStage<In, Out> {
  return lazyStage((emit) => {
    let position = 0;
    return {
      push(item) {
        position++;
        if (guard(item)) return emit(item);
        throw new TypeError(`item ${position} (${describe(item)}) does not pass the guard`);
      },
    };
  });
}
