// Runs stages as Web Streams or by hand, and Web Streams as stages.
import { keep } from "../helpers/basics.ts";
import { type Delay, DONE, Flow, ignore, WAIT } from "../stages/flow.ts";
import { applyStage, drain } from "../stages/pipe.ts";
import { Relay, SourceFlow, toFlow } from "../stages/sources.ts";
import {
  askForTraces,
  type BuiltInStage,
  type ByteSource,
  type ItemOf,
  type PipelineState,
  type Source,
  type StageLike,
  traceOf,
  withTrace,
} from "../stages/stage.ts";

/** A flow that is fed from outside, for drivers whose caller pushes. */
class Inlet<T> extends SourceFlow<T> {
  readonly #onDemand: () => void;
  readonly #onRelease: (reason: unknown) => void;

  /** `onDemand` is called when all that was pushed has been read and more is asked for. */
  constructor(onDemand: () => void, onRelease: (reason: unknown) => void) {
    super();
    this.#onDemand = onDemand;
    this.#onRelease = onRelease;
  }

  push(item: T): void {
    this.take(item);
    this.wake();
  }

  end(): void {
    this.finish();
  }

  abort(error: unknown): void {
    this.fail(error);
  }

  protected fill(): Promise<void> {
    this.#onDemand();
    // Never settles: `push`, `end` and `abort` wake the reader.
    return new Promise(() => {});
  }

  protected release(reason: unknown): void {
    this.#onRelease(reason);
  }
}

/** More than a stage holds back as its sample, and still a bound for one that never ends. */
const MOST_AHEAD = 1 << 16;

/** Passes items on as they are asked for, until it is told to read to the end by itself. */
class ReadAhead<T> extends Relay<T, T> {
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

/**
 * Turns a source into a `ReadableStream` that reads only when it is read. Cancelling it cancels
 * the source.
 *
 * @example
 * ```ts
 * import { encodeText, formatRows, pipe, toReadableStream } from "@rowflow/csv";
 *
 * const body = toReadableStream(pipe([["a", 1]], formatRows(), encodeText()));
 * await new Response(body).text(); // "a,1"
 * ```
 */
export function toReadableStream<S extends Source<unknown> | ByteSource>(
  source: S,
): ReadableStream<ItemOf<S>> {
  const flow = toFlow(source as Source<ItemOf<S>>);
  askForTraces(flow.state);
  let cancelled = false;
  return new ReadableStream({
    // Called only with an empty queue, so an error here discards nothing.
    async pull(controller) {
      const result = await flow.next();
      if (cancelled) return;
      if (result.done) return controller.close();
      const items = flow.pollRest(result.value).map(keep);
      // The stages behind this stream can learn only from its items what was settled before it.
      const { context } = flow.state;
      const trace = context && !traceOf(items[0]) ? { context } : undefined;
      for (const item of items) controller.enqueue(withTrace(item, trace));
    },
    cancel(reason) {
      cancelled = true;
      return flow.cancel(reason);
    },
  }, { highWaterMark: 0 });
}

/**
 * Wraps any stage for `pipeThrough`. Unlike a `new TransformStream()`, which drops what it has
 * queued when it fails, this one delivers every item that precedes an error.
 *
 * @example
 * ```ts
 * import { readCsv, toTransformStream } from "@rowflow/csv";
 *
 * const rows = new Blob(["a,b\n1,2"]).stream().pipeThrough(toTransformStream(readCsv()));
 * for await (const row of rows) console.log(row);
 * ```
 */
export function toTransformStream<In, Out>(stage: StageLike<In, Out>): TransformStream<In, Out> {
  let controller: WritableStreamDefaultController;
  let written = ignore;
  let closing = false;
  const inlet = new Inlet<In>(() => written(), (reason) => {
    // Failing the writable side is how a stream tells a pipe to cancel its source.
    if (!closing) controller.error(reason ?? new TypeError("the stage wants no more input"));
    written();
  });
  const output = new ReadAhead(applyStage(inlet, stage));
  const writable = new WritableStream<In>({
    start: (given) => void (controller = given),
    // A write ends when the next chunk is asked for: only then may its buffer be reused.
    write: (item) =>
      new Promise<void>((resolve) => {
        written = resolve;
        inlet.push(item);
      }),
    close() {
      closing = true;
      inlet.state.context ??= FEEDERS.get(writable)?.context;
      inlet.end();
      // As with a `flush`, closing fails if the stage fails on what it still held.
      return output.readToEnd();
    },
    abort: (reason) => inlet.abort(reason),
  });
  return withEnds(writable, feeding(toReadableStream(output), inlet.state));
}

/**
 * By the writable side of a stream, what the stream that is piped into it has settled. That travels on
 * the items as a rule, but there may be none: a table without rows still has its names.
 */
const FEEDERS = /* @__PURE__ */ new WeakMap<WritableStream, PipelineState>();

function feeding<Out>(readable: ReadableStream<Out>, state: PipelineState): ReadableStream<Out> {
  const { pipeThrough } = readable;
  function value(...link: Parameters<typeof pipeThrough>): ReadableStream {
    const next = pipeThrough.apply(readable, link);
    FEEDERS.set(link[0].writable, state);
    return next;
  }
  return Object.defineProperty(readable, "pipeThrough", {
    value,
    writable: true,
    configurable: true,
  });
}

/** Bun's `pipeline` takes only a real `TransformStream`, so one is made and its ends are replaced. */
function withEnds<In, Out>(writable: WritableStream<In>, readable: ReadableStream<Out>) {
  const stream = new TransformStream<In, Out>();
  // A transfer to a worker would take the ends that it was made with. Locked, they refuse.
  stream.readable.getReader();
  return Object.defineProperties(stream, {
    writable: { value: writable, enumerable: true },
    readable: { value: readable, enumerable: true },
  });
}

/**
 * The two ends of a transform. Only the DOM's types have a name for this.
 *
 * @internal
 */
export interface StreamPair<In, Out> {
  /** Takes the input. */
  readonly writable: WritableStream<In>;
  /** Gives the output. */
  readonly readable: ReadableStream<Out>;
}

/**
 * Makes a stage of a Web Streams transform. A stream can run only once, so pass a function that
 * makes one if the stage is to be used again.
 *
 * @example
 * ```ts
 * import { fromTransformStream, pipe, readCsv, toArray } from "@rowflow/csv";
 *
 * const gzipped = new Blob(["a,b"]).stream().pipeThrough(new CompressionStream("gzip"));
 * const gunzip = fromTransformStream(() => new DecompressionStream("gzip"));
 * await toArray(pipe(gzipped, gunzip, readCsv())); // [["a", "b"]]
 * ```
 */
export function fromTransformStream<In, Out>(
  transform: StreamPair<In, Out> | (() => StreamPair<In, Out>),
): BuiltInStage<
  In | (ArrayBufferView<ArrayBuffer> | ArrayBuffer extends In ? Uint8Array : never),
  Out
> {
  const create = typeof transform === "function" ? transform : () => transform;
  return (source) => new TransformFlow(toFlow(source as Source<In>), create);
}

class TransformFlow<In, Out> extends Flow<Out> {
  readonly #upstream: Flow<In>;
  readonly #create: () => StreamPair<In, Out>;
  #output: Flow<Out> | undefined;
  /** Resolves when the consumer next waits for output. */
  #demand: () => void = ignore;
  #waiting = false;

