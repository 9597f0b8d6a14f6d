import { createWriteStream } from "node:fs";
import { readlink, realpath, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { type Chunk, fromTransformStream, type Source, writeTo } from "../../../mod.ts";
import { absolutePath } from "../files/absolute_path.ts";
import { replaceFile } from "./_replace_file.ts";
import { visible } from "./_terminal.ts";

const KEEP_OPEN = { preventClose: true, preventAbort: true };
/** A path that stands for something that the process has open, such as `/dev/stdout`. */
const DESCRIPTOR = /^\/(?:dev|proc\/\d+(?:\/task\/\d+)?)\/fd\/(\d+)$/;
const MOST_LINKS = 40;

export function print(output: Source<Chunk>): Promise<void> {
  return writeTo<Chunk>(process.stdout, KEEP_OPEN)(output);
}

export function printJson(value: unknown): Promise<void> {
  return print(JSON.stringify(value, null, 2).split("\n").map((line) => `${visible(line)}\n`));
}

export async function save(plain: Source<Uint8Array<ArrayBuffer>>, path: string): Promise<void> {
  const gzip = fromTransformStream(() => new CompressionStream("gzip"));
  const bytes = /\.gz$/i.test(path) ? gzip(plain) : plain;
  const target = await followLinks(path);
  const descriptor = DESCRIPTOR.exec(target)?.[1];
  if (descriptor === "1") return writeTo(process.stdout, KEEP_OPEN)(bytes);
  if (descriptor === "2") return writeTo(process.stderr, KEEP_OPEN)(bytes);
  const existing = await stat(target).catch((error) =>
    error.code === "ENOENT" ? undefined : Promise.reject(error)
  );
  // A device or a named pipe cannot be replaced, and what the shell has opened must not be.
  if (descriptor || existing?.isFile() === false) {
    return writeTo(createWriteStream(path, { flags: "a" }))(bytes);
  }
  try {
    await replaceFile(target, existing, bytes);
  } catch (error) {
    const { code, syscall, path: temporary } = Object(error);
    if (!`${temporary}`.endsWith(".part")) throw error;
    // The user knows the file by the name that they gave.
    const own = new Error(`${code}: cannot ${syscall} '${path}'`, { cause: error });
    throw Object.assign(own, { code, path });
  }
}

/** Where a path leads. Unlike `realpath`, it follows a link to a file that is not there yet. */
async function followLinks(path: string): Promise<string> {
  for (let links = 0; links < MOST_LINKS && !path.endsWith("/"); links++) {
    const folder = await realpath(dirname(path)).catch(() => dirname(path));
    path = join(folder, basename(path));
    const next = DESCRIPTOR.test(path) ? undefined : await readlink(path).catch(() => undefined);
    if (next === undefined) break;
    path = absolutePath(next, folder);
  }
  return path;
}
