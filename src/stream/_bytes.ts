export const NO_BYTES: Uint8Array = new Uint8Array(0);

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
