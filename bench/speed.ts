// Usage: speed.ts [--node] [--save] [PATTERN]
// PATTERN picks among `job/workload/contestant`. --save adds the times to results.json.
import { FILE_JOBS } from "./file_jobs.ts";
import { JOBS } from "./jobs.ts";
import { race } from "./race.ts";
import { summarise, type Times } from "./ratios.ts";
import { save } from "./results.ts";
import { commandFor, installForNode } from "./runtimes.ts";
import { EXTRA, MAIN } from "./workloads.ts";

const ROUNDS = 3;

const runtime = Deno.args.includes("--node") ? "node" : "deno";
const pattern = new RegExp(Deno.args.find((arg) => !arg.startsWith("--")) ?? "");
const scratch = await Deno.makeTempDir();
const command = await commandFor(runtime, "contestant.ts", scratch);
const times: Times = {};
const written = new Set<string>();
let installed: Promise<void> | undefined;

async function fileFor(job: string, workload: string): Promise<string> {
  const isLarge = job in FILE_JOBS;
  const times = job === "threads" ? 40 : isLarge ? 8 : 1;
  const file = `${scratch}/${times}-${workload}.csv`;
  if (isLarge && runtime === "node") await (installed ??= installForNode(scratch));
  if (written.has(file)) return file;
  const text = await { ...MAIN, ...EXTRA }[workload]!();
  await Deno.writeTextFile(file, text);
  const records = text.slice(text.indexOf("\n") + 1);
  for (let turn = 1; turn < times; turn++) {
    await Deno.writeTextFile(file, records, { append: true });
  }
  written.add(file);
  return file;
}

async function measure(job: string, workload: string, names: string[]): Promise<void> {
  const file = await fileFor(job, workload);
  const title = `${job}/${workload}`;
  const row = await race(title, names, ROUNDS, (name) => [...command, job, name, file]);
  (times[job] ??= {})[workload] = row;
  console.log(`${title}:`, names.map((name) => `${name} ${row[name]}`).join("; "), "ms");
}

try {
  for (const [job, { contestants }] of Object.entries({ ...FILE_JOBS, ...JOBS })) {
    for (const workload of Object.keys(job === "parse" ? { ...MAIN, ...EXTRA } : MAIN)) {
      const isPicked = (name: string) => pattern.test(`${job}/${workload}/${name}`);
      const names = Object.keys(contestants).filter(isPicked);

      if (names.length > 0) await measure(job, workload, names);
    }
  }
} finally {
  await Deno.remove(scratch, { recursive: true });
}

for (const { title, against, mean, worst } of summarise(times)) {
  console.log(`${title}, against ${against}: ${mean.toFixed(2)}×, worst ${worst.toFixed(2)}×`);
}
if (Deno.args.includes("--save")) await save(runtime, times);
