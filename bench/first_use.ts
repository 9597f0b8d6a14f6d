// The time to import the npm package and read one small file, in a new Node process. It needs dist/.
// Usage: first_use.ts [--save]
import { cpSync } from "node:fs";
import { race } from "./race.ts";
import type { Times } from "./ratios.ts";
import { save } from "./results.ts";
import { installForNode } from "./runtimes.ts";
import { MAIN } from "./workloads.ts";

const PROCESSES = 15;
const CONTESTANTS = {
  rowflow: '(await import("@rowflow/csv")).parse(text)',
  core: '(await import("@rowflow/csv/core")).parse(text)',
  PapaParse: '(await import("papaparse")).default.parse(text, { skipEmptyLines: true }).data',
};

const scratch = await Deno.makeTempDir();
await installForNode(scratch, ["papaparse"]);
for (const path of ["dist", "package.json"]) {
  const target = `${scratch}/node_modules/@rowflow/csv/${path}`;
  cpSync(new URL(`../${path}`, import.meta.url), target, { recursive: true });
}
for (const [name, call] of Object.entries(CONTESTANTS)) {
  await Deno.writeTextFile(
    `${scratch}/${name}.mjs`,
    `import { readFileSync } from "node:fs";
    const text = readFileSync(process.argv[2], "utf8");
    const start = performance.now();
    const rows = ${call};
    const ms = performance.now() - start;
    console.log(JSON.stringify({ ms, digest: JSON.stringify({ rows }) }));`,
  );
}

const lines = (await MAIN.mixed!()).split("\n");
const times: Times = { first: {} };
for (const rows of [10, 1000, 10_000]) {
  const file = `${scratch}/rows.csv`;
  await Deno.writeTextFile(file, `${lines.slice(0, rows).join("\n")}\n`);
  const commandOf = (name: string) => ["node", `${scratch}/${name}.mjs`, file];
  const best = await race(`${rows} rows`, Object.keys(CONTESTANTS), PROCESSES, commandOf);
  times.first![rows] = best;
  const shown = Object.entries(best).map(([name, ms]) =>
    `${name} ${ms} ms (${(best.PapaParse! / ms).toFixed(2)}×)`
  );
  console.log(`${rows} rows: ${shown.join(", ")}`);
}
await Deno.remove(scratch, { recursive: true });
if (Deno.args.includes("--save")) await save("node", times);
