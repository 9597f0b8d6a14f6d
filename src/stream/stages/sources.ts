// Makes a flow of any source.
import { describe, hasTag, isBytes, NO_BYTES } from "../helpers/basics.ts";
import { breathing, type Delay, DONE, Flow, ignore, WAIT } from "./flow.ts";
import { type ByteSource, type Context, type NodeWritable, type Source, traceOf } from "./stage.ts";

// What the bodies of HTTP messages and Blobs have in common, whichever library made them.

/** For a response or a request whose body is no file. `status` is that of HTTP. */
export class RefusedBody extends Error {
  readonly status: number;

  constructor(message: string, status: number) {
    super(message);
    this.status = status;
  }
}

/** The members that are read of a Blob, of a message of the Fetch standard, and of one of Node's. */
export interface HttpBody {
  readonly size?: number;
  readonly type?: string;
  stream?(): ReadableStream<Uint8Array>;
  arrayBuffer?(): Promise<ArrayBuffer>;

  readonly headers?: { get(name: string): string | null } | Record<string, unknown>;
  readonly method?: string | null;
  readonly status?: number;
  readonly ok?: boolean;
  readonly bodyUsed?: boolean;
  /** A Node stream in node-fetch. Polyfills, and the requests of some browsers, have none. */
  readonly body?: unknown;

  readonly statusCode?: number | null;
  readonly readableFlowing?: boolean | null;
  readonly readableDidRead?: boolean;
}

/** An `ArrayBuffer` as bytes, and anything else as it is. */
export function toChunk<T>(value: T): Exclude<T, ArrayBuffer> | Uint8Array {
  return hasTag(value, "ArrayBuffer") ? new Uint8Array(value as ArrayBuffer) : value as never;
}

export function isBody(value: object): value is Exclude<ByteSource, ArrayBuffer> {
  const isNodeMessage = "httpVersion" in value && Symbol.asyncIterator in value;
  return isNodeMessage || "bodyUsed" in value || isBlob(value);
}

function isBlob(value: object): boolean {
  return "size" in value && "slice" in value;
}

/** An error page would be read as a table. */
function checkStatus({ ok, status, statusCode }: HttpBody): void {
  const hasFailed = ok === false || (statusCode ?? 0) >= 300;
  if (!hasFailed) return;
  const code = statusCode ?? status!;
  throw new RefusedBody(`the download failed with status ${code}`, code);
}

/** The error for a body that is another reader's: a form, or one that has been read. */
function refusalOf(body: HttpBody): Error | undefined {
  if (/^multipart\//i.test(headerOf(body, "content-type"))) return formError();
  // The chunks of a flowing Node stream have gone to its listeners, and will not come again.
  const hasFlowed = body.readableFlowing && body.readableDidRead;
  return body.bodyUsed || hasFlowed ? spentError() : undefined;
}

export function formError(): RefusedBody {
  const message = 'this is a form, not a file; pass (await request.formData()).get("file")';
  return new RefusedBody(message, 415);
}

/** curl sends a file under the type of a form's fields too, so it takes `name=Ann&age=31` to show them. */
function holdsFormFields(body: HttpBody, start: string): boolean {
  const hasType = /^application\/x-www-form-urlencoded/i.test(headerOf(body, "content-type"));
  return hasType && /^(?!sep=)[\w%+*.~[\]-]+=\S*$/.test(start);
}

function spentError(): TypeError {
  return new TypeError(
    "this body or stream has already been read; pass what was read from it, or clone it first",
  );
}

/** What the sender says of a body that starts with these bytes. */
function contextOfBody(body: HttpBody, bytes: Uint8Array): Context {
  const start = String.fromCharCode(...bytes.subarray(0, START_LENGTH));
  if (holdsFormFields(body, start)) throw formError();
  return { charset: charsetOf(body), packed: packingOf(body, start), isPartial: isPartial(body) };
}

const START_LENGTH = 128;

/** A server may answer a request for `bytes=0-` with all of the file, and call that a range. */
function isPartial(body: HttpBody): boolean {
  const [range, first, last, size] = /(\d+)-(\d+)\/(\d*)/.exec(headerOf(body, "content-range")) ??
    [];
  if (!range) return (body.statusCode ?? body.status) === 206;
  return first !== "0" || Number(last) + 1 !== Number(size);
}

/** One parameter of a media type. A quoted value may hold what looks like another. */
const PARAMETER = /;\s*([^;=]*)=(?:"((?:\\.|[^"\\])*)"?|([^;]*))/g;

export function charsetOf(body: HttpBody): string | undefined {
  const type = isBlob(body) ? body.type ?? "" : headerOf(body, "content-type");
  for (const [, name, quoted, bare] of type.matchAll(PARAMETER)) {
    if (name!.toLowerCase() === "charset") return quoted ?? bare;
  }
  return undefined;
}

/** The codings that have no signature, by which a reader could know them. */
const UNSIGNED_CODING = /\b(?:br|deflate|compress)\b/i;

