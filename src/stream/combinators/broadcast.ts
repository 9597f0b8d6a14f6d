import { keep } from "../helpers/bytes.ts";
import { checkCount } from "../helpers/count.ts";
import { type Delay, DONE, Flow, ignore, WAIT } from "../stages/flow.ts";
import { toFlow } from "../stages/sources.ts";
import type { ByteSource, ItemOf, Source } from "../stages/stage.ts";
import { askForTraces } from "../stages/trace.ts";

/**
 * Gives `count` consumers (default 2) every item of one source. None gets more than `buffer` items
 * (default 1024) ahead of the slowest, so read them at the same time. One that leaves does not stop
 * the rest; the source is cancelled when all have left. Items are shared, not cloned.
 *
 * @example
 * ```ts
 * import { broadcast, first, toArray } from "@rowflow/csv";
 *
 * const [left, right] = broadcast([1, 2, 3]);
 * await Promise.all([first(left), toArray(right)]); // [1, [1, 2, 3]]
 * ```
 */
export function broadcast<S extends Source<unknown> | ByteSource, Count extends number = 2>(
  source: S,
  count: Count = 2 as Count,
  { buffer = 1024 }: { buffer?: number } = {},
): Branches<ItemOf<S>, Count> {
  checkCount("count", count, 1);
  checkCount("buffer", buffer, 1);
  const upstream = toFlow(source);
  askForTraces(upstream.settled);
  const live = new Set<Branch<unknown>>();
  while (live.size < count) live.add(new Branch(upstream, live, buffer));
  return [...live] as unknown as Branches<ItemOf<S>, Count>;
}

/**
 * A tuple of `Count` async iterables, or an array of them if the count is not a literal.
 *
 * @internal
 */
export type Branches<T, Count extends number, Made extends unknown[] = []> = number extends Count
  ? AsyncIterable<T>[]
  : Made["length"] extends Count ? Made
  : Branches<T, Count, [...Made, AsyncIterable<T>]>;

class Branch<T> extends Flow<T> {
  readonly #upstream: Flow<T>;
  readonly #live: Set<Branch<T>>;
  readonly #buffer: number;
  readonly #queue: T[] = [];
  #failure: { error: unknown } | undefined;

  constructor(upstream: Flow<T>, live: Set<Branch<T>>, buffer: number) {
    // What one branch settles is hidden from the others.
    super(Object.create(upstream.settled));
    this.#upstream = upstream;
    this.#live = live;
    this.#buffer = buffer;
  }

  protected fill(): Delay {
    if (this.#queue.length > 0) {
      if (this.#queue.length === this.#buffer) this.#wakeAll();
      return this.emit(this.#queue.shift()!);
    }
    if (this.#failure) throw this.#failure.error;
    for (const branch of this.#live) {
      if (branch.#queue.length >= this.#buffer) return new Promise(ignore);
    }
    try {
      const item = this.#upstream.poll();
      if (item === WAIT) return this.#upstream;
      if (item === DONE) return this.finish();
      const kept = keep(item);
      for (const branch of this.#live) branch.#queue.push(kept);
    } catch (error) {
      for (const branch of this.#live) branch.#failure = { error };
    }
    this.#wakeAll();
  }

  protected async release(reason: unknown): Promise<void> {
    this.#live.delete(this);
    this.#wakeAll();
    if (this.#live.size === 0) await this.#upstream.cancel(reason);
  }

  #wakeAll(): void {
    for (const branch of this.#live) branch.wake();
  }
}
