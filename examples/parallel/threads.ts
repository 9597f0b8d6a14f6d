// Adds up a column by group, on every core. Usage: threads.ts FILE GROUP AMOUNT
import process from "node:process";
import { planSplits, type Split } from "../../mod.ts";
import { openFile } from "../../src/runtime/files/mod.ts";
import { join, optionsFor, type Sums } from "./sums.ts";

const [path = "examples/orders.csv", group = "paid", amount = "mass"] = Deno.args;
const file = await openFile(path);
const cores = navigator.hardwareConcurrency;
// With more parts than workers, a slow part holds up less. Each part costs a few milliseconds.
const splits = await planSplits(file, { ...optionsFor(group, amount), parts: 4 * cores });

let bytesRead = 0;
function showProgress(bytes: number): void {
  const share = (bytesRead += bytes) / file.size;
  process.stderr.write(`\r[${"#".repeat(30 * share).padEnd(30)}] ${Math.floor(100 * share)}%`);
}

function run(worker: Worker, split: Split): Promise<Sums> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => {
      if (typeof data === "number") showProgress(data);
      else if (data instanceof Error) reject(data);
      else resolve(data);
    };
    worker.postMessage({ path, split });
  });
}

const sums: Sums[] = [];
const waiting = splits.entries();
await Promise.all(
  splits.slice(0, cores).map(async () => {
    const worker = new Worker(new URL("thread.ts", import.meta.url), { type: "module" });
    try {
      for (const [at, split] of waiting) sums[at] = await run(worker, split);
    } finally {
      worker.terminate();
    }
  }),
);

process.stderr.write("\n");
for (const [name, total] of join(sums)) console.log(`${name}\t${total}`);
