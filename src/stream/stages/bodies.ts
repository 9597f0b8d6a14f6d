import { hasTag } from "../helpers/inspect.ts";
import { ignore } from "./flow.ts";
import type { ByteSource } from "./stage.ts";

/** The most milliseconds for which reading keeps a page from being drawn. */
const LONGEST_TURN = 30;

/** For a response or a request whose body is no file. `status` is that of HTTP. */
export class RefusedBody extends Error {
  readonly status: number;

  constructor(message: string, status: number) {
    super(message);
    this.status = status;
  }
}

/** An `ArrayBuffer` as bytes, and anything else as it is. */
export function toChunk<T>(value: T): Exclude<T, ArrayBuffer> | Uint8Array {
  return hasTag(value, "ArrayBuffer") ? new Uint8Array(value as ArrayBuffer) : value as never;
}

export function isBody(value: object): value is Exclude<ByteSource, ArrayBuffer> {
  return "bodyUsed" in value || "size" in value && "slice" in value;
}

/** Throws for a failed download and for a form, which would both be read as a table. */
export function streamOf(body: ByteSource): ReadableStream<Uint8Array> {
  if ("size" in body) return (body as Blob).stream?.() ?? readerStream(body as Blob);
  const { ok, status, headers, body: stream } = body as Response;
  if (ok === false) {
    stream?.cancel().catch(ignore);
    throw new RefusedBody(`the download failed with status ${status}`, status);
  }
  refuseForm(headers.get("content-type"));
  return stream ?? streamOf(new Blob([]));
}

export function refuseForm(contentType: unknown): void {
  if (!/^multipart\//i.test(`${contentType}`)) return;
  const message = 'this is a form, not a file; pass (await request.formData()).get("file")';
  throw new RefusedBody(message, 415);
}

/** What a driver that cannot wait leaves among the settled of its pipeline. */
export interface Haste {
  isSynchronous?: boolean;
}

/** Makes a function that now and then gives a promise, during which timers run and a page is drawn. */
export function breathing(haste: Haste = {}): () => Promise<void> | undefined {
  let since = Date.now();
  return () => {
    if (Date.now() - since < LONGEST_TURN || haste.isSynchronous) return undefined;
    return new Promise((resolve) => setTimeout(resolve)).then(() => void (since = Date.now()));
  };
}

/** For the `File` of jsdom, which only a `FileReader` can read. */
function readerStream(blob: Blob): ReadableStream<Uint8Array> {
  const reader = new FileReader();
  reader.readAsArrayBuffer(blob);
  return new ReadableStream({
    start(controller) {
      reader.onload = () => {
        controller.enqueue(new Uint8Array(reader.result as ArrayBuffer));
        controller.close();
      };
    },
  });
}
