import type { PipelineState } from "./stage.ts";

/** What `end` answers to be called again, when it has more to emit than should be held at once. */
export const AGAIN: unique symbol = Symbol("again");

/** What a run in a chain throws once it has ended early. That ends the input for those after it. */
export const STOP: unique symbol = Symbol("stop");

/** One run of a converter: the state that it keeps between items. */
export interface Run<In> {
  /** Promises the run before it not to keep the bytes or tables of an item, which may be reused. */
  readonly borrows?: boolean;
  /** Whether it wants no more input, and only waits for `end`. */
  readonly isStopped?: boolean;
  /** Takes an item. Only a run that is not chained may return a promise, to pause the input. */
  push(item: In): void | PromiseLike<unknown>;
  /** The input is complete. */
  end?(): void | typeof AGAIN;
  /** The input has stalled: emit what is held back only to make larger pieces. */
  flush?(): void;
  /** An error is on its way: emit what is complete, so that it arrives first. */
  halt?(): void;
}

export type Emit<Out> = (item: Out) => void;

/**
 * Starts a run. In a chain, `next` is the run that `emit` feeds: neighbours that know each other
 * may take a shortcut, provided that it changes no result. `state` is one object for all the stages
 * of a pipeline, in which each leaves what later ones may need to know.
 */
export type Converter<In, Out> = (
  emit: Emit<Out>,
  next: Run<Out> | undefined,
  state: PipelineState,
) => Run<In>;

/** Converters in a row, each feeding the next. Only the types at its two ends are tracked. */
export type Chain<In, Out> = readonly Converter<never, unknown>[] & {
  readonly ends?: (item: In) => Out;
};

/** The run of a whole chain. It has every method that a single run may lack. */
export type ChainRun<In> = Required<Omit<Run<In>, "borrows">>;

/** Starts every converter of a chain, and joins them into one run. */
export function startChain<In, Out>(
  chain: Chain<In, Out>,
  emit: Emit<Out>,
  state: PipelineState = {},
): ChainRun<In> {
  const runs: Run<unknown>[] = [];
  // After a throw this names the run that threw. Those before it must emit nothing more.
  let active = 0;
  for (let at = chain.length - 1; at >= 0; at--) {
    const next = runs[0];
    const forward = (item: unknown) => {
      const caller = active;
      active = at + 1;
      next!.push(item);
      active = caller;
    };
    runs.unshift(chain[at]!(next ? forward : emit as Emit<unknown>, next, state));
  }
  // The runs before this one have been stopped.
  let living = 0;
  const stop = (thrown: unknown) => {
    if (thrown !== STOP) throw thrown;
    active++;
    living = active;
    whole.isStopped = true;
  };
  function tell(signal: "end" | "flush" | "halt"): typeof AGAIN | undefined {
    try {
      for (; active < runs.length; active++) {
        const answer = runs[active]![signal]?.();
        if (answer === AGAIN) return AGAIN;
      }
    } catch (thrown) {
      stop(thrown);
      return tell(signal);
    }
    active = living;
    return undefined;
  }
  const first = runs[0]!;
  // V8 puts a getter, and any function literal that is assigned to a property, in its old generation.
  // One of those here or in a run would keep all that the run made alive until a full collection.
  const whole: ChainRun<In> & { isStopped: boolean } = {
    isStopped: false,
    push(item) {
      try {
        return first.push(item);
      } catch (thrown) {
        stop(thrown);
      }
    },
    end: () => tell("end"),
    flush: () => void tell("flush"),
    halt: function halt() {
      try {
        tell("halt");
      } catch (earlier) {
        active++;
        halt();
        throw earlier;
      }
    },
  };
  return whole;
}

/** Ends a run for a caller that keeps, or drops, all that it emits. */
export function endAll(run: Run<never>): void {
  while (run.end?.() === AGAIN);
}

/** Runs a chain over items in memory. */
export function convertAll<In, Out>(
  chain: Chain<In, Out>,
  items: Iterable<In>,
  state?: PipelineState,
): Out[] {
  const results: Out[] = [];
  const run = startChain(chain, (item) => void results.push(item), state);
  try {
    for (const item of items) {
      run.push(item);
      if (run.isStopped) break;
    }
    endAll(run);
  } catch (error) {
    // What was held back may hold an earlier fault, and that is the one a stream would throw.
    run.halt();
    throw error;
  }
  return results;
}

/** Any converter of a chain. */
export type Link = Converter<never, unknown>;

/** Long enough that a write is worth its system call. */
const PIECE_LENGTH = 1 << 15;

/** One run of something that turns each item into text. */
export interface Writer<In> {
  /** The text so far, of which it may hold back the end. */
  text(item: In): string;
  /** Gives up what was held back. */
  held?(): string;
  /** What follows the last item. */
  end?(): string;
}

/** A converter that joins the text of many items into each chunk. */
export function joining<In>(
  start: (state: PipelineState) => Writer<In>,
): Converter<In, string> {
  return (emit, _next, state) => {
    const writer = start(state);
    // Joining makes flat text. With `+=`, every part of it would stay alive until it is read.
    let parts: string[] = [];
    let length = 0;
    function flush(): void {
      parts.push(writer.held?.() ?? "");
      const text = parts.join("");
      parts = [];
      length = 0;
      if (text !== "") emit(text);
    }
    return {
      push(item) {
        const text = writer.text(item);
        if (text === "") return;
        parts.push(text);
        length += text.length;
        if (length >= PIECE_LENGTH) flush();
      },
      end() {
        parts.push(writer.held?.() ?? "", writer.end?.() ?? "");
        flush();
      },
      flush,
      halt: flush,
    };
  };
}
