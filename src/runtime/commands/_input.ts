import process from "node:process";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { pipe, progress } from "../../../mod.ts";
import { openFile } from "../files/open_file.ts";
import { clearBar, progressBar } from "./_terminal.ts";

/** The bytes of a file or of standard input, unpacked if they are gzipped. */
export async function* open(file: string): AsyncGenerator<Uint8Array> {
  const opened = file === "-" ? undefined : await openFile(file);
  const source: AsyncIterable<Uint8Array> = opened ?? process.stdin;
  const total = opened?.size || undefined;
  const chunks = pipe(source, progress(progressBar(), { total }))[Symbol.asyncIterator]();
  try {
    const head: Uint8Array[] = [];
    const start: number[] = [];
    while (start.length < 2) {
      const next = await chunks.next();
      if (next.done) break;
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
