// Reads a large file on two threads, and counts the parts that the other one has read.
// Usage: threads.js FILE [MODULE]
import { createRequire, syncBuiltinESMExports } from "node:module";
import process from "node:process";
import threads from "node:worker_threads";

const [path, specifier = "@rowflow/csv/file"] = process.argv.slice(2);
const owner = globalThis.Worker ? globalThis : threads;
let answers = 0;
owner.Worker = class extends owner.Worker {
  constructor(...args) {
    super(...args);
    if (owner === threads) this.on("message", () => answers++).on("error", () => answers = -1);
    else {
      this.addEventListener("message", () => answers++);
      this.addEventListener("error", () => answers = -1);
    }
  }
};
syncBuiltinESMExports();

const { readFileColumns } = specifier === "require"
  ? createRequire(import.meta.url)("@rowflow/csv/file")
  : await import(specifier);
let total = 0;
for await (const { columns: [units] } of readFileColumns(path, { select: ["units"], threads: 2 })) {
  for (const value of units.values) total += value;
  // This thread could read all of the file before the other is ready.
  for (let turn = 0; answers === 0 && turn < 150; turn++) {
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
console.log(total, answers > 1 ? "shared" : "alone");
