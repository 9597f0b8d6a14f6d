import { drain } from "../stages/apply.ts";
import { DONE, Flow, ignore, WAIT } from "../stages/flow.ts";
import { toFlow } from "../stages/sources.ts";
import type { BuiltInStage, Source } from "../stages/stage.ts";
import { keep } from "../helpers/bytes.ts";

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
    super(upstream.settled);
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
