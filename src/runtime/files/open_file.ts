import { open } from "node:fs/promises";
import { checkCount } from "../../stream/helpers/basics.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { LEND } from "../../stream/stages/sources.ts";
import { checkUnchanged, type DiskFile, findFile, growing } from "./_disk_file.ts";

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
    // A file that is appended to itself would never end.
    if (at >= expected && growing.includes(file.stamp?.inode ?? -1)) return new Uint8Array(0);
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

/** A file on disk: a source of bytes for any stage, and a `RangeSource` for `planSplits`. */
export interface FileSource extends AsyncIterable<Uint8Array<ArrayBuffer>> {
  /** Its length in bytes when it was opened. A pipe has 0. */
  readonly size: number;
  /** Gives the bytes from `start` up to, but not including, `end`. */
  read(start: number, end: number): AsyncIterable<Uint8Array<ArrayBuffer>>;
}

/**
 * Gives a file as the fastest source that the runtime has. It reads ahead while a stage works.
 *
 * There is nothing to close: the file is open only while it is being read, however that ends.
 * Reading throws if the file has been cut short or rewritten, or if another has taken its place.
 *
 * @example
 * ```ts
 * import { pipe, readCsv } from "@rowflow/csv";
 * import { openFile } from "@rowflow/csv/file";
 *
 * const file = await openFile("examples/orders.csv");
 * for await (const order of pipe(file, readCsv({ header: true }))) console.log(order);
 * ```
 */
export async function openFile(path: string | URL): Promise<FileSource> {
  const file = await findFile(path);
  const read = (start: number, end: number) => {
    checkCount("start", start, 0);
    checkCount("end", end, start);
    if (!file.isRegular) {
      throw new TypeError(`${file.path} is a pipe, of which no range can be read`);
    }
    return sourceOf(file, { start, end });
  };
  return { size: file.size, read, ...sourceOf(file) };
}
