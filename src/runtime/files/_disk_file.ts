// Reads a file on disk, and tells whether it is still the one that was opened. It may have grown, as
// a log does.
import { fstatSync, readSync, type Stats } from "node:fs";
import { closeSync, openSync } from "node:fs";
import { stat } from "node:fs/promises";
import { textOfUnits } from "../../stream/encodings/legacy_decoders.ts";
import { NO_BYTES, withRoom } from "../../stream/helpers/basics.ts";
import { ignore } from "../../stream/stages/flow.ts";
import type { KeptFile } from "../../read/appending/options.ts";
import { absolutePath, pathOf } from "./absolute_path.ts";

/** What a file was like. It is plain data. */
export interface Stamp {
  /** A file that is moved to the same path has another. One that is made anew may get the same. */
  readonly inode: number;
  readonly born: number | undefined;
  readonly modified: number;
  /** Its first and last bytes. */
  readonly ends: string;
}

interface Stamped {
  readonly size: number;
  readonly stamp?: Stamp;
}

const END_LENGTH = 1024;

/** Files under `/sys` state the size of a page, whatever they hold. They get their own, and no stamp. */
function stampOf(descriptor: number): Stamped {
  const stats = fstatSync(descriptor);
  const { size } = stats;
  const ends = endsOf(descriptor, size);
  const isOverstated = ends.length < 2 * Math.min(size, END_LENGTH);
  if (isOverstated) return { size: bytesAt(descriptor, 0, Math.min(size, 1 << 16)).length };
  return { size, stamp: { inode: stats.ino, born: birthOf(stats), modified: stats.mtimeMs, ends } };
}

/**
 * Throws if what was read of a file may not go with what is read now. Times are too coarse to show a
 * change right after the last, so a reading that `isStarting` compares bytes in any case.
 */
export function checkUnchanged(
  { path, size, stamp }: Stamped & { readonly path: string },
  descriptor: number,
  isStarting = false,
): void {
  if (!stamp) return;
  const now = fstatSync(descriptor);
  const born = birthOf(now);
  const isReborn = born && stamp.born && born !== stamp.born;
  const isAnother = now.ino !== stamp.inode || isReborn;
  if (isAnother) throw new Error(`${path} was replaced by another file while it was being read`);
  if (now.size < size) throw shrunkError(path, size, now.size);
  // Files under `/proc` state the size 0, and a new time at each look.
  const isModified = now.mtimeMs !== stamp.modified && size > 0;
  if (!isModified && !isStarting) return;
  const hasSameEnds = endsOf(descriptor, size) === stamp.ends;
  // A write that appends sets the time before the size, hence the second look.
  const isChangedInPlace = isModified && fstatSync(descriptor).size === size;
  const isRewritten = !hasSameEnds || isChangedInPlace;
  if (isRewritten) throw new Error(`${path} was rewritten or replaced while it was being read`);
}

function shrunkError(path: string, size: number, end: number): Error {
  return new Error(
    `${path} had ${size} bytes when it was opened, but now ends before byte ${end + 1}`,
  );
}

/** Where a system keeps no time of birth, a runtime gives 0 or that of the last change. */
function birthOf({ birthtimeMs, ctimeMs }: Stats): number | undefined {
  return birthtimeMs > 0 && birthtimeMs !== ctimeMs ? birthtimeMs : undefined;
}

function endsOf(descriptor: number, size: number): string {
  const length = Math.min(size, END_LENGTH);
  return bytesAt(descriptor, 0, length) + bytesAt(descriptor, size - length, length);
}

/** One character for each byte. */
function bytesAt(descriptor: number, position: number, length: number): string {
  const bytes = new Uint8Array(length);
  return textOfUnits(bytes.subarray(0, readInto(bytes, descriptor, position)));
}

/** Fills a buffer, and gives the count of bytes. That is less only where the file ends. */
function readInto(bytes: Uint8Array, descriptor: number, position: number): number {
  let filled = 0;
  while (filled < bytes.length) {
    const count = readSync(descriptor, bytes, filled, bytes.length - filled, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

/** A file as it was when it was first seen. It is plain data, so a thread can be told of it. */
export interface DiskFile {
  readonly path: string;
  readonly size: number;
  /** A pipe or a device is not. It has no size, and can be read only once and in order. */
  readonly isRegular: boolean;
  /** A pipe has none, and nor has a file that the system makes up each time that it is read. */
  readonly stamp?: Stamp;
}

/** The inodes of the files that this process is appending to. */
export const growing: number[] = [];

export async function findFile(name: string | URL): Promise<DiskFile> {
  const path = absolutePath(pathOf(name));
  const stats = await stat(path);
  if (stats.isDirectory()) {
    throw Object.assign(new Error(`${path} is a folder, not a file`), { code: "EISDIR" });
  }
  if (!stats.isFile()) return { path, size: 0, isRegular: false };
  const descriptor = openSync(path, "r");
  try {
    return { path, isRegular: true, ...stampOf(descriptor) };
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Gives a range to `use` in pieces, each of which takes the place of the last in `buffer`. If the file
 * has changed meanwhile, that is the error, whatever `use` has thrown. No file stays open between
 * parts, so a thread can be ended at any time.
 */
export function readPieces(
  file: DiskFile,
  { start, end }: { start: number; end: number },
  buffer: Uint8Array,
  use: (piece: Uint8Array) => void,
): void {
  const descriptor = openSync(file.path, "r");
  try {
    while (start < end) {
      const piece = buffer.subarray(0, end - start);
      const count = readInto(piece, descriptor, start);
      start += count;
      if (count < piece.length) throw shrunkError(file.path, file.size, start);
      use(piece);
    }
  } finally {
    checkAndClose(file, descriptor);
  }
}

function checkAndClose(file: DiskFile, descriptor: number): void {
  try {
    checkUnchanged(file, descriptor, true);
  } finally {
    closeSync(descriptor);
  }
}

/** Placing a cut takes a few short reads in a row, which one of this length serves. */
const LEAST_READ = 1 << 16;

/** The file for a planner. What a read gives lasts only until the next. */
export function rangesIn(file: DiskFile): Pick<KeptFile, "size" | "read"> {
  let buffer = NO_BYTES;
  let from = 0;
  let to = 0;
  return {
    size: file.size,
    read(start, end) {
      if (start < from || end > to) {
        from = start;
        to = Math.min(file.size, Math.max(end, start + LEAST_READ));
        buffer = withRoom(buffer, to - from);
        readPieces(file, { start: from, end: to }, buffer, ignore);
      }
      return buffer.subarray(start - from, end - from);
    },
  };
}
