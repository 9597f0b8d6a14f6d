import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, rmSync, type Stats, writeFileSync } from "node:fs";
import { chmod, chown, type FileHandle, open, rename, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import process from "node:process";
import { NO_BYTES, withRoom } from "../../stream/helpers/basics.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { drain } from "../../stream/stages/pipe.ts";
import type { Source } from "../../stream/stages/stage.ts";

const ANYONE_MAY_WRITE = 0o222;

/** The temporary files that are being written. */
const unfinished = new Set<string>();

/** For a process that is about to end. */
export function discardUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

/** `Deno.exit` tells only the listeners of `unload`, which Node lacks. */
function watchExit(turn: "on" | "off"): void {
  process[turn]("exit", discardUnfinished);
  const listen = turn === "on" ? globalThis.addEventListener : globalThis.removeEventListener;
  listen?.call(globalThis, "unload", discardUnfinished);
}

export function isTemporary(path: string): boolean {
  return /\.rowflow-\w+\.part$/.test(path);
}

/** Writes beside the file and renames, so that it appears complete or not at all. */
export async function replaceFile(
  path: string,
  existing: Stats | undefined,
  bytes: Source<Uint8Array>,
): Promise<void> {
  if (existing) checkWritable(path, existing);
  // A name made from the file's own could be too long.
  const temporary = join(dirname(path), `.rowflow-${randomUUID().slice(0, 8)}.part`);
  if (unfinished.size === 0) watchExit("on");
  unfinished.add(temporary);

  try {
    const file = await open(temporary, "wx", existing ? 0o600 : 0o666);
    await writeAll(file, bytes).finally(() => file.close());

    if (!existing || await passesFor(temporary, existing)) await rename(temporary, path);
    else overwrite(path, temporary);
  } finally {
    unfinished.delete(temporary);
    if (unfinished.size === 0) watchExit("off");
    rmSync(temporary, { force: true });
  }
}

const PIECE_LENGTH = 1 << 20;

/** Fills one buffer while the other is written. A write for each chunk would take twice as long. */
async function writeAll(file: FileHandle, source: Source<Uint8Array>): Promise<void> {
  const buffers = [NO_BYTES, NO_BYTES];
  let length = 0;
  let written = Promise.resolve();
  async function write(): Promise<void> {
    await written;
    written = file.writeFile(buffers[0]!.subarray(0, length));
    written.catch(ignore);
    buffers.reverse();
    length = 0;
  }

  try {
    await drain(source, (chunk) => {
      buffers[0] = withRoom(buffers[0]!, length + chunk.length);
      buffers[0].set(chunk, length);
      length += chunk.length;
      return length >= PIECE_LENGTH ? write() : undefined;
    });
    await write();
  } finally {
    await written;
  }
}

/** A rename needs no right to the file itself, and the superuser needs none at all. */
function checkWritable(path: string, { mode }: Stats): void {
  if ((mode & ANYONE_MAY_WRITE) === 0) {
    throw Object.assign(new Error(`EACCES: the file is read-only, '${path}'`), { path });
  }
  closeSync(openSync(path, "r+"));
}

/** Gives a new file the owner and mode of an old one, and says whether it can take its place. */
async function passesFor(path: string, { uid, gid, mode, nlink }: Stats): Promise<boolean> {
  if (nlink > 1) return false;
  const own = await stat(path);
  const hasSameOwner = own.uid === uid && own.gid === gid;
  const isOwned = hasSameOwner || await chown(path, uid, gid).then(() => true, () => false);
  if (isOwned) await chmod(path, mode);
  return isOwned;
}

/** Keeps the file itself, with its owner and its other names. No signal is heard meanwhile. */
function overwrite(path: string, source: string): void {
  const [from, to] = [openSync(source, "r"), openSync(path, "w")];
  const buffer = new Uint8Array(1 << 20);
  for (let length = readSync(from, buffer); length > 0; length = readSync(from, buffer)) {
    writeFileSync(to, buffer.subarray(0, length));
  }
  closeSync(from);
  closeSync(to);
}
