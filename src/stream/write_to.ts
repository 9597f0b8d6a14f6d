import { drain } from "./_apply.ts";
import { ignore } from "./_flow.ts";
import { type Sink, toSink } from "./_sinks.ts";
import { keep, toFlow } from "./_sources.ts";
import type { NodeWritable, Source } from "./stage.ts";

/** Options of {@linkcode writeTo}. */
export interface WriteToOptions {
  /** Leaves the destination open after the last item. */
  preventClose?: boolean;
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
  { preventClose = false }: WriteToOptions = {},
): (source: Source<T>) => Promise<void> {
  return async (source) => {
    const flow = toFlow(source);
    let sink: Sink<T> | undefined;
    try {
      const { write, failed, close } = sink = toSink(destination);
      await Promise.race([failed, drain(flow, (item) => write(keep(item)))]);
      await Promise.race([failed, close(preventClose)]);
    } catch (error) {
      await Promise.all([flow.cancel(error).catch(ignore), sink?.abort(error)]);
      throw error;
    } finally {
      sink?.release();
    }
  };
}
