import { hasTag } from "../helpers/inspect.ts";
import { lazyStage } from "./converter_flow.ts";
import type { BuiltInStage } from "./stage.ts";

/** One run of a converter that is given to {@linkcode createStage}. */
export interface Converter<In> {
  /** Takes the next item, and emits any number of results before it returns. */
  push(item: In): void;
  /** Called after the last item, to emit what is left. */
  end?(): void;
}

/**
 * Makes a stage from a synchronous converter. `start` is called for each run, and its variables
 * are that run's state. The stage works in `pipe`, as a Web Stream and in a synchronous codec.
 *
 * @example
 * ```ts
 * import { createStage, pipe, toArray } from "@rowflow/csv";
 *
 * const runningTotal = createStage<number, number>((emit) => {
 *   let total = 0;
 *   return { push: (amount) => emit(total += amount) };
 * });
 * await toArray(pipe([1, 2, 3], runningTotal)); // [1, 3, 6]
 * ```
 */
export function createStage<In, Out>(
  start: (emit: (item: Out) => void) => Converter<In>,
): BuiltInStage<In, Out> {
  return lazyStage((emit) => {
    const converter = start(emit);
    return {
      push: (item) => synchronous(converter.push(item)),
      end: () => synchronous(converter.end?.()),
    };
  });
}

function synchronous(result: unknown): void {
  if (result === undefined || !hasTag(result, "Promise")) return;
  (result as Promise<unknown>).catch(() => {});
  throw new TypeError("a converter must be synchronous; fromHandlers takes async functions");
}
