// Times one contestant on one file, in a process of its own: contestant.ts JOB NAME FILE
import { readFileSync } from "node:fs";
import process from "node:process";
import { FILE_JOBS } from "./file_jobs.ts";
import { JOBS } from "./jobs.ts";

const RUNS = 3;

const [job, name, file] = process.argv.slice(2) as [string, string, string];

function inMemory() {
  const bytes = new Uint8Array(readFileSync(file));
  const chunks = [];
  for (let at = 0; at < bytes.length; at += 65536) chunks.push(bytes.slice(at, at + 65536));
  const delimiter = file.endsWith("tabs.csv") ? "\t" : ",";
  return { text: new TextDecoder().decode(bytes), chunks, delimiter };
}

const { digest, isStreamed } = JOBS[job] ?? FILE_JOBS[job]!;
const run = job in JOBS
  ? JOBS[job]!.contestants[name]!(inMemory())
  : await FILE_JOBS[job]!.contestants[name]!(file);

/** A short input is read many times in a row, so that the clock can see it. */
const repeats = file.endsWith("tiny.csv") ? 2000 : 1;
const last: { result?: unknown } = {};
let best = Infinity;
for (let runs = 0; runs < RUNS; runs++) {
  last.result = undefined;
  // The last run's result would otherwise be collected during this one.
  if (!isStreamed) (globalThis as unknown as { gc(): void }).gc();
  const start = performance.now();
  for (let turn = 0; turn < repeats; turn++) last.result = run();
  last.result = await last.result;
  best = Math.min(best, (performance.now() - start) / repeats);
}

console.log(
  JSON.stringify({ ms: best, digest: await digest(last.result as never) }),
);
