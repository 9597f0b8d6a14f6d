import { drain } from "../stages/apply.ts";
import { type Flow, ignore } from "../stages/flow.ts";
import { toFlow } from "../stages/sources.ts";
import type { NodeWritable, Source } from "../stages/stage.ts";
import { keep } from "../helpers/bytes.ts";
import { type Sink, toSink } from "./_sinks.ts";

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
  destination: WritableStream<T> | NodeWritable,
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
