// Streams a generated file and prints the memory that it took: memory_job.ts JOB MEGABYTES|PATH
import process from "node:process";
import * as lib from "../mod.ts";
import { openFile, readFileColumns } from "../src/runtime/files/mod.ts";
import { Kernel } from "../src/fast/kernel/kernel.ts";

const [job, input] = process.argv.slice(2) as [string, string];
const MB = 1e6;

/** Waits for the event loop between chunks, as a file or a socket does. */
async function* file() {
  const rows = Array.from(
    { length: 900 },
    (_, n) => `${n},part ${n % 50},${n / 8},"a note of some length, number ${n} of 900"\n`,
  );
  const chunk = new TextEncoder().encode(rows.join(""));
  yield new TextEncoder().encode("id,part,mass,note\n");
  for (let size = 0; size < Number(input) * MB; size += chunk.length) {
    await new Promise((resolve) => setImmediate(resolve));
    // No two chunks in a row are the same text.
    chunk[0] = 0x31 + size / chunk.length % 9;
    yield chunk;
  }
}

const records = () => lib.pipe(file(), lib.readCsv({ header: true, types: true }));
const drop = (items: AsyncIterable<unknown>) => lib.reduce(items, () => 0, 0);
const someNotes = () =>
  lib.pipe(records(), lib.filter((_, at) => at % 1000 === 0), lib.map((row) => row.note));

const JOBS: Record<string, () => Promise<unknown>> = {
  idle: () => Promise.resolve(),
  read: () => drop(records()),
  batches: () => drop(lib.pipe(file(), lib.readColumns())),
  file: async () => drop(lib.pipe(await openFile(input), lib.readColumns())),
  threads: () => drop(readFileColumns(input)),
  rewrite: () =>
    drop(
      lib.pipe(
        records(),
        lib.map((row) => ({ ...row, double: 2 * Number(row.mass) })),
        lib.formatRows(),
        lib.encodeText(),
      ),
    ),
  keep: () => lib.toArray(someNotes()),
  detach: () => lib.toArray(lib.pipe(someNotes(), lib.map(lib.detach))),
};

const kept = await JOBS[job]!();
const peak = process.resourceUsage().maxRSS * 1024 / MB;
(globalThis as unknown as { gc(): void }).gc();
const { heapUsed, external } = process.memoryUsage();
const kernel = Kernel.acquire()!.fields.buffer.byteLength / MB;
console.log(
  JSON.stringify({ peak, held: (heapUsed + external) / MB, kernel, kept: Array.isArray(kept) }),
);
