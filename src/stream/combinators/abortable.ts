import { type Delay, DONE, WAIT } from "../stages/flow.ts";
import { Relay } from "../stages/relay.ts";
import type { BuiltInStage, Source } from "../stages/stage.ts";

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
