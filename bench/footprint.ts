// Memory while streaming, the time to import, and the size of a bundle. It needs dist/.
import { bundleOf } from "../tools/bundle.ts";
import { answerOf, commandFor } from "./runtimes.ts";

type Usage = Record<"peak" | "held" | "kernel", number>;

const scratch = await Deno.makeTempDir();
const BIG = `${scratch}/big.csv`;
// A child's peak starts at its parent's, so this process must stay small.
const rows = new TextEncoder().encode(
  "4711,hexagon bolt,12.375,a note of some length\n".repeat(2e4),
);
await Deno.writeTextFile(BIG, "id,part,mass,note\n");
for (let size = 0; size < 2e9; size += rows.length) {
  Deno.writeFileSync(BIG, rows, { append: true });
}

for (const runtime of ["deno", "node"] as const) {
  const command = await commandFor(runtime, "memory_job.ts", scratch);
  const use = (job: string, megabytes: number) =>
    answerOf<Usage>([...command, job, `${megabytes}`]);
  const idle = await use("idle", 0);
  for (const job of ["read", "batches", "rewrite"]) {
    for (const megabytes of [100, 1000]) {
      const { peak, kernel } = await use(job, megabytes);
      const above = (peak - idle.peak).toFixed(0);
      console.log(
        `${runtime} ${job} ${megabytes} MB: peak ${
          peak.toFixed(0)
        } MB, ${above} above idle, kernel ${kernel.toFixed(1)}`,
      );
    }
  }
  for (const job of ["file", "threads"]) {
    const { peak } = await answerOf<Usage>([...command, job, BIG]);
    console.log(`${runtime} ${job}, 2 GB on disk: peak ${peak.toFixed(0)} MB`);
  }
  for (const job of ["keep", "detach"]) {
    const held = (await use(job, 100)).held - idle.held;
    console.log(
      `${runtime} ${job} one cell in a thousand rows of 100 MB: ${held.toFixed(0)} MB held`,
    );
  }
}
await Deno.remove(scratch, { recursive: true });

const IMPORTS = [
  ["deno, mod.ts", [Deno.execPath(), "eval"], "../mod.ts"],
  ["deno, npm package", [Deno.execPath(), "eval"], "../dist/node/main.js"],
  ["node, npm package", ["node", "--input-type=module", "-e"], "../dist/node/main.js"],
] as const;
for (const [name, command, path] of IMPORTS) {
  // A URL that is computed keeps the runtime from loading the module before the clock starts.
  const script = `const url = String(${JSON.stringify(import.meta.resolve(path))});
    const start = performance.now(); await import(url); const ms = performance.now() - start;
    console.log(JSON.stringify(ms));`;
  const times = [];
  for (let run = 0; run < 9; run++) times.push(await answerOf<number>([...command, script]));
  console.log(`import on ${name}: ${Math.min(...times).toFixed(0)} ms`);
}

const BUNDLES = [
  ["parse", "src/core/mod.js"],
  ["pipe, tokenize, parseRows, withHeaders, formatRows", "src/core/mod.js"],
  ["pipe, map, filter, toArray", "src/stream/mod.js"],
  ...["stringify", "parse", "readColumns", "editCsv", "importCsv"].map((name) => [name, "mod.js"]),
];
for (const [names, entry] of BUNDLES) {
  const { gzipped } = await bundleOf(names!, entry);
  console.log(`${names} from ${entry}: ${(gzipped / 1000).toFixed(1)} kB gzipped`);
}
