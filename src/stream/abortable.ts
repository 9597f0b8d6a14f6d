import { type Delay, DONE, WAIT } from "./_flow.ts";
import { Relay } from "./_relay.ts";
import type { Source, Stage } from "./stage.ts";

/**
 * Cancels the source and throws the signal's reason when it aborts, even while waiting for an item.
 * Put it last to stop at once; stages after it first deliver what they have already read.
 *
 * @example
 * ```ts
 * import { abortable, pipe, readCsv, toArray } from "@rowflow/csv";
 *
 * const stop = new AbortController();
 * await toArray(pipe("a,b", readCsv(), abortable(stop.signal))); // [["a", "b"]]
 * ```
 */
export function abortable<T>(signal: AbortSignal): Stage<T, T> {
  return (source) => new AbortableFlow(source, signal);
}

class AbortableFlow<T> extends Relay<T, T> {
  readonly #signal: AbortSignal;
  readonly #abort = () => this.fail(this.#signal.reason);
  #listening = false;

  constructor(source: Source<T>, signal: AbortSignal) {
    super(source);
    this.#signal = signal;
  }

  override get buffered(): boolean {
    return this.upstream.buffered;
  }

  protected fill(): Delay {
    if (!this.#listening) {
      this.#signal.throwIfAborted();
      this.#signal.addEventListener("abort", this.#abort);
      this.#listening = true;
    }
    const item = this.upstream.poll();
    if (item === WAIT) return this.upstream;
    return item === DONE ? this.finish() : this.emit(item);
  }

  protected override release(reason: unknown): Promise<void> {
    this.#signal.removeEventListener("abort", this.#abort);
    return super.release(reason);
  }
}
