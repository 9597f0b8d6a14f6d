import { open } from "node:fs/promises";
import { ignore } from "../../stream/stages/flow.ts";
import { LEND } from "../../stream/stages/sources.ts";
import type { DiskFile } from "./_disk_file.ts";
import { checkUnchanged } from "./_stamp.ts";

/** Long enough that handing a read to another thread costs next to nothing. */
const LENT_LENGTH = 1 << 20;
/** A chunk that may be kept is shorter, as each needs new memory. */
const OWN_LENGTH = 1 << 18;

/** Which bytes to read, and how. */
interface ChunkRequest {
  readonly start?: number;
  readonly end?: number;
  /** Whether a chunk's memory may be used again once the next is asked for. */
  readonly isLent?: boolean;
}

/** Reads each chunk while the one before it is in use. */
async function* chunksOf(
  file: DiskFile,
  { start = 0, end = Infinity, isLent = false }: ChunkRequest = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
  const expected = Math.min(end, file.size);
  const buffers: Uint8Array<ArrayBuffer>[] = [];
  const handle = await open(file.path);
  let next: Promise<Uint8Array<ArrayBuffer>> | undefined;

  async function read(at: number, turn: number): Promise<Uint8Array<ArrayBuffer>> {
    // Past the size that it had, a file may have grown, and a pipe has anything.
    const left = at < expected ? expected - at : Math.min(end - at, 1 << 16);
    const length = Math.min(left, isLent ? LENT_LENGTH : OWN_LENGTH);
    const bytes = buffers[turn % 2] ?? new Uint8Array(length);
    if (isLent) buffers[turn % 2] = bytes;
    const most = Math.min(length, bytes.length);
    const { bytesRead } = await handle.read(bytes, 0, most, file.isRegular ? at : null);
    // The end of a file is not worth an error if all that it had has been read.
    if (bytesRead > 0 || at < expected) checkUnchanged(file, handle.fd);
    return isLent || bytesRead === length
      ? bytes.subarray(0, bytesRead)
      : bytes.slice(0, bytesRead);
  }

  try {
    checkUnchanged(file, handle.fd, true);
    for (let at = start, turn = 0; at < end; turn++) {
      const chunk = await (next ?? read(at, turn));
      if (chunk.length === 0) return;
      at += chunk.length;
      // A read from a pipe may never end, and could not be taken back.
      next = file.isRegular && at < end ? read(at, turn + 1) : undefined;
      next?.catch(ignore);
      yield chunk;
    }
  } finally {
    await next?.catch(ignore);
    await handle.close();
  }
}

/** The chunks as a source. A built-in stage borrows them, and anything else gets them to keep. */
export function sourceOf(
  file: DiskFile,
  range: ChunkRequest = {},
): AsyncIterable<Uint8Array<ArrayBuffer>> {
  const source = {
    [Symbol.asyncIterator]: () => chunksOf(file, range),
    [LEND]: () => chunksOf(file, { ...range, isLent: true }),
  };
  return source;
}
