import { isBytes, NO_BYTES } from "../helpers/bytes.ts";
import { describe } from "../helpers/inspect.ts";
import {
  checkStatus,
  contextOfBody,
  type HttpBody,
  isBody,
  refusalOf,
  spentError,
  streamOf,
  toChunk,
} from "./bodies.ts";
import { breathing } from "./breathing.ts";
import { type Delay, DONE, Flow, ignore, WAIT } from "./flow.ts";
import { SourceFlow } from "./source_flow.ts";
import type { ByteSource, NodeWritable, Source } from "./stage.ts";
import { traceOf } from "./trace.ts";

/** A source may have this second way to iterate, in which each item lasts only until the next. */
export const LEND: unique symbol = /* @__PURE__ */ Symbol.for("rowflow.lend");

/** Any source as a flow. Nothing is read or locked until the flow is. */
export function toFlow<T>(given: Source<T> | ByteSource): Flow<T> {
  if (given instanceof Flow) return given;
  const flow = flowOf(toChunk(given));
  flow.given = given;
  return flow;
}

function flowOf<T>(source: Source<T> | ByteSource | Uint8Array): Flow<T> {
  if (typeof source === "string" || isBytes(source)) return new ArrayFlow([source as T]);
  if (Array.isArray(source)) return new ArrayFlow(source);
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) return new ReaderFlow(source);
    if (isBody(source)) return new BodyFlow(source as HttpBody) as unknown as Flow<T>;
    if (Symbol.asyncIterator in source) return new AsyncIteratorFlow(source);
    if (Symbol.iterator in source) return new IteratorFlow(source);
  }
  throw new TypeError(
    `expected text, bytes, an iterable, a stream, a Blob or a Response, not ${describe(source)}`,
  );
}

class ArrayFlow<T> extends SourceFlow<T> {
  readonly #array: readonly T[];
  #at = 0;

  constructor(array: readonly T[]) {
    super();
    this.#array = array;
    // The array that a reader has given knows its file.
    this.settled.context = traceOf(array)?.context;
  }

