import { drain } from "../stages/apply.ts";
import { type Delay, DONE, ignore, WAIT } from "../stages/flow.ts";
import { Relay } from "../stages/relay.ts";
import { keep } from "../helpers/bytes.ts";

/** More than a stage holds back as its sample, and still a bound for one that never ends. */
const MOST_AHEAD = 1 << 16;

/** Passes items on as they are asked for, until it is told to read to the end by itself. */
export class ReadAhead<T> extends Relay<T, T> {
  #isAhead = false;
  #onDemand = ignore;

  /** Settles as the source ends. Its items, and its error after them, are kept for the consumer. */
  async readToEnd(): Promise<void> {
    this.#isAhead = true;
    let count = 0;
    try {
      await drain(this.upstream, (item) => {
        this.emit(keep(item));
        this.wake();
        count++;
        if (count % MOST_AHEAD > 0) return undefined;
        return new Promise<void>((resolve) => this.#onDemand = resolve);
      });
    } catch (error) {
      this.fail(error);
      throw error;
    }
    this.finish();
  }

  protected fill(): Delay {
    if (this.#isAhead) {
      this.#onDemand();
      // Never settles: `readToEnd` wakes the consumer.
      return new Promise(ignore);
    }
    const item = this.upstream.poll();
    if (item === WAIT) return this.upstream;
    if (item === DONE) return this.finish();
    for (const ready of this.upstream.pollRest(item)) this.emit(ready);
  }

  protected override release(reason: unknown): Promise<void> {
    this.#onDemand();
    return super.release(reason);
  }
}
