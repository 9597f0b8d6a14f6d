// Stages that change items, or group them.
import { checkCount, describe, isBytes, isThenable, keep } from "../helpers/basics.ts";
import { lazyStage } from "../stages/drivers.ts";
import { type Delay, DONE, type Flow, ignore, judging, then, WAIT } from "../stages/flow.ts";
import { Relay, toFlow } from "../stages/sources.ts";
import {
  askForTraces,
  type BuiltInStage,
  type ByteSource,
  handOn,
  type ItemOf,
  needsTraces,
  type Source,
  type Trace,
  traceOf,
  withTrace,
} from "../stages/stage.ts";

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
  return lazyStage((emit, _stop, state) => {
    let index = 0;
    return {
      push(item) {
        const result = change(item, index++) as Awaited<Out>;
        // The helper `then` would need a closure for each item.
        if (!isThenable(result)) return emit(handOn(item, result, state));
        return result.then((value) => emit(handOn(item, value as Awaited<Out>, state)));
      },
    };
  });
}

/**
 * Like `map`, with up to `concurrency` calls under way at once (default 1). Results keep the order
 * of their items, and so does an error.
 *
 * @example
 * ```ts
 * import { asyncMap, pipe, toArray } from "@rowflow/csv";
 *
 * const lookUp = (id: number) => Promise.resolve(`part ${id}`);
 * await toArray(pipe([1, 2], asyncMap(lookUp, { concurrency: 8 }))); // ["part 1", "part 2"]
 * ```
 */
export function asyncMap<In, Out>(
  change: (item: In, index: number) => Out | PromiseLike<Out>,
  { concurrency = 1 }: { concurrency?: number } = {},
): BuiltInStage<In, Out> {
  checkCount("concurrency", concurrency, 1);
  return (source: Source<In>) => new ConcurrentFlow(source, change, concurrency);
}

type Change<In, Out> = (item: In, index: number) => Out | PromiseLike<Out>;

interface Call<T> {
  readonly item?: unknown;
  outcome?: { value: T } | { error: unknown };
}

class ConcurrentFlow<In, Out> extends Relay<In, Out> {
  readonly #change: Change<In, Out>;
  readonly #concurrency: number;
  readonly #tasks: Call<Out>[] = [];
  #index = 0;
  /** False once the source has ended or anything has failed: no more calls are started. */
  #open = true;

  constructor(source: Source<In>, change: Change<In, Out>, concurrency: number) {
    super(source);
    this.#change = change;
    this.#concurrency = concurrency;
  }

  protected fill(): Delay {
    const starved = this.#startTasks();
    const { item, outcome } = this.#tasks[0] ?? {};
    if (outcome) {
      this.#tasks.shift();
      if ("error" in outcome) throw outcome.error;
      return this.emit(handOn(item, outcome.value, this.state));
    }
    if (starved) return this.upstream;
    // A task wakes this flow when it settles.
    return this.#tasks.length > 0 ? new Promise(ignore) : this.finish();
  }

  /** Returns true if there is room for an item that the source does not have yet. */
  #startTasks(): boolean {
    try {
      while (this.#open && this.#tasks.length < this.#concurrency) {
        const item = this.upstream.poll();
        if (item === WAIT) return true;
        if (item === DONE) this.#open = false;
        else this.#start(keep(item));
      }
    } catch (error) {
      this.#open = false;
      this.#tasks.push({ outcome: { error } });
    }
    return false;
  }

  #start(item: In): void {
    const task: Call<Out> = { item };
    Promise.resolve(this.#change(item, this.#index++)).then(
      (value) => task.outcome = { value },
      (error) => {
        task.outcome = { error };
        this.#open = false;
      },
    ).then(() => this.wake());
    this.#tasks.push(task);
  }
}

/**
 * Replaces each item with the items of a source: an array, a generator, an async iterable or a
 * stream. As everywhere, a string or `Uint8Array` counts as one item.
 *
 * @example
 * ```ts
 * import { flatMap, pipe, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe(["a b", "c"], flatMap((line) => line.split(" ")))); // ["a", "b", "c"]
 * ```
 */
export function flatMap<In, S extends Source<unknown> | ByteSource>(
  expand: (item: In, index: number) => S | PromiseLike<S>,
): BuiltInStage<In, ItemOf<S>> {
  return (source: Source<In>) => new FlatFlow(source, expand as Expand<In, ItemOf<S>>);
}

type Expand<In, Out> = (item: In, index: number) => Source<Out> | PromiseLike<Source<Out>>;

class FlatFlow<In, Out> extends Relay<In, Out> {
  readonly #expand: Expand<In, Out>;
  #inner: Flow<Out> | undefined;
  /** What the inner source's items are given, if they have none. */
  #trace: Trace | undefined;
  #isNew = false;
  #index = 0;

  constructor(source: Source<In>, expand: Expand<In, Out>) {
    super(source);
    this.#expand = expand;
  }

  override get buffered(): boolean {
    return super.buffered || this.#inner?.buffered || this.upstream.buffered;
  }

  protected fill(): Delay {
    if (this.#inner) {
      const part = this.#inner.poll();
      if (part === WAIT) return this.#inner;
      if (part !== DONE) {
        if (this.#isNew) this.#adoptContext(this.#inner, part);
        this.#isNew = false;
        return this.emit(withTrace(part, this.#trace));
      }
      this.#inner = undefined;
    }
    const item = this.upstream.poll();
    if (item === WAIT) return this.upstream;
    if (item === DONE) return this.finish();
    this.#trace = traceOf(item);
    return then(this.#expand(item, this.#index++), (inner) => {
      this.#inner = toFlow(inner);
      if (needsTraces(this.state)) askForTraces(this.#inner.state);
      this.#isNew = true;
      if (this.finished) this.#inner.cancel().catch(() => {});
    });
  }

  /** By its first item, an inner pipeline has settled what it reads, which may be another file. */
  #adoptContext({ state: { context } }: Flow<Out>, first: Out): void {
    if (!context || context === this.#trace?.context) return;
    this.state.context = { ...this.state.context, ...context };
    // Rows that know their own origin, as those of a batch do, need no trace.
    this.#trace = traceOf(first) ? undefined : { context };
  }

  protected override async release(reason: unknown): Promise<void> {
    await Promise.all([this.#inner?.cancel(reason), super.release(reason)]);
  }
}

/**
 * Passes on the items of each list, which undoes `batch`.
 *
 * @example
 * ```ts
 * import { flatten, pipe, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe([[1, 2], [3]], flatten())); // [1, 2, 3]
 * ```
 */
export function flatten<S extends Source<unknown> | ByteSource>(): BuiltInStage<S, ItemOf<S>> {
  return flatMap<S, S>((list) => list);
}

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
