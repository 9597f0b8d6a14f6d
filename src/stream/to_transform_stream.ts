import { applyStage } from "./_apply.ts";
import { ignore } from "./_flow.ts";
import { Inlet } from "./_inlet.ts";
import type { StageLike } from "./stage.ts";
import { toReadableStream } from "./to_readable_stream.ts";

/**
 * Wraps any stage for `pipeThrough`. Unlike a `new TransformStream()`, which drops what it has
 * queued when it fails, this pair delivers every item that precedes an error.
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
      inlet.end();
    },
    abort: (reason) => inlet.abort(reason),
  });
  return { writable, readable: toReadableStream(applyStage(inlet, stage)) };
}