  protected fill(): void {
    const end = Math.min(this.#array.length, this.#at + 1024);
    if (this.#at >= end) this.finish();
    while (this.#at < end) this.take(this.#array[this.#at++]!);
  }

  protected release(): void {}
}

class IteratorFlow<T> extends SourceFlow<T> {
  readonly #source: Iterable<T>;
  #iterator: Iterator<T> | undefined;
  #exhausted = false;

  constructor(source: Iterable<T>) {
    super();
    this.#source = source;
  }

  protected fill(): void {
    this.#iterator ??= this.#source[Symbol.iterator]();
    const result = this.#iterator.next();
    if (!result.done) return this.take(result.value);
    this.#exhausted = true;
    this.finish();
  }

  protected release(): void {
    if (!this.#exhausted) this.#iterator?.return?.();
  }
}

export class AsyncIteratorFlow<T> extends SourceFlow<T> {
  readonly #source: AsyncIterable<T> & { [LEND]?(): AsyncIterator<T> };
  readonly #upstream: Flow<unknown> | undefined;
  #iterator: AsyncIterator<T> | undefined;
  #state: "idle" | "pulling" | "exhausted" = "idle";

  /** `upstream` is what `source` reads from, and is cancelled even if `source` fails to do so. */
  constructor(source: AsyncIterable<T>, upstream?: Flow<unknown>) {
    super(upstream?.settled);
    this.#source = source;
    this.#upstream = upstream;
    // A Node stream that fails before it is read, or after, ends the process unless someone listens.
    const stream = source as Partial<Pick<NodeWritable, "on" | "destroy">>;
    if (stream.destroy) stream.on?.("error", ignore);
  }

  protected fill(): Promise<void> {
    if (!this.#iterator && isSpent(this.#source as NodeReadable)) throw spentError();
    this.#state = "pulling";
    if (this.isBorrowed) this.#iterator ??= this.#source[LEND]?.();
    this.#iterator ??= this.#source[Symbol.asyncIterator]();
    return Promise.resolve(this.#iterator.next()).then((result) => {
      this.#state = result.done ? "exhausted" : "idle";
      if (result.done) this.finish();
      else this.take(result.value);
    });
  }

  protected async release(reason: unknown): Promise<void> {
    const upstream = this.#upstream?.cancel(reason);
    upstream?.catch(ignore);
    // A Node stream closes through its iterator only between reads, and only once it was read.
    if (this.#state !== "exhausted") destroy(this.#source as NodeReadable);
    try {
      if (this.#state === "idle") await this.#iterator?.return?.();
      // A generator answers `return` only after a pending `next`, which may be never.
      if (this.#state === "pulling") Promise.resolve(this.#iterator?.return?.()).catch(ignore);
    } finally {
      await upstream;
    }
  }
}

interface NodeReadable {
  destroy?(): void;
  socket?: unknown;
  readonly method?: unknown;
  readonly httpVersion?: unknown;
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
  readonly readableObjectMode?: boolean;
}

/** Whether all the bytes of a Node stream have gone to another reader. It would seem an empty file. */
function isSpent(stream: NodeReadable): boolean | undefined {
  return stream.readableEnded && stream.readableDidRead && !stream.readableObjectMode;
}

function destroy(stream: NodeReadable): void {
  // A server's request would take its socket with it, and leave no way to answer. Node's own
  // `pipeline` parts the two first. A client's response has no method.
  if (stream.destroy && stream.method && `${stream.httpVersion}`.startsWith("1")) {
    stream.socket = null;
  }
  stream.destroy?.();
}

/** The Web Streams from which a flow has read bytes. A stream does not tell that by itself. */
const spentStreams = /* @__PURE__ */ new WeakSet<object>();

class ReaderFlow<T> extends SourceFlow<T> {
  readonly #stream: ReadableStream<T>;
  #reader: ReadableStreamDefaultReader<T> | undefined;
  /** A page is not drawn while a file's stream keeps answering at once. */
  readonly #breathe = "document" in globalThis ? breathing() : undefined;

  constructor(stream: ReadableStream<T>) {
    super();
    this.#stream = stream;
  }

  protected async fill(): Promise<void> {
    if (!this.#reader && spentStreams.has(this.#stream)) throw spentError();
    this.#reader ??= this.#stream.getReader();
    const result = await this.#reader.read();
    if (result.done) return this.finish();
    if (isBytes(result.value)) spentStreams.add(this.#stream);
    this.take(result.value);
    if (this.#breathe) await this.#breathe();
  }

  protected async release(reason: unknown): Promise<void> {
    // Cancelling a stream that has failed rejects with the error that was already passed on.
    const cancelled = (async () => await (this.#reader ?? this.#stream).cancel(reason))().catch(
      ignore,
    );
    this.#reader?.releaseLock();
    await cancelled;
  }
}

const LONGEST_CHUNK = 1 << 18;

/**
 * Checks a body, and settles what its sender says of it. One in memory may come as one chunk, so this
 * gives it in slices, and lets timers run between.
 */
class BodyFlow extends Flow<Uint8Array> {
  readonly #body: HttpBody;
  readonly #breathe = breathing();
  #chunks: Flow<Uint8Array> | undefined;
  #refusal: Error | undefined;
  #isChecked = false;
  #isDescribed = false;
  #rest = NO_BYTES;

  constructor(body: HttpBody) {
    super();
    this.#body = body;
    // The messages of Node, and the bodies of undici, are streams themselves.
    if (Symbol.asyncIterator in body) {
      this.#chunks = new AsyncIteratorFlow(body as AsyncIterable<Uint8Array>);
    }
  }

  protected fill(): Delay {
    if (!this.#isChecked) this.#check();
    const pause = this.#breathe();
    if (pause) return pause;
    const chunk = this.#rest.length > 0 ? this.#rest : this.#open().poll();
    if (chunk === WAIT) return this.#chunks;
    if (chunk === DONE) return this.finish();
    // A Node stream that has been given an encoding has text.
    if (!isBytes(chunk)) return this.emit(chunk);
    if (chunk.length === 0) return;
    if (!this.#isDescribed) this.settled.context = contextOfBody(this.#body, chunk);
    this.#isDescribed = true;
    this.emit(chunk.subarray(0, LONGEST_CHUNK));
    this.#rest = chunk.subarray(LONGEST_CHUNK);
  }

  #check(): void {
    this.#isChecked = true;
    checkStatus(this.#body);
    this.#refusal = refusalOf(this.#body);
    if (this.#refusal) throw this.#refusal;
  }

  #open(): Flow<Uint8Array> {
    return this.#chunks ??= toFlow(streamOf(this.#body) as Source<Uint8Array>);
  }

  protected async release(reason: unknown): Promise<void> {
    // A body that is another reader's is left as it is.
    if (!this.#refusal) await this.#open().cancel(reason);
  }
}
