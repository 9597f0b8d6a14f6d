import { createReadStream, statSync } from "node:fs";
import type { RangeSource } from "../../mod.ts";

/** Node's `end` is the last byte, rather than the one after it. */
export function readStretch(
  path: string,
  start: number,
  end: number,
): AsyncIterable<Uint8Array> | [] {
  return start < end ? createReadStream(path, { start, end: end - 1, highWaterMark: 1 << 20 }) : [];
}

export function diskFile(path: string): RangeSource {
  return { size: statSync(path).size, read: (start, end) => readStretch(path, start, end) };
}
