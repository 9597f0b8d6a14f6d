import { isThenable } from "../helpers/basics.ts";
import type { PipelineState } from "./stage.ts";

/** What {@linkcode Flow.poll} answers when the next item is still on its way. */
export const WAIT: unique symbol = Symbol("wait");
/** What {@linkcode Flow.poll} answers after the last item. */
export const DONE: unique symbol = Symbol("done");

export function ignore(): void {}

/** Where a runtime lacks the symbol, compilers put this one in its place. */
const ASYNC_DISPOSE: symbol = /* @__PURE__ */ Reflect.get(Symbol, "asyncDispose") ??
  /* @__PURE__ */ Symbol.for("Symbol.asyncDispose");

/** A flow that answered `WAIT`. */
type Blocker = Pick<Flow<unknown>, "wait" | "flush"> & { readonly waitingOn: object };

/** What holds a flow up: a promise, another flow, or nothing. */
export type Delay = void | PromiseLike<unknown> | Blocker;

/**
 * The async iterator that every built-in stage returns.
 *
 * One flow reads another through `poll`, which is synchronous. So a pipeline waits only where its
 * source does, only its last hop pays a promise per item, and over a value in memory it needs no
 * promise at all.
 */
export abstract class Flow<T> implements AsyncIterableIterator<T> {
  #items: T[] = [];
  #count = 0;
  #at = 0;
  #failure: { error: unknown } | undefined;
  /** Set once no more items will be added. Settles when the source has been let go. */
  #released: Promise<void> | undefined;
  #finished = false;
  #pause: Promise<void> | undefined;
  #resume: () => void = ignore;
  #blocker: Blocker | undefined;
  /** The latest `next()` that had to wait. Later calls queue behind it. */
  #slowNext: Promise<unknown> | undefined;

  /** What the stages of this pipeline have settled. A flow that reads another shares its object. */
  declare state: PipelineState;
  /** Set by a reader that is done with each item before it asks for the next. */
  isBorrowed = false;
  /** What the caller gave, if this flow reads it directly. */
  declare given?: unknown;

  constructor(state: PipelineState = {}) {
    this.state = state;
  }

  /** Takes one step towards more items. Not called again until a returned promise settles. */
  protected abstract fill(): Delay;

  /** Lets go of the source. Called once, however the flow ends. */
  protected abstract release(reason: unknown): void | Promise<void>;

