// The flows that drive a converter with the items of another flow, and the stages that callers make
// of their own functions.
import { hasTag, isBytes, type Steps } from "../helpers/basics.ts";
import { AGAIN, type Chain, type Emit, type Run, startChain } from "./converter.ts";
import { breathing, type Delay, DONE, type Flow, then, WAIT } from "./flow.ts";
import { Relay, toFlow } from "./sources.ts";
import type { BuiltInStage, PipelineState, Source, Stage } from "./stage.ts";

// The flows that drive a converter with the items of another flow.

/** What a driver needs to know about a chain. */
export interface ChainTraits {
  /** Its last run has a `flush`, to be called when the input stalls. */
  readonly flushes?: boolean;
}

type LazyStart<In, Out> = (emit: Emit<Out>, stop: () => void, state: PipelineState) => Run<In>;

/** A stage that converts an item only when its consumer asks for one. `stop` ends it early. */
export function lazyStage<In, Out>(
  start: LazyStart<In, Out>,
): Stage<In, Out> {
  return (source) => new LazyFlow(toFlow(source), start);
}

/** A stage that joins neighbours of its own kind into one chain of plain calls. */
export function chainStage<In, Out>(
  chain: Chain<In, Out>,
  traits: ChainTraits = {},
): Stage<In, Out> {
  return (source) => new ChainFlow(toFlow(source), chain, traits);
}

function isChain(source: unknown): boolean {
  return source instanceof ChainFlow;
}

/** Drives a run with the items of another flow. */
abstract class ConverterFlow<In, Out> extends Relay<In, Out> {
  protected run: Run<In> | undefined;

  protected abstract start(): Run<In>;

  override flush(): void {
    super.flush();
    this.run?.flush?.();
  }

  protected fill(): Delay {
    const run = this.run ??= this.start();
    if (this.finished) return;
    const item = run.isStopped ? DONE : this.upstream.poll();
    if (item === WAIT) return this.upstream;
    if (item !== DONE) return run.push(item);
    if (run.end?.() !== AGAIN) this.finish();
  }

  protected override fail(error: unknown): void {
    try {
      if (!this.finished) this.run?.halt?.();
    } catch (earlier) {
      // What was held back had a fault of its own, which came first in the input.
      return super.fail(earlier);
    }
    super.fail(error);
  }
}

class LazyFlow<In, Out> extends ConverterFlow<In, Out> {
  readonly #start: LazyStart<In, Out>;

  constructor(upstream: Flow<In>, start: LazyStart<In, Out>) {
    super(upstream);
    this.#start = start;
  }

  protected start(): Run<In> {
    return this.#start(this.emit, () => this.finish(), this.state);
  }

  override get buffered(): boolean {
    return super.buffered || this.upstream.buffered;
  }
}

