import { splitError } from "../../core/issues/create_issue.ts";
import { isBytes } from "../../stream/helpers/bytes.ts";
import { describe } from "../../stream/helpers/inspect.ts";
import { drain } from "../../stream/stages/apply.ts";
import { isBody } from "../../stream/stages/bodies.ts";
import type { Source } from "../../stream/stages/stage.ts";

/** A file of which any stretch can be read: one on disk, a `Blob`, or a URL that answers ranges. */
export interface RangeSource {
  /** Its length in bytes. */
  readonly size: number;
  /** Gives the bytes from `start` up to, but not including, `end`. */
  read(
    start: number,
    end: number,
  ): Uint8Array | Source<Uint8Array> | PromiseLike<Uint8Array | Source<Uint8Array>>;
}

/** Just the bytes that were asked for, or an error. */
export async function readRange(
  file: RangeSource,
  start: number,
  end: number,
): Promise<Uint8Array> {
  const bytes = new Uint8Array(end - start);
  const wrongLength = (found: string) =>
    splitError(`read(${start}, ${end}) should give ${bytes.length} bytes, but gave ${found}`);
  let length = 0;
  await drain(await file.read(start, end) as Source<Uint8Array>, (chunk) => {
    if (!isBytes(chunk)) throw new TypeError(`read must give bytes, not ${describe(chunk)}`);
    if (length + chunk.length > bytes.length) throw wrongLength("more; it may ignore the range");
    bytes.set(chunk, length);
    length += chunk.length;
  });
  if (length < bytes.length) throw wrongLength(`${length}; the file may have become shorter`);
  return bytes;
}

export function rangesOf(file: RangeSource | Blob): RangeSource {
  if (!isBody(Object(file)) || "read" in file) return file as RangeSource;
  return { size: file.size, read: (start, end) => file.slice(start, end).stream() };
}
