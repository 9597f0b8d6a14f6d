import { AGAIN, type Chain, type Emit, type Run, startChain } from "./converter.ts";
import { type Delay, DONE, type Flow, WAIT } from "./flow.ts";
import { Relay } from "./relay.ts";
import { toFlow } from "./sources.ts";
import type { Stage } from "./stage.ts";
import type { BaseSettled } from "./trace.ts";

/** What a driver needs to know about a chain. */
export interface ChainTraits {
  /** Its last run has a `flush`, to be called when the input stalls. */
  readonly flushes?: boolean;
}

type LazyStart<In, Out> = (emit: Emit<Out>, stop: () => void, settled: BaseSettled) => Run<In>;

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

export function isChain(source: unknown): boolean {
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
    return this.#start(this.emit, () => this.finish(), this.settled);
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
    return startChain(chain, this.emit, this.settled);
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
