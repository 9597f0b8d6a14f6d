// Times one contestant on one file, in a process of its own: contestant.ts JOB NAME FILE
import { readFileSync } from "node:fs";
import process from "node:process";
import { JOBS } from "./jobs.ts";

const LEAST_RUNS = 3;
const MOST_RUNS = 30;
const BUDGET_MS = 800;

const [job, name, file] = process.argv.slice(2) as [string, string, string];
const bytes = new Uint8Array(readFileSync(file));
const chunks = [];
for (let at = 0; at < bytes.length; at += 65536) chunks.push(bytes.slice(at, at + 65536));
const text = new TextDecoder().decode(bytes);
const { digest, contestants, isStreamed } = JOBS[job]!;
const run = contestants[name]!({ text, chunks, delimiter: file.endsWith("tabs.csv") ? "\t" : "," });

/** A short input is read many times in a row, so that the clock can see it. */
const repeats = bytes.length < 10_000 ? 2000 : 1;
const last: { result?: unknown } = {};
let best = Infinity;
for (let runs = 0, spent = 0; runs < LEAST_RUNS || runs < MOST_RUNS && spent < BUDGET_MS; runs++) {
  last.result = undefined;
  // The last run's result would otherwise be collected during this one.
  if (!isStreamed) (globalThis as unknown as { gc(): void }).gc();
  const start = performance.now();
  for (let turn = 0; turn < repeats; turn++) last.result = run();
  last.result = await last.result;
  const elapsed = performance.now() - start;
  spent += elapsed;
  best = Math.min(best, elapsed / repeats);
}
const isFloor = name.startsWith("floor");
console.log(
  JSON.stringify({ ms: best, digest: isFloor ? undefined : digest(last.result as never) }),
);