/** The header of zlib, or a control character in what no byte-order mark shows to be UTF-16. */
// deno-lint-ignore no-control-regex
const LOOKS_PACKED = /^x[\x01^\x9c\xda]|^(?![\xfe\xff]{2}).*[\x02-\x08\x0e-\x19]/s;

/** A stage of the caller's may unpack the body, so only the one that reads it as text can refuse it. */
function packingOf(body: HttpBody, start: string): Context["packed"] {
  const coding = UNSIGNED_CODING.exec(headerOf(body, "content-encoding"))?.[0];
  // `fetch` leaves the header on a response that it has unpacked, and Deno's does not unpack `deflate`.
  const isUnpacked = body.ok !== undefined && !LOOKS_PACKED.test(start);
  return coding && !isUnpacked ? { coding, start: start.slice(0, 8) } : undefined;
}

/** What a body says of its size. A compressed response may turn out longer. */
export function sizeOfBody(body: HttpBody): number | undefined {
  return isBlob(body) ? body.size : Number(headerOf(body, "content-length")) || undefined;
}

function headerOf({ headers }: HttpBody, name: string): string {
  const value = typeof headers?.get === "function"
    ? headers.get(name)
    : (headers as Record<string, unknown> | undefined)?.[name];
  return `${value ?? ""}`;
}

/** The stream of a body that is not one itself. */
function streamOf(body: HttpBody): unknown {
  if (isBlob(body) && body.stream) return body.stream();
  if (body.body === null) return [];
  return body.body ?? wholeOf(body);
}

async function* wholeOf(body: HttpBody): AsyncGenerator<Uint8Array> {
  yield new Uint8Array(await (body.arrayBuffer?.() ?? withFileReader(body as Blob)));
}

/** For the `File` of jsdom, which only a `FileReader` can read. */
function withFileReader(blob: Blob): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}

/** Looking for a trace that is not there takes as long as a stage does, so it must end. */
const MOST_LOOKS = 1024;

/** A flow whose items come from outside its pipeline. The first may tell what was settled there. */
export abstract class SourceFlow<T> extends Flow<T> {
  #looksLeft = MOST_LOOKS;

  protected take(item: T): void {
    if (this.#looksLeft > 0) this.#learnFrom(item);
    this.emit(item);
  }

  #learnFrom(item: T): void {
    this.#looksLeft--;
    const context = traceOf(item)?.context;
    if (!context) return;
    this.state.context = context;
    this.#looksLeft = 0;
  }
}

/** A source may have this second way to iterate, in which each item lasts only until the next. */
export const LEND: unique symbol = /* @__PURE__ */ Symbol.for("rowflow.lend");

/** Any source as a flow. Nothing is read or locked until the flow is. */
export function toFlow<T>(given: Source<T> | ByteSource): Flow<T> {
  if (given instanceof Flow) return given;
  const flow = flowOf(toChunk(given));
  flow.given = given;
  flow.state.isRepeatable = isRepeatable(given);
  return flow;
}

/** Whether a source gives all its items each time that it is read: a value in memory, or a file on disk. */
export function isRepeatable(given: unknown): boolean {
  const source = Object(toChunk(given));
  if (typeof given === "string" || isBytes(source) || Array.isArray(source)) return true;
  return isBlob(source) || isFileOnDisk(source);
}

/** For what `openFile` gives. A pipe has the size 0. */
export function isFileOnDisk(source: unknown): source is { readonly size: number } {
  const { size, read } = Object(source);
  return read !== undefined && size > 0;
}

function flowOf<T>(source: Source<T> | ByteSource | Uint8Array): Flow<T> {
  if (typeof source === "string" || isBytes(source)) return new ArrayFlow([source as T]);
  if (Array.isArray(source)) return new ArrayFlow(source);
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) return new ReaderFlow(source);
    if (isBody(source)) return new BodyFlow(source as HttpBody) as unknown as Flow<T>;
    if (Symbol.asyncIterator in source) return new AsyncIteratorFlow(source);
    if (Symbol.iterator in source) return new IteratorFlow(source);
    const { readable } = source as { readable?: ReadableStream<T> };
    if (readable?.getReader) return new ReaderFlow(readable);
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
    this.state.context = traceOf(array)?.context;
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
    super(upstream?.state);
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
    if (!this.#isDescribed) this.state.context = contextOfBody(this.#body, chunk);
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

/** A flow that reads one source, and cancels it when it ends. */
export abstract class Relay<In, Out> extends Flow<Out> {
  declare protected upstream: Flow<In>;

  constructor(source: Source<In>) {
    const upstream = toFlow(source);
    super(upstream.state);
    this.upstream = upstream;
  }

  override get signals(): readonly AbortSignal[] {
    return this.upstream.signals;
  }

  protected release(reason: unknown): Promise<void> {
    return this.upstream.cancel(reason);
  }
}
