import { isBytes, NO_BYTES } from "../helpers/bytes.ts";
import { describe } from "../helpers/inspect.ts";
import { breathing, isBody, refuseForm, streamOf, toChunk } from "./bodies.ts";
import { Flow, ignore } from "./flow.ts";
import type { ByteSource, NodeWritable, Source } from "./stage.ts";

/** A source may have this second way to iterate, in which each item lasts only until the next. */
export const LEND: unique symbol = /* @__PURE__ */ Symbol.for("rowflow.lend");

/** Any source as a flow. Nothing is read or locked until the flow is. */
export function toFlow<T>(given: Source<T> | ByteSource): Flow<T> {
  if (given instanceof Flow) return given;
  const source = toChunk(given);
  if (typeof source === "string" || isBytes(source)) return new ArrayFlow([source as T]);
  if (Array.isArray(source)) return new ArrayFlow(source);
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) return new ReaderFlow(() => source);
    if (isBody(source)) return new BodyFlow(() => streamOf(source)) as unknown as Flow<T>;
    if (Symbol.asyncIterator in source) return new AsyncIteratorFlow(source);
    if (Symbol.iterator in source) return new IteratorFlow(source);
  }
  throw new TypeError(
    `expected text, bytes, an iterable, a stream, a Blob or a Response, not ${describe(source)}`,
  );
}

class ArrayFlow<T> extends Flow<T> {
  readonly #array: readonly T[];
  #at = 0;

  constructor(array: readonly T[]) {
    super();
    this.#array = array;
  }

  protected fill(): void {
    const end = Math.min(this.#array.length, this.#at + 1024);
    if (this.#at >= end) this.finish();
    while (this.#at < end) this.emit(this.#array[this.#at++]!);
  }

  protected release(): void {}
}

class IteratorFlow<T> extends Flow<T> {
  readonly #source: Iterable<T>;
  #iterator: Iterator<T> | undefined;
  #exhausted = false;

  constructor(source: Iterable<T>) {
    super();
    this.#source = source;
  }

  protected fill(): void {
    const result = (this.#iterator ??= this.#source[Symbol.iterator]()).next();
    if (!result.done) return this.emit(result.value);
    this.#exhausted = true;
    this.finish();
  }

  protected release(): void {
    if (!this.#exhausted) this.#iterator?.return?.();
  }
}

export class AsyncIteratorFlow<T> extends Flow<T> {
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
    if (!this.#iterator && (this.#source as NodeReadable).method) {
      refuseForm((this.#source as NodeReadable).headers?.["content-type"]);
    }
    this.#state = "pulling";
    this.#iterator ??= this.isBorrowed && this.#source[LEND]?.() ||
      this.#source[Symbol.asyncIterator]();
    return Promise.resolve(this.#iterator.next()).then((result) => {
      this.#state = result.done ? "exhausted" : "idle";
      if (result.done) this.finish();
      else this.emit(result.value);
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
  readonly headers?: Record<string, unknown>;
  readonly httpVersion?: unknown;
}

function destroy(stream: NodeReadable): void {
  // A server's request would take its socket with it, and leave no way to answer. Node's own
  // `pipeline` parts the two first. A client's response has no method.
  if (stream.destroy && stream.method && `${stream.httpVersion}`.startsWith("1")) {
    stream.socket = null;
  }
  stream.destroy?.();
}

class ReaderFlow<T> extends Flow<T> {
  readonly #open: () => ReadableStream<T>;
  #reader: ReadableStreamDefaultReader<T> | undefined;
  /** A page is not drawn while a file's stream keeps answering at once. */
  readonly #breathe = "document" in globalThis ? breathing() : undefined;

  constructor(open: () => ReadableStream<T>) {
    super();
    this.#open = open;
  }

  protected async fill(): Promise<void> {
    const result = await (this.#reader ??= this.#open().getReader()).read();
    if (result.done) this.finish();
    else this.take(result.value);
    if (this.#breathe) await this.#breathe();
  }

  protected take(item: T): void {
    this.emit(item);
  }

  protected async release(reason: unknown): Promise<void> {
    // Cancelling a stream that has failed rejects with the error that was already passed on.
    const cancelled = (async () => await (this.#reader ?? this.#open()).cancel(reason))().catch(
      ignore,
    );
    this.#reader?.releaseLock();
    await cancelled;
  }
}

/** A body in memory may come as one chunk. This gives it in slices, and lets timers run between. */
class BodyFlow extends ReaderFlow<Uint8Array> {
  readonly #breathe = breathing();
  #rest = NO_BYTES;

  protected override async fill(): Promise<void> {
    await this.#breathe();
    if (this.#rest.length > 0) this.take(this.#rest);
    else await super.fill();
  }

  protected override take(bytes: Uint8Array): void {
    this.emit(bytes.subarray(0, LONGEST_CHUNK));
    this.#rest = bytes.subarray(LONGEST_CHUNK);
  }
}

const LONGEST_CHUNK = 1 << 18;
