import { closeSync, openSync } from "node:fs";
import { stat } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import type { RangeSource } from "../../read/splits/range_source.ts";
import { NO_BYTES } from "../../stream/helpers/bytes.ts";
import { withRoom } from "../../stream/helpers/room.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { absolutePath } from "./absolute_path.ts";
import { checkUnchanged, readInto, shrunkError, type Stamp, stampOf } from "./_stamp.ts";

/** A file as it was when it was first seen. It is plain data, so a thread can be told of it. */
export interface DiskFile {
  readonly path: string;
  readonly size: number;
  /** A pipe or a device is not. It has no size, and can be read only once and in order. */
  readonly isRegular: boolean;
  /** A pipe has none, and nor has a file that the system makes up each time that it is read. */
  readonly stamp?: Stamp;
}

export async function findFile(name: string | URL): Promise<DiskFile> {
  const path = typeof name === "string" ? absolutePath(name) : fileURLToPath(name);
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
export function rangesIn(file: DiskFile): RangeSource {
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
