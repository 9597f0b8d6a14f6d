import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import process from "node:process";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { pipe, progress } from "../../../mod.ts";
import { clearBar, progressBar } from "./_terminal.ts";

/** The bytes of a file or of standard input, unpacked if they are gzipped. */
export async function* open(file: string): AsyncGenerator<Uint8Array> {
  const info = file === "-" ? undefined : await stat(file);
  if (info?.isDirectory()) throw new Error("this is a folder");
  const source: AsyncIterable<Uint8Array> = info ? createReadStream(file) : process.stdin;
  const total = info?.isFile() ? info.size : undefined;
  const chunks = pipe(source, progress(progressBar(), { total }))[Symbol.asyncIterator]();
  try {
    const head: Uint8Array[] = [];
    const start: number[] = [];
    for (let next; start.length < 2 && !(next = await chunks.next()).done;) {
      head.push(next.value);
      start.push(...next.value.subarray(0, 2));
    }
    const all = replay(head, chunks);
    const isGzip = start[0] === 0x1f && start[1] === 0x8b;
    // Unlike `DecompressionStream`, this also reads archives that were appended to each other.
    yield* isGzip ? pipeline(Readable.from(all), createGunzip(), () => {}) : all;
  } finally {
    clearBar();
    await chunks.return?.();
  }
}

export async function* replay<T>(head: T[], rest: AsyncIterator<T>): AsyncGenerator<T> {
  yield* head;
  yield* { [Symbol.asyncIterator]: () => rest };
}
