// What the bodies of HTTP messages and Blobs have in common, whichever library made them.

import { hasTag } from "../helpers/inspect.ts";
import type { ByteSource } from "./stage.ts";
import type { Context } from "./trace.ts";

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
export function checkStatus({ ok, status, statusCode }: HttpBody): void {
  const hasFailed = ok === false || (statusCode ?? 0) >= 300;
  if (!hasFailed) return;
  const code = statusCode ?? status!;
  throw new RefusedBody(`the download failed with status ${code}`, code);
}

/** The error for a body that is another reader's: a form, or one that has been read. */
export function refusalOf(body: HttpBody): Error | undefined {
  if (/^multipart\//i.test(headerOf(body, "content-type"))) {
    const message = 'this is a form, not a file; pass (await request.formData()).get("file")';
    return new RefusedBody(message, 415);
  }
  // The chunks of a flowing Node stream have gone to its listeners, and will not come again.
  const hasFlowed = body.readableFlowing && body.readableDidRead;
  return body.bodyUsed || hasFlowed ? spentError() : undefined;
}

export function spentError(): TypeError {
  return new TypeError(
    "this body or stream has already been read; pass what was read from it, or clone it first",
  );
}

/** What the sender says of a body that starts with these bytes. */
export function contextOfBody(body: HttpBody, start: Uint8Array): Context {
  return { charset: charsetOf(body), packed: packingOf(body, start) };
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

/** A stage of the caller's may unpack the body, so only the one that reads it as text can refuse it. */
function packingOf(body: HttpBody, bytes: Uint8Array): Context["packed"] {
  const coding = UNSIGNED_CODING.exec(headerOf(body, "content-encoding"))?.[0];
  // `fetch` unpacks a response, and leaves the header on it.
  const isFetched = body.ok !== undefined;
  if (!coding || isFetched) return undefined;
  return { coding, start: String.fromCharCode(...bytes.subarray(0, 8)) };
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
export function streamOf(body: HttpBody): unknown {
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
