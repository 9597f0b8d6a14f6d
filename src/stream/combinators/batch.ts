import { lazyStage } from "../stages/converter_flow.ts";
import { type Delay, DONE, WAIT } from "../stages/flow.ts";
import { Relay } from "../stages/relay.ts";
import type { BuiltInStage, Source } from "../stages/stage.ts";
import { isBytes, keep } from "../helpers/bytes.ts";
import { checkCount } from "../helpers/count.ts";

/**
 * Groups items into lists of `size`; the last may be shorter. Without a size, each list holds
 * what is ready, which is the fastest way to read. With `wait: false`, each holds what is ready up
 * to `size`, and none waits to fill.
 *
 * @example
 * ```ts
 * import { batch, pipe, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, 2, 3], batch(2))); // [[1, 2], [3]]
 * ```
 */
export function batch<T>(
  size?: number,
  { wait = true }: { wait?: boolean | undefined } = {},
): BuiltInStage<T, T[]> {
  if (size !== undefined) checkCount("size", size, 1);
  if (size === undefined || !wait) return (source: Source<T>) => new ReadyBatches(source, size);
  return lazyStage((emit) => {
    let items: T[] = [];
    const end = () => {
      if (items.length > 0) emit(items);
      items = [];
    };
    return {
      push(item) {
        items.push(keep(item));
        if (items.length === size) end();
      },
      end,
      halt: end,
    };
  });
}

/** How many items are drawn through stages that make them one at a time. */
const GATHERED = 1024;

class ReadyBatches<T> extends Relay<T, T[]> {
  readonly #size: number | undefined;

  constructor(source: Source<T>, size: number | undefined) {
    super(source);
    this.#size = size;
  }

  protected fill(): Delay {
    const upstream = this.upstream;
    let item = upstream.poll();
    if (item === WAIT) return upstream;
    if (item === DONE) return this.finish();
    const items = this.#size ? [item] : upstream.pollRest(item);
    // Emitted before it is full, so that it is delivered even if a later item throws.
    this.emit(items);
    while (items.length < (this.#size ?? GATHERED) && upstream.buffered && !isBytes(item)) {
      item = upstream.poll();
      if (item === WAIT || item === DONE) break;
      items.push(item);
    }
  }
}
