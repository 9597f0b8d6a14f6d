import { applyStage } from "../stages/apply.ts";
import { ignore } from "../stages/flow.ts";
import type { StageLike } from "../stages/stage.ts";
import type { BaseSettled } from "../stages/trace.ts";
import { Inlet } from "./_inlet.ts";
import { ReadAhead } from "./_read_ahead.ts";
import { toReadableStream } from "./to_readable_stream.ts";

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
      inlet.settled.context ??= FEEDERS.get(writable)?.context;
      inlet.end();
      // As with a `flush`, closing fails if the stage fails on what it still held.
      return output.readToEnd();
    },
    abort: (reason) => inlet.abort(reason),
  });
  return withEnds(writable, feeding(toReadableStream(output), inlet.settled));
}

/**
 * By the writable side of a stream, what the stream that is piped into it has settled. That travels on
 * the items as a rule, but there may be none: a table without rows still has its names.
 */
const FEEDERS = /* @__PURE__ */ new WeakMap<WritableStream, BaseSettled>();

function feeding<Out>(readable: ReadableStream<Out>, settled: BaseSettled): ReadableStream<Out> {
  const { pipeThrough } = readable;
  function value(...link: Parameters<typeof pipeThrough>): ReadableStream {
    const next = pipeThrough.apply(readable, link);
    FEEDERS.set(link[0].writable, settled);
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
