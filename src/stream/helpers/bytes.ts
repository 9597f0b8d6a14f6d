export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** Joins byte chunks into a new array. */
export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** The same bytes in an ordinary buffer. Browsers refuse to decode shared and resizable ones. */
export function plainBytes(bytes: Uint8Array): Uint8Array {
  const buffer = bytes.buffer as ArrayBufferLike & { resizable?: boolean };
  const isPlain = buffer[Symbol.toStringTag] === "ArrayBuffer" && !buffer.resizable;
  return isPlain ? bytes : new Uint8Array(bytes);
}

/** Also true for bytes from another realm, such as a test runner's sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

/** An item that is safe to keep: a source may reuse a chunk's buffer once it is asked for more. */
export function keep<T>(item: T): T {
  return isBytes(item) ? Uint8Array.prototype.slice.call(item) as T : item;
}
