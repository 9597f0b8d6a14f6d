import { ignore } from "./_flow.ts";
import type { NodeWritable } from "./stage.ts";

/** What Web and Node writable streams have in common. */
export interface Sink<T> {
  /** Rejects if the destination fails, and never resolves. */
  readonly failed: Promise<never>;
  /** Returns a promise when the destination has no room for more. */
  write(item: T): void | Promise<unknown>;
  /** Waits until everything is written. */
  close(leaveOpen: boolean): Promise<unknown>;
  abort(reason: unknown): Promise<void>;
  release(): void;
}

export function toSink<T>(destination: WritableStream<T> | NodeWritable): Sink<T> {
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
      (written = writer.write(item)).catch(ignore);
      return writer.ready;
    },
    close: (leaveOpen) => leaveOpen ? written : writer.close(),
    abort: (reason) => writer.abort(reason).catch(ignore),
    release: () => writer.releaseLock(),
  };
}

function nodeSink(stream: NodeWritable): Sink<unknown> {
  let fail: (error: unknown) => void;
  let ending = false;
  let aborted = false;
  let written: Promise<void> | undefined;
  const failed = new Promise<never>((_, reject) => fail = reject);
  const onError = (error: unknown) => fail(error);
  const onClose = () => ending || fail(new Error("the destination closed before the last item"));
  const settle = (done: () => void) => (error?: unknown) => error ? fail(error) : done();
  stream.on("error", onError);
  stream.on("close", onClose);
  return {
    failed,
    write(item) {
      let hasRoom = true;
      written = new Promise((done) => hasRoom = stream.write(item as never, settle(done)));
      return hasRoom ? undefined : written;
    },
    async close(leaveOpen) {
      ending = true;
      await (leaveOpen ? written : new Promise<void>((done) => stream.end(settle(done))));
    },
    abort(reason) {
      aborted = true;
      stream.destroy(reason as Error);
      return Promise.resolve();
    },
    release() {
      stream.off("close", onClose);
      // A destroyed stream emits its error later, and would crash the process if nobody listened.
      if (!aborted) stream.off("error", onError);
    },
  };
}
