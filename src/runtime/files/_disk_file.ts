import { closeSync, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** A file as it was when it was first seen. It is plain data, so a thread can be told of it. */
export interface DiskFile {
  readonly path: string;
  readonly size: number;
  /** A pipe or a device is not. It has no size, and can be read only once and in order. */
  readonly isRegular: boolean;
  /** Another file that is moved to the same path has another. */
  readonly identity: number;
}

export async function findFile(name: string | URL): Promise<DiskFile> {
  const path = typeof name === "string" ? resolve(name) : fileURLToPath(name);
  const stats = await stat(path);
  if (stats.isDirectory()) {
    throw Object.assign(new Error(`${path} is a folder, not a file`), { code: "EISDIR" });
  }
  const isRegular = stats.isFile();
  return { path, size: isRegular ? stats.size : 0, isRegular, identity: stats.ino };
}

export function checkSame(file: DiskFile, now: Stats): void {
  if (file.isRegular && now.ino !== file.identity) {
    throw new Error(`${file.path} was replaced by another file while it was being read`);
  }
}

export function shrunkError({ path, size }: DiskFile, end: number): Error {
  return new Error(
    `${path} had ${size} bytes when it was opened, but now ends before byte ${end + 1}`,
  );
}

/** Fills `bytes` from `start` on. No file stays open, so a thread can be ended at any time. */
export function readInto(file: DiskFile, bytes: Uint8Array, start: number): Uint8Array {
  const descriptor = openSync(file.path, "r");
  try {
    checkSame(file, fstatSync(descriptor));
    for (let at = 0, count; at < bytes.length; at += count) {
      count = readSync(descriptor, bytes, at, bytes.length - at, start + at);
      if (count === 0) throw shrunkError(file, start + at);
    }
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}
