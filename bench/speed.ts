// Usage: speed.ts [--node] [--save] [PATTERN]
// PATTERN picks among `job/workload/contestant`. --save writes results.json for `report.ts`.
import { cpus } from "node:os";
import { JOBS } from "./jobs.ts";
import { type Results, summarise, type Times } from "./ratios.ts";
import { answerOf, commandFor } from "./runtimes.ts";
import { EXTRA, MAIN } from "./workloads.ts";

const runtime = Deno.args.includes("--node") ? "node" : "deno";
const pattern = new RegExp(Deno.args.find((arg) => !arg.startsWith("--")) ?? "");
const scratch = await Deno.makeTempDir();
const command = await commandFor(runtime, "contestant.ts", scratch);
const times: Times = {};
const sizes: Record<string, number> = {};

try {
  for (const [job, { contestants }] of Object.entries(JOBS)) {
    for (const [workload, make] of Object.entries(job === "parse" ? { ...MAIN, ...EXTRA } : MAIN)) {
      const names = Object.keys(contestants).filter((name) =>
        pattern.test(`${job}/${workload}/${name}`)
      );
      if (names.length === 0) continue;
      const file = `${scratch}/${workload}.csv`;
      if (!sizes[workload]) await Deno.writeTextFile(file, await make());
      sizes[workload] = (await Deno.stat(file)).size;
      const row: Record<string, number> = (times[job] ??= {})[workload] = {};
      const digests = new Set<string>();
      // On a shared machine a whole process can be unlucky, so those in the running get a second.
      const isClose = (name: string) =>
        !name.startsWith("floor") && row[name]! < 1.8 * (row["rowflow"] ?? 0);
      for (const [turn, name] of [...names, ...names].entries()) {
        if (turn >= names.length && !(workload in MAIN && isClose(name))) continue;
        const { ms, digest } = await answerOf<{ ms: number; digest?: string }>([
          ...command,
          job,
          name,
          file,
        ]);
        row[name] = Math.min(row[name] ?? Infinity, Number(ms.toPrecision(3)));
        if (digest && digests.add(digest).size > 1) {
          throw new Error(
            `${name} differs on ${job}/${workload}: ${[...digests].join(" against ")}`,
          );
        }
      }
      console.log(
        `${job}/${workload}:`,
        names.map((name) => `${name} ${row[name]}`).join(", "),
        "ms",
      );
    }
  }
} finally {
  await Deno.remove(scratch, { recursive: true });
}

for (const { title, mean, worst, target } of summarise(times)) {
  console.log(
    `${title}: ${mean.toFixed(2)}×, worst ${worst.toFixed(2)}×, target ${target.toFixed(2)}×`,
  );
}

if (Deno.args.includes("--save")) {
  const path = new URL("results.json", import.meta.url);
  const results: Results = JSON.parse(await Deno.readTextFile(path).catch(() => "{}"));
  const version = runtime === "deno"
    ? Deno.version.deno
    : await answerOf<string>(["node", "-p", "JSON.stringify(process.versions.node)"]);
  results[runtime] = {
    version,
    machine: `${cpus().length} cores of ${cpus()[0]!.model}`,
    sizes,
    times,
  };
  await Deno.writeTextFile(path, `${JSON.stringify(results, null, 2)}\n`);
}
