import { keep } from "../helpers/bytes.ts";
import { toFlow } from "../stages/sources.ts";
import type { ByteSource, ItemOf, Source } from "../stages/stage.ts";
import { askForTraces, traceOf, withTrace } from "../stages/trace.ts";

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
  askForTraces(flow.settled);
  let cancelled = false;
  return new ReadableStream({
    // Called only with an empty queue, so an error here discards nothing.
    async pull(controller) {
      const result = await flow.next();
      if (cancelled) return;
      if (result.done) return controller.close();
      const items = flow.pollRest(result.value).map(keep);
      // The stages behind this stream can learn only from its items what was settled before it.
      const { context } = flow.settled;
      const trace = context && !traceOf(items[0]) ? { context } : undefined;
      for (const item of items) controller.enqueue(withTrace(item, trace));
    },
    cancel(reason) {
      cancelled = true;
      return flow.cancel(reason);
    },
  }, { highWaterMark: 0 });
}
