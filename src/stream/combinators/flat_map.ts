import { type Delay, DONE, type Flow, WAIT } from "../stages/flow.ts";
import { Relay } from "../stages/relay.ts";
import { toFlow } from "../stages/sources.ts";
import type { BuiltInStage, ByteSource, ItemOf, Source } from "../stages/stage.ts";
import { then } from "../stages/then.ts";
import { askForTraces, needsTraces, type Trace, traceOf, withTrace } from "../stages/trace.ts";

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
      if (needsTraces(this.settled)) askForTraces(this.#inner.settled);
      this.#isNew = true;
      if (this.finished) this.#inner.cancel().catch(() => {});
    });
  }

  /** By its first item, an inner pipeline has settled what it reads, which may be another file. */
  #adoptContext({ settled: { context } }: Flow<Out>, first: Out): void {
    if (!context || context === this.#trace?.context) return;
    this.settled.context = { ...this.settled.context, ...context };
    // Rows that know their own origin, as those of a batch do, need no trace.
    this.#trace = traceOf(first) ? undefined : { context };
  }

  protected override async release(reason: unknown): Promise<void> {
    await Promise.all([this.#inner?.cancel(reason), super.release(reason)]);
  }
}