  protected readonly emit = (item: T): void => {
    if (!this.#finished) this.#items[this.#count++] = item;
  };

  /** Ends the flow after the items already emitted. */
  protected finish(reason?: unknown): void {
    if (this.#finished) return;
    this.#finished = true;
    this.#released = new Promise((resolve) => resolve(this.release(reason)));
    this.#released.catch(ignore);
    this.wake();
  }

  /** Makes the flow throw after the items already emitted. */
  protected fail(error: unknown): void {
    if (this.#finished) return;
    this.#failure = { error };
    this.finish(error);
  }

  /** Stops waiting for what `fill` returned. */
  protected wake(): void {
    this.#pause = undefined;
    this.#resume();
  }

  /** Drops what was emitted and not yet read. */
  protected discard(): void {
    this.#empty();
    this.#failure = undefined;
  }

  #empty(): void {
    this.#items = [];
    this.#at = 0;
    this.#count = 0;
  }

  protected get finished(): boolean {
    return this.#finished;
  }

  /** Whether the next item can be had without asking the source for more. */
  get buffered(): boolean {
    return this.#at < this.#count;
  }

  /** The signals whose abort would reach this flow's consumer as an error. */
  get signals(): readonly AbortSignal[] {
    return [];
  }

  /** The next item, if there is one now. Throws the flow's error when its turn comes. */
  poll(): T | typeof WAIT | typeof DONE {
    while (this.#at === this.#count) {
      if (this.#pause) return WAIT;
      if (this.#finished) return this.#last();
      // A new array for each batch lets the old one die young, along with its items.
      if (this.#count > 1) this.#items = [];
      this.#at = 0;
      this.#count = 0;
      this.#blocker = undefined;
      try {
        const delay = this.fill();
        if (!delay) continue;
        if ("then" in delay) this.#pauseFor(delay);
        else if (this.#count === 0 && !this.#finished) {
          this.#blocker = delay;
          return WAIT;
        }
      } catch (error) {
        this.fail(error);
      }
    }
    return this.#items[this.#at++]!;
  }

  /** The item that was just read and all that are ready behind it, uncopied where possible. */
  pollRest(first: T): T[] {
    const items = this.#items;
    const whole = this.#at === 1 && items.length === this.#count && items[0] === first;
    const rest = whole ? items : [first, ...items.slice(this.#at, this.#count)];
    this.#empty();
    return rest;
  }

  /** After `WAIT`: resolves when it is worth polling again. Never rejects. */
  wait(): Promise<void> {
    if (this.#blocker) this.#pauseFor(this.#blocker.wait());
    this.#blocker = undefined;
    return this.#pause ?? Promise.resolve();
  }

  /** After `WAIT`: the flow at the root of the delay. */
  get waitingOn(): object {
    return this.#blocker?.waitingOn ?? this;
  }

  /** After `WAIT`: gives up what is held back only to make larger pieces. */
  flush(): void {
    this.#blocker?.flush();
  }

  /** Ends the flow now, and resolves when its source has been let go. */
  async cancel(reason?: unknown): Promise<void> {
    this.discard();
    this.finish(reason);
    await this.#released;
  }

  next(): Promise<IteratorResult<T, undefined>> {
    if (this.#at < this.#count && !this.#slowNext) {
      return Promise.resolve({ value: this.#items[this.#at++]!, done: false });
    }
    return this.#nextUnbuffered();
  }

  async return(): Promise<IteratorResult<T, undefined>> {
    await this.cancel();
    return { value: undefined, done: true };
  }

  async throw(error: unknown): Promise<never> {
    await this.cancel(error).catch(ignore);
    throw error;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.cancel();
  }

  #nextUnbuffered(): Promise<IteratorResult<T, undefined>> {
    if (!this.#slowNext) {
      try {
        const value = this.poll();
        if (value === DONE) return this.return();
        if (value !== WAIT) return Promise.resolve({ value, done: false });
      } catch (error) {
        return this.throw(error);
      }
    }
    const turn = this.#slowNext?.then(ignore, ignore) ?? this.wait();
    const result: Promise<IteratorResult<T, undefined>> = this.#nextAfter(turn, () => {
      if (this.#slowNext === result) this.#slowNext = undefined;
    });
    this.#slowNext = result;
    return result;
  }

  async #nextAfter(turn: Promise<void>, leave: () => void): Promise<IteratorResult<T, undefined>> {
    try {
      await turn;
      while (true) {
        const value = this.poll();
        if (value === DONE) return await this.return();
        if (value !== WAIT) return { value, done: false };
        await this.wait();
      }
    } catch (error) {
      return await this.throw(error);
    } finally {
      leave();
    }
  }

  #last(): typeof DONE {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
    return DONE;
  }

  #pauseFor(work: PromiseLike<unknown>): void {
    const pause = new Promise<void>((resolve) => this.#resume = resolve);
    if (!this.#finished) this.#pause = pause;
    const resume = () => {
      if (this.#pause === pause) this.wake();
    };
    work.then(resume, (error) => this.fail(error));
  }
}

/** Passes on the result of a user's function: at once, or after waiting if it is a promise. */
export function then<T>(
  result: T | PromiseLike<T>,
  use: (value: T) => void,
): void | PromiseLike<void> {
  return isThenable(result) ? (result as PromiseLike<T>).then(use) : use(result);
}

/** Asks a user's function about each item, and hands the item on with the answer. */
export function judging<T>(
  test: (item: T, index: number) => unknown,
  use: (item: T, passed: boolean) => void,
): (item: T) => void | PromiseLike<void> {
  let index = 0;
  return (item) => {
    const answer = test(item, index++);
    if (isThenable(answer)) return answer.then((passed) => use(item, Boolean(passed)));
    return use(item, Boolean(answer));
  };
}

/** The most milliseconds for which reading keeps a page from being drawn. */
const LONGEST_TURN = 30;

/** Makes a function that now and then gives a promise, during which timers run and a page is drawn. */
export function breathing(state: PipelineState = {}): () => Promise<void> | undefined {
  let since = Date.now();
  return () => {
    if (Date.now() - since < LONGEST_TURN || state.isSynchronous) return undefined;
    // `setImmediate` would come back sooner, but Deno then serves no socket in between.
    return new Promise((resolve) => setTimeout(resolve)).then(() => void (since = Date.now()));
  };
}
