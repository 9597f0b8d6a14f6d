import { type Delay, DONE, ignore, WAIT } from "../stages/flow.ts";
import { Relay } from "../stages/relay.ts";
import type { BuiltInStage, Source } from "../stages/stage.ts";
import { handOn } from "../stages/trace.ts";
import { keep } from "../helpers/bytes.ts";
import { checkCount } from "../helpers/count.ts";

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
      return this.emit(handOn(item, outcome.value, this.settled));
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