class ChainFlow<In, Out> extends ConverterFlow<In, Out> {
  readonly #chain: Chain<In, Out>;
  readonly #traits: ChainTraits;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(upstream: Flow<In>, chain: Chain<In, Out>, traits: ChainTraits) {
    super(upstream);
    this.#chain = chain;
    this.#traits = traits;
  }

  protected start(): Run<In> {
    let chain = this.#chain;
    while (this.upstream instanceof ChainFlow) {
      const before = this.upstream;
      if (before.run || before.finished || before.#traits.flushes) break;
      chain = [...before.#chain, ...chain];
      this.upstream = before.upstream;
    }
    return startChain(chain, this.emit, this.state);
  }

  // A generator upstream makes every item a wait. Only one that outlasts a timer is a real stall.
  override wait(): Promise<void> {
    if (this.#traits.flushes && !this.finished) this.#timer ??= setTimeout(() => this.#stalled());
    return super.wait();
  }

  protected override release(reason: unknown): Promise<void> {
    clearTimeout(this.#timer);
    return super.release(reason);
  }

  #stalled(): void {
    this.#timer = undefined;
    this.run?.flush?.();
    if (this.buffered) this.wake();
  }
}

/** Small enough that what is made from one slice stays in the processor's cache and dies young. */
const SLICE_LENGTH = 1 << 16;

/** A chunk in slices. Any other item is given whole. */
export function* slices<T>(item: T, length = SLICE_LENGTH): Generator<T, void> {
  if ((typeof item !== "string" && !isBytes(item)) || item.length <= length) {
    return yield item;
  }
  for (let at = 0; at < item.length; at += length) {
    const end = at + length;
    yield (typeof item === "string" ? item.slice(at, end) : item.subarray(at, end)) as T;
  }
}

/** Feeds a stage in slices, so that one huge chunk is still converted only as it is asked for. */
export function sliced<In, Out>(stage: Stage<In, Out>, length = SLICE_LENGTH): Stage<In, Out> {
  // Slicing belongs at a chain's start, and must not keep this stage from joining one.
  return (source) => stage(isChain(source) ? source : new SliceFlow(source, length));
}

class SliceFlow<T> extends Relay<T, T> {
  readonly #length: number;
  #slices: Iterator<T, void> | undefined;

  constructor(source: Source<T>, length: number) {
    super(source);
    this.#length = length;
  }

  protected fill(): Delay {
    const slice = this.#slices?.next();
    if (slice && !slice.done) return this.emit(slice.value);
    this.upstream.isBorrowed = true;
    const item = this.upstream.poll();
    if (item === WAIT) return this.upstream;
    if (item === DONE) return this.finish();
    this.#slices = slices(item, this.#length);
  }
}

/** A run that does its work in steps. An item lasts until its steps are done. */
export interface PacedRun<In> {
  push(item: In): Steps;
  end(): Steps;
  /** An error is on its way: emit what is complete, so that it arrives first. */
  halt(): Steps;
}

type PacedStart<In, Out> = (emit: Emit<Out>, state: PipelineState) => PacedRun<In>;

/** A stage that lets timers run between its steps, so that a server can answer others meanwhile. */
export function pacedStage<In, Out>(start: PacedStart<In, Out>): Stage<In, Out> {
  return (source) => new PacedFlow(source, start);
}

class PacedFlow<In, Out> extends Relay<In, Out> {
  readonly #start: PacedStart<In, Out>;
  readonly #breathe = breathing(this.state);
  #run: PacedRun<In> | undefined;
  #steps: Steps | undefined;
  #state: "reading" | "ending" | "halting" = "reading";

  constructor(source: Source<In>, start: PacedStart<In, Out>) {
    super(source);
    this.#start = start;
  }

  protected fill(): Delay {
    const run = this.#run ??= this.#start(this.emit, this.state);
    try {
      return this.#step(run);
    } catch (error) {
      // What was held back may have a fault of its own, which came first in the input.
      if (this.#state === "halting") throw error;
      this.#state = "halting";
      this.#steps = haltAndThrow(run, error);
    }
  }

  #step(run: PacedRun<In>): Delay {
    if (this.#steps) {
      if (this.#steps.next().done) this.#steps = undefined;
      return this.#breathe();
    }
    if (this.#state === "ending") return this.finish();
    const item = this.upstream.poll();
    if (item === WAIT) return this.upstream;
    if (item === DONE) this.#state = "ending";
    this.#steps = item === DONE ? run.end() : run.push(item);
  }
}

function* haltAndThrow<In>(run: PacedRun<In>, error: unknown): Steps {
  yield* run.halt();
  throw error;
}

// Makes stages of the caller's own functions.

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

/** What {@linkcode fromHandlers} calls. Each may emit any number of items, and return a promise. */
export interface Handlers<In, Out> {
  /** Takes each item. Without it, items pass through. */
  data?(item: In, emit: (item: Out) => void): unknown;
  /** Takes an error of the source. Unless it throws, the stage ends as if the source had. */
  error?(error: unknown, emit: (item: Out) => void): unknown;
  /** Called after the last item, or after `error` has recovered. */
  done?(emit: (item: Out) => void): unknown;
}

/**
 * Makes a stage from callbacks. For state that belongs to one run, see `createStage`.
 *
 * @example
 * ```ts
 * import { fromHandlers, pipe, toArray } from "@rowflow/csv";
 *
 * const withFooter = fromHandlers<string>({
 *   error: (error, emit) => emit(`broke off: ${error}`),
 *   done: (emit) => emit("end"),
 * });
 * await toArray(pipe(["a"], withFooter)); // ["a", "end"]
 * ```
 */
export function fromHandlers<In, Out = In>(handlers: Handlers<In, Out>): BuiltInStage<In, Out> {
  return (source: Source<In>) => new HandlerFlow(source, handlers);
}

class HandlerFlow<In, Out> extends Relay<In, Out> {
  readonly #handlers: Handlers<In, Out>;

  constructor(source: Source<In>, handlers: Handlers<In, Out>) {
    super(source);
    this.#handlers = handlers;
  }

  override get signals(): readonly AbortSignal[] {
    return this.#handlers.error ? [] : super.signals;
  }

  protected fill(): Delay {
    const handlers = this.#handlers;
    let item;
    try {
      item = this.upstream.poll();
    } catch (error) {
      if (!handlers.error) throw error;
      // A flow that has failed answers DONE from then on, which leads to `done`.
      return then(handlers.error(error, this.emit), () => {});
    }
    if (item === WAIT) return this.upstream;
    if (item === DONE) return then(handlers.done?.(this.emit), () => this.finish());
    if (!handlers.data) return this.emit(item as unknown as Out);
    return then(handlers.data(item, this.emit), () => {});
  }
}
