// Speed against the length of the input, once the engine is warm. Usage: by_size.ts [--save] [JOB]
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import Papa from "papaparse";
import { inferSchema, initParser } from "udsv";
import { parse, pipe, readColumns, reduce } from "../mod.ts";
import * as core from "../src/core/mod.ts";
import { loadPolars, summedIn } from "./file_jobs.ts";
import { type Contestants, raceWarm } from "./race.ts";
import { SIZED, sizedRatios, SIZES, type Times } from "./ratios.ts";
import { save } from "./results.ts";
import { answerOf } from "./runtimes.ts";
import { SPELT_WORKLOADS, speltContestants } from "./spelt.ts";
import { MAIN } from "./workloads.ts";

const WORKLOADS = ["mixed", "zipcodes", "birdstrikes", "sp500"];
/** Each turn reads at least this much, so that the clock can see it. */
const LENGTH_PER_TURN = 400_000;

async function contestantsOf(job: string, text: string, column: string): Promise<Contestants> {
  const [header, bytes] = [true, Buffer.from(text)] as const;
  const PapaParse = () => Papa.parse(text, { header, skipEmptyLines: true }).data.length;
  const uDSV = () => initParser(inferSchema(text)).typedObjs(text).length;
  switch (job) {
    case "records":
      return {
        rowflow: () => parse(text, { header }).length,
        uDSV: () => initParser(inferSchema(text)).stringObjs(text).length,
        PapaParse,
      };
    case "core":
      return { rowflow: () => core.parse(text, { header }).length, PapaParse };
    case "typed":
      return { rowflow: () => parse(text, { header, types: "columns" }).length, uDSV };
    case "report":
      return {
        rowflow: () => parse(text, { header, types: "columns", table: 0, onIssue() {} }).length,
        uDSV,
      };
  }
  const polars = await loadPolars(1);
  return {
    rowflow: () =>
      reduce(
        pipe(bytes, readColumns({ select: [column] })),
        (rows, { length }) => rows + length,
        0,
      ),
    Polars: () => polars.readCSV(bytes, { columns: [column], inferSchemaLength: 1000 }).height,
  };
}

async function measureSpelt(job: "export" | "upload"): Promise<Times[string]> {
  const times: Times[string] = {};
  for (const size of SIZES) {
    for (const name of SPELT_WORKLOADS) {
      const readers = Object.entries(speltContestants(job, name, size));
      const [ours, theirs] = await Promise.all(readers.map(([, read]) => read()));
      assert.deepEqual(ours, theirs);
      const counters = readers.map(([who, read]) => [who, async () => (await read()).length]);
      const calls = Math.ceil(LENGTH_PER_TURN / size);
      times[`${size} ${name}`] = await raceWarm(Object.fromEntries(counters), calls);
    }
  }
  return times;
}

async function measure(job: string): Promise<Times[string]> {
  if (job === "export" || job === "upload") return await measureSpelt(job);
  const times: Times[string] = {};
  const texts = await Promise.all(WORKLOADS.map((name) => MAIN[name]!()));
  for (const size of SIZES) {
    for (const [at, name] of WORKLOADS.entries()) {
      // A slice would be read through the whole text that it is a part of.
      const text = `${Buffer.from(texts[at]!.slice(0, texts[at]!.lastIndexOf("\n", size) + 1))}`;
      const contestants = await contestantsOf(job, text, summedIn(`${name}.csv`));
      times[`${size} ${name}`] = await raceWarm(contestants, Math.ceil(LENGTH_PER_TURN / size));
    }
  }
  return times;
}

const [asked] = Deno.args.filter((arg) => !arg.startsWith("--"));
if (Deno.args.includes("--alone")) console.log(JSON.stringify(await measure(asked!)));
else {
  const times: Times = {};
  for (const job of asked ? [asked] : Object.keys(SIZED)) {
    const command = [
      Deno.execPath(),
      "run",
      "-A",
      "--no-check",
      import.meta.filename!,
      "--alone",
      job,
    ];
    times[`sized ${job}`] = await answerOf(command);
    console.log(
      `${job}:`,
      sizedRatios(times, job).map((ratio, at) => `${ratio.toFixed(2)}× at ${SIZES[at]}`).join(", "),
    );
  }
  if (Deno.args.includes("--save")) await save("deno", times);
}
