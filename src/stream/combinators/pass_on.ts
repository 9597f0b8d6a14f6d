// Stages that pass items on unchanged: some of them, or all.
import { checkCount, describe, isBytes, keep } from "../helpers/basics.ts";
import { lazyStage } from "../stages/drivers.ts";
import { type Delay, DONE, Flow, ignore, judging, WAIT } from "../stages/flow.ts";
import { Relay, toFlow } from "../stages/sources.ts";
import {
  askForTraces,
  type BuiltInStage,
  type ByteSource,
  type ItemOf,
  type Predicate,
  type Source,
} from "../stages/stage.ts";

// Stages that pass some items on.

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

/**
 * Drops the first `count` items.
 *
 * @example
 * ```ts
 * import { pipe, skip, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, 2, 3], skip(2))); // [3]
 * ```
 */
export function skip<T>(count: number): BuiltInStage<T, T> {
  checkCount("count", count, 0);
  return filter<T>((_, index) => index >= count);
}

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

/**
 * Drops each item that equals the one before it.
 *
 * @example
 * ```ts
 * import { distinct, pipe, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([1, 1, 2, 1], distinct())); // [1, 2, 1]
 * ```
 */
export function distinct<T>(equals: (a: T, b: T) => boolean = Object.is): BuiltInStage<T, T> {
  return lazyStage((emit) => {
    let started = false;
    let previous: T;
    return {
      push(item) {
        if (!started || !equals(previous, item)) emit(item);
        started = true;
        previous = keep(item);
      },
    };
  });
}

// Stages that watch or share a flow, and change no item.

/**
 * Cancels the source and throws the signal's reason when it aborts, even while waiting for an item.
 * Put it last to stop at once; stages after it first deliver what they have already read. It also
 * stops a `writeTo` whose destination has stalled.
 *
 * @example
 * ```ts
 * import { abortable, pipe, readCsv, toArray } from "@rowflow/csv";
 *
 * const stop = new AbortController();
 * await toArray(pipe("a,b", readCsv(), abortable(stop.signal))); // [["a", "b"]]
 * ```
 */
export function abortable<T>(signal: AbortSignal): BuiltInStage<T, T> {
  return (source: Source<T>) => new AbortableFlow(source, signal);
}

class AbortableFlow<T> extends Relay<T, T> {
  readonly #signal: AbortSignal;
  readonly #abort = () => {
    this.#isAborted = true;
    this.fail(this.#signal.reason);
  };
  #isAborted = false;
  #listening = false;
  #isExhausted = false;

  constructor(source: Source<T>, signal: AbortSignal) {
    super(source);
    this.#signal = signal;
  }

  override get buffered(): boolean {
    return this.upstream.buffered;
  }

  override get signals(): readonly AbortSignal[] {
    // A consumer that has left, as `take` does, would not hear of an abort.
    const isLeft = this.finished && !this.#isExhausted && !this.#isAborted;
    return isLeft ? [] : [this.#signal, ...super.signals];
  }

  protected fill(): Delay {
    if (!this.#listening) {
      if (this.#signal.aborted) return this.#abort();
      this.#signal.addEventListener("abort", this.#abort);
      this.#listening = true;
    }
    const item = this.upstream.poll();
    if (item === WAIT) return this.upstream;
    this.#isExhausted = item === DONE;
    return item === DONE ? this.finish() : this.emit(item);
  }

  protected override release(reason: unknown): Promise<void> {
    this.#signal.removeEventListener("abort", this.#abort);
    return super.release(reason);
  }
}

/** How far a source has been read. */
export interface Progress {
  /** Bytes so far. */
  readonly bytes: number;
  /** Their share of the total, from 0 to 1, if a total was given. */
  readonly fraction: number | undefined;
}

/**
 * Passes byte chunks on, and reports after each how much has been read.
 *
 * @example
 * ```ts
 * import { pipe, progress, readCsv, toArray } from "@rowflow/csv";
 *
 * const file = new Blob(["a,b"]);
 * const shown = progress(({ fraction }) => console.log(fraction), { total: file.size });
 * await toArray(pipe(file.stream(), shown, readCsv()));
 * ```
 */
export function progress<T extends Uint8Array = Uint8Array>(
  report: (progress: Progress) => void,
  { total }: { total?: number | undefined } = {},
): BuiltInStage<T, T> {
  return lazyStage((emit) => {
    let bytes = 0;
    return {
      push(chunk) {
        if (!isBytes(chunk)) throw new TypeError(`progress counts bytes, not ${describe(chunk)}`);
        bytes += chunk.length;
        let fraction: number | undefined;
        if (total !== undefined) fraction = bytes < total ? bytes / total : 1;
        report({ bytes, fraction });
        emit(chunk);
      },
    };
  });
}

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
  askForTraces(upstream.state);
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
    super(Object.create(upstream.state));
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