  constructor(upstream: Flow<In>, create: () => StreamPair<In, Out>) {
    super(upstream.state);
    this.#upstream = upstream;
    this.#create = create;
  }

  override get signals(): readonly AbortSignal[] {
    return this.#upstream.signals;
  }

  protected fill(): void | Promise<void> {
    const output = this.#output ??= this.#start();
    const item = output.poll();
    this.#waiting = item === WAIT;
    if (item === DONE) return this.finish();
    if (item !== WAIT) return this.emit(item);
    this.#demand();
    return output.wait().then(() => void (this.#waiting = false));
  }

  protected async release(reason: unknown): Promise<void> {
    this.#demand();
    await Promise.all([this.#output?.cancel(reason), this.#upstream.cancel(reason)]);
  }

  #start(): Flow<Out> {
    const { readable, writable } = this.#create();
    if (writable.locked) {
      throw new TypeError("a transform stream runs only once; pass a function that makes one");
    }
    const writer = writable.getWriter();
    // Some runtimes' own transforms accept any amount, so their backpressure is not relied on.
    const write = async (item: In) => {
      await writer.write(keep(item));
      if (!this.#waiting && !this.finished) await new Promise<void>((go) => this.#demand = go);
    };
    drain(this.#upstream, write)
      .then(() => writer.close(), (error) => writer.abort(error))
      .catch(ignore); // The readable side reports the same failure.
    return toFlow(readable);
  }
}

/** One run of a stage, driven by its caller. */
export interface PushHandle<In, Out> {
  /** Takes a chunk and returns the items that it completed. The chunk's buffer is then free. */
  push(chunk: In): Out[];
  /** Ends the input and returns the remaining items. */
  end(): Out[];
}

/**
 * Runs a synchronous stage for a caller that lives in callbacks. If items precede an error in the
 * same `push`, they are returned and the next call throws.
 *
 * @example
 * ```ts
 * import { readCsv, toPushHandle } from "@rowflow/csv";
 *
 * const reader = toPushHandle(readCsv({ detect: false }));
 * reader.push("a,b\n1,"); // [["a", "b"]]
 * reader.push("2"); // []
 * reader.end(); // [["1", "2"]]
 * ```
 */
export function toPushHandle<In, Out>(stage: StageLike<In, Out>): PushHandle<In, Out> {
  let ended = false;
  let failure: { error: unknown } | undefined;
  const inlet = new Inlet<In>(ignore, ignore);
  const flow = applyStage(inlet, stage);

  function collect(): Out[] {
    const items: Out[] = [];
    try {
      let flushed = false;
      for (let item = flow.poll(); item !== DONE; item = flow.poll()) {
        if (item !== WAIT) items.push(keep(item));
        else if (flow.waitingOn !== inlet) throw asynchronousStage();
        else if (flushed) break;
        else {
          flow.flush();
          flushed = true;
        }
      }
    } catch (error) {
      failure = { error };
      flow.cancel(error).catch(ignore);
      if (ended || items.length === 0) throw error;
    }
    return items;
  }

  function checkOpen(): void {
    if (failure) throw failure.error;
    if (ended) throw new TypeError("the input has already ended");
  }

  return {
    push(chunk) {
      checkOpen();

      inlet.push(chunk);
      return collect();
    },
    end() {
      checkOpen();
      ended = true;
      inlet.end();
      return collect();
    },
  };
}

function asynchronousStage(): TypeError {
  return new TypeError("this stage is asynchronous; run it with pipe or toTransformStream");
}
