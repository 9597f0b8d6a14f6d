import { cpus } from "node:os";
import type { Times } from "./ratios.ts";
import { answerOf, type Runtime } from "./runtimes.ts";

export type Results = { [Name in Runtime]?: { version: string; machine: string; times: Times } };

const PATH = new URL("results.json", import.meta.url);

export async function load(): Promise<Results> {
  return JSON.parse(await Deno.readTextFile(PATH));
}

/** Replaces the times of the jobs that were run, and keeps the others. */
export async function save(runtime: Runtime, times: Times): Promise<void> {
  const results = await load();
  const version = runtime === "deno"
    ? Deno.version.deno
    : await answerOf<string>(["node", "-p", "JSON.stringify(process.versions.node)"]);
  const machine = `${cpus().length} cores of ${cpus()[0]!.model.replaceAll("(R)", "")}`;
  results[runtime] = { version, machine, times: { ...results[runtime]?.times, ...times } };
  await Deno.writeTextFile(PATH, `${JSON.stringify(results, null, 2)}\n`);
}
