import { createWriteStream } from "node:fs";
import { readlink, realpath, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { writeTo, type WriteToOptions } from "../../stream/adapters/write_to.ts";
import { asBytes } from "../../stream/codecs/text.ts";
import { lazyStage, sliced } from "../../stream/stages/drivers.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { applyStage } from "../../stream/stages/pipe.ts";
import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import { absolutePath, pathOf } from "./absolute_path.ts";
import { isTemporary, replaceFile } from "./replace_file.ts";

/** A path that stands for something that the process has open, such as `/dev/stdout`. */
const DESCRIPTOR = /^\/(?:dev|proc\/\d+(?:\/task\/\d+)?)\/fd\/(\d+)$/;
const MOST_LINKS = 40;

/**
 * Makes the last step of a `pipe`: it saves bytes, or text as UTF-8. The file is replaced only when
 * all is written, so it may also be the source, and an error leaves it as it was.
 *
 * The new file has the old one's owner, mode and links. A read-only file is refused, and a device or
 * a named pipe is appended to.
 *
 * @example
 * ```ts
 * import { pipe, writeCsv } from "@rowflow/csv";
 * import { saveTo } from "@rowflow/csv/file";
 *
 * await pipe([{ part: "bolt", qty: 4 }], writeCsv(), saveTo(await Deno.makeTempFile()));
 * ```
 */
export function saveTo(
  path: string | URL,
): (source: Source<Chunk> | ByteSource) => Promise<void> {
  const target = pathOf(path);
  return async (source) => {
    const bytes = applyStage(
      source as Source<Chunk>,
      sliced(lazyStage(asBytes("utf-8"))),
    );
    try {
      await save(bytes, target);
    } catch (error) {
      // A file that cannot be written shows that before anything has read the source.
      await bytes.cancel(error).catch(ignore);
      throw withoutTemporary(error, target);
    }
  };
}

async function save(bytes: Source<Uint8Array>, path: string): Promise<void> {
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
  await replaceFile(target, existing, bytes);
}

export const KEEP_OPEN: WriteToOptions = { preventClose: true, preventAbort: true };

/** The caller knows the file by the name that they gave. */
function withoutTemporary(error: unknown, path: string): unknown {
  const { code, syscall, path: temporary } = Object(error);
  if (!isTemporary(`${temporary}`)) return error;
  const own = new Error(`${code}: cannot ${syscall} '${path}'`, { cause: error });
  return Object.assign(own, { code, path });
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
