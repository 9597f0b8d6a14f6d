import { keep } from "../helpers/basics.ts";
import { type Flow, ignore } from "../stages/flow.ts";
import { drain } from "../stages/pipe.ts";
import { toFlow } from "../stages/sources.ts";
import type { NodeWritable, Source } from "../stages/stage.ts";

/** What Web and Node writable streams have in common. */
export interface Sink<T> {
  /** Rejects if the destination fails, and never resolves. */
  readonly failed: Promise<never>;
  /** Returns a promise when the destination has no room for more. */
  write(item: T): void | Promise<unknown>;
  /** Waits until everything is written. */
  settle(): Promise<unknown>;
  /** Waits until everything is written, and the destination has closed. */
  close(): Promise<unknown>;
  abort(reason: unknown): Promise<void>;
  release(): void;
}

/** A Web or Node stream, or anything that has a Web Stream as its `writable`, as Deno's files have. */
export type Destination<T> =
  | WritableStream<T>
  | NodeWritable
  | { readonly writable: WritableStream<T> };

function toSink<T>(given: Destination<T>): Sink<T> {
  // The `writable` of a Node stream is a boolean.
  const { writable } = given as { writable?: unknown };
  const destination = (typeof writable === "object" ? writable : given) as
    | WritableStream<T>
    | NodeWritable;

  const sink = "getWriter" in destination ? webSink(destination) : nodeSink(destination);
  sink.failed.catch(ignore);
  return sink;
}

function webSink<T>(stream: WritableStream<T>): Sink<T> {
  const writer = stream.getWriter();
  let written = Promise.resolve();
  return {
    failed: writer.closed.then(() => new Promise<never>(ignore)),
    write(item) {
      written = writer.write(item);
      written.catch(ignore);
      return writer.ready;
    },
    settle: () => written,
    close: () => writer.close(),
    abort: (reason) => writer.abort(reason).catch(ignore),
    release: () => writer.releaseLock(),
  };
}

/** What Node's own `finished` goes by. Streams of older make lack some or all of it. */
interface NodeState {
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  readonly writableFinished?: boolean;
  readonly _writableState?: { readonly autoDestroy?: boolean; readonly emitClose?: boolean };
  readonly _readableState?: { readonly readable?: boolean; readonly endEmitted?: boolean };
}

/** Whether a `close` event is to come once the stream has ended. A duplex waits for its reader. */
function closesWhenEnded({ _writableState: writing, _readableState: reading }: NodeState): boolean {
  const isStillRead = reading && reading.readable !== false && !reading.endEmitted;
  return Boolean(writing?.autoDestroy && writing.emitClose && !isStillRead);
}

function nodeSink(stream: NodeWritable & NodeState): Sink<unknown> {
  let reject: (error: unknown) => void;
  let isBroken = false;
  let written = Promise.resolve();
  /** Set once the stream has been told to end. */
  let onEnded: (() => void) | undefined;
  let isFinished = false;
  const failed = new Promise<never>((_, given) => reject = given);

  function fail(error: unknown): void {
    isBroken = true;
    reject(error);
  }
  function onClose(): void {
    const hasAll = isFinished || stream.writableFinished;
    if (onEnded && hasAll && !stream.errored) onEnded();
    else fail(stream.errored ?? new Error("the destination closed before the last item"));
  }
  const unlessFailed = (done: () => void) => (error?: unknown) => error ? fail(error) : done();

  stream.on("error", fail);
  stream.on("close", onClose);
  if (stream.destroyed || stream.errored) onClose();
  return {
    failed,
    write(item) {
      let hasRoom = true;
      written = new Promise((done) => hasRoom = stream.write(item as never, unlessFailed(done)));
      return hasRoom ? undefined : written;
    },
    settle: () => written,
    close: () =>
      new Promise<void>((done) => {
        onEnded = done;
        stream.end(unlessFailed(() => {
          isFinished = true;
          if (!closesWhenEnded(stream)) done();
        }));
      }),
    abort(reason) {
      isBroken = true;
      stream.destroy(reason as Error);
      return Promise.resolve();
    },
    release() {
      stream.off("close", onClose);
      // A broken stream emits its error later, and would end the process if nobody listened.
      if (!isBroken) stream.off("error", fail);
    },
  };
}

/** Options of {@linkcode writeTo}. */
export interface WriteToOptions {
  /** Leaves the destination open after the last item. */
  preventClose?: boolean;
  /** Leaves the destination open after an error too. Pass both for standard output. */
  preventAbort?: boolean;
  /** Stops at once when it aborts, even if the destination has stalled. */
  signal?: AbortSignal | undefined;
}

/**
 * Makes the last step of a `pipe`: it writes every item to a Web or Node stream, no faster than
 * the stream takes them, and closes it. An error in the source aborts the destination, and an
 * error in the destination cancels the source.
 *
 * @example
 * ```ts
 * import { formatRows, pipe, writeTo } from "@rowflow/csv";
 *
 * const log = new WritableStream<string>({ write: (text) => console.log(text) });
 * await pipe([["a", 1]], formatRows(), writeTo(log));
 * ```
 */
export function writeTo<T>(
  destination: Destination<T>,
  { preventClose = false, preventAbort = false, signal }: WriteToOptions = {},
): (source: Source<T>) => Promise<void> {
  return async (source) => {
    const flow = toFlow(source);
    const { aborted, stopWatching } = watchSignals(flow, signal);
    let sink: Sink<T> | undefined;
    try {
      sink = toSink(destination);
      const { write, failed, settle, close } = sink;
      signal?.throwIfAborted();
      await Promise.race([failed, aborted, drain(flow, (item) => write(keep(item)))]);
      await Promise.race([failed, aborted, preventClose ? settle() : close()]);
    } catch (error) {
      const left = sink && preventAbort
        ? Promise.race([sink.failed, sink.settle()])
        : sink?.abort(error);
      await Promise.race([aborted.catch(ignore), Promise.allSettled([flow.cancel(error), left])]);
      throw error;
    } finally {
      stopWatching();
      sink?.release();
    }
  };
}

/** A flow is not read while its destination is stalled, so its own signals are watched as well. */
function watchSignals<T>(flow: Flow<T>, own: AbortSignal | undefined) {
  const signals = () => own ? [own, ...flow.signals] : flow.signals;
  const watched = signals();
  let check = ignore;
  const aborted = new Promise<never>((_, reject) => {
    check = () => {
      const signal = signals().find(({ aborted }) => aborted);
      if (signal) reject(signal.reason);
    };
  });
  aborted.catch(ignore);
  for (const signal of watched) signal.addEventListener("abort", check);
  check();
  const stopWatching = () =>
    watched.forEach((signal) => signal.removeEventListener("abort", check));
  return { aborted, stopWatching };
}
