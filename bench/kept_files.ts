// Edits and joins files of 100 MB from disk to disk, beside peers. Usage: kept_files.ts [PATTERN]
// PATTERN picks among `job/workload`.
import * as d3 from "d3-dsv";
import { createHash } from "node:crypto";
import { closeSync, createReadStream, openSync, writeFileSync } from "node:fs";

import * as udsv from "udsv";
import * as lib from "../mod.ts";
import { openFile, saveTo } from "../src/runtime/files/mod.ts";
import { race } from "./race.ts";
import { geometricMean } from "./ratios.ts";
import { answerOf, commandFor } from "./runtimes.ts";
import { MAIN } from "./workloads.ts";

/** Prepares a run, untimed, and returns what is timed. */
type Contestant = (inputs: string[], output: string) => Promise<() => Promise<unknown>>;

const STRIDE = 1000;
const PARTS = 8;

function editing(add?: string[]): Contestant {
  return ([input], output) =>
    Promise.resolve(async () => {
      let [row, name] = [0, ""];
      const onHeader = (names: string[]) => void (name = names[1]!);
      const change = add
        ? () => ({ extra: `row ${row++}` })
        : () => row++ % STRIDE === 0 ? { [name]: "a new, longer text" } : undefined;
      await lib.pipe(
        await openFile(input!),
        lib.editCsv(change, { add, onHeader }),
        saveTo(output),
      );
    });
}

/** It goes chunk by chunk, which is faster than all at once. */
function rewriting(change: (cells: string[], row: number) => void): Contestant {
  return ([input], output) =>
    Promise.resolve(async () => {
      const file = openSync(output, "w");
      let parser: udsv.Parser | undefined;
      let rows: string[][] = [];
      let row = -1;
      function take(cells: string[]): void {
        change(cells, row++);
        rows.push(cells);
      }
      function flush(): void {
        if (rows.length > 0) writeFileSync(file, `${d3.csvFormatRows(rows)}\n`);
        rows = [];
      }
      for await (const text of createReadStream(input!, "utf8")) {
        parser ??= udsv.initParser(udsv.inferSchema(text, { header: () => [] }));
        parser.chunk(text, parser.stringArrs, take);
        flush();
      }
      parser!.end();
      flush();
      closeSync(file);
    });
}

function inDuckDb(threads?: number): Contestant {
  return async (inputs, output) => {
    const { DuckDBInstance } = await import("@duckdb/node-api");
    const settings = threads ? { threads: `${threads}` } : {};
    const database = await (await DuckDBInstance.create(":memory:", settings)).connect();
    const files = inputs.map((input) => `'${input}'`);
    const joined = `read_csv([${files}], union_by_name = true, all_varchar = true)`;
    return () => database.run(`copy (from ${joined}) to '${output}'`);
  };
}

const JOBS: Record<string, Record<string, Contestant>> = {
  edit: {
    "rowflow": editing(),
    "uDSV and d3-dsv": rewriting((cells, row) => {
      if (row % STRIDE === 0) cells[1] = "a new, longer text";
    }),
  },
  add: {
    "rowflow": editing(["extra"]),
    "uDSV and d3-dsv": rewriting((cells, row) => void cells.push(row < 0 ? "extra" : `row ${row}`)),
  },
  join: {
    "rowflow": (inputs, output) =>
      Promise.resolve(async () => {
        const records = lib.concatCsv(await Promise.all(inputs.map(openFile)));
        await lib.pipe(records, lib.writeCsv({ escapeFormulas: false }), saveTo(output));
      }),
    "DuckDB, one thread": inDuckDb(1),
    "DuckDB, all cores": inDuckDb(),
  },
};

async function digestOf(path: string): Promise<string> {
  const hash = createHash("sha1");
  for await (const rows of lib.pipe(await openFile(path), lib.readCsv(), lib.batch())) {
    for (const row of rows) hash.update(`${row.join("\0")}\n`);
  }
  return hash.digest("hex");
}

async function contest(job: string, name: string, output: string, inputs: string[]) {
  const run = await JOBS[job]![name]!(inputs, output);
  // The peak that the system keeps may be that of the parent process.
  let peak = 0;
  const watch = setInterval(() => peak = Math.max(peak, Deno.memoryUsage().rss / 1e6), 10);
  const start = performance.now();
  await run();
  const ms = performance.now() - start;
  clearInterval(watch);
  return { ms, peak, digest: await digestOf(output) };
}

async function repeatedIn(path: string, text: string, times: number): Promise<string[]> {
  await Deno.writeTextFile(path, text);
  const records = new TextEncoder().encode(text.slice(text.indexOf("\n") + 1));
  for (let turn = 1; turn < times; turn++) await Deno.writeFile(path, records, { append: true });
  return [path];
}

/** Each part has its columns in another order, and every other one lacks the last. */
async function partsIn(folder: string, text: string): Promise<string[]> {
  const rows = lib.parse(text);
  const paths = [];
  for (let part = 0; part < PARTS; part++) {
    const turned = rows.map((row) => {
      const cells = part % 2 ? row.slice(0, -1) : row;
      return cells.map((_, at) => cells[(at + part) % cells.length]);
    });
    paths.push(`${folder}/part${part}.csv`);
    await Deno.writeTextFile(paths[part]!, lib.stringify(turned, { escapeFormulas: false }));
  }
  return paths;
}

async function compare(pattern: RegExp, folder: string): Promise<void> {
  const command = await commandFor("deno", "kept_files.ts", folder);
  const commandOf = (
    job: string,
    name: string,
    inputs: string[],
  ) => [...command, "--contest", job, name, `${folder}/out.csv`, ...inputs];
  for (const [job, contestants] of Object.entries(JOBS)) {
    const [, ...peers] = Object.keys(contestants);
    const ratios: number[][] = peers.map(() => []);
    for (const [workload, make] of Object.entries(MAIN)) {
      const title = `${job}/${workload}`;
      if (!pattern.test(title)) continue;
      const text = await make();
      const inputs = await (job === "join"
        ? partsIn(folder, text)
        : repeatedIn(`${folder}/in.csv`, text, PARTS));
      const best = await race(title, Object.keys(contestants), 3, (name) =>
        commandOf(job, name, inputs));
      console.log(
        `${title}:`,
        Object.entries(best).map((entry) =>
          entry.join(" ")
        ).join("; "),
        "ms",
      );
      peers.forEach((peer, at) =>
        ratios[at]!.push(best[peer]! / best.rowflow!)
      );
    }
    for (const [at, own] of ratios.entries()) {
      if (own.length === 0) continue;
      const [mean, worst] = [geometricMean(own), Math.min(...own)].map((ratio) => ratio.toFixed(2));
      console.log(`${job}, against ${peers[at]}: ${mean}×, worst ${worst}×`);
    }
  }
  for (const workload of ["mixed", "unicode"].filter((name) => pattern.test(`memory/${name}`))) {
    const inputs = await repeatedIn(`${folder}/in.csv`, await MAIN[workload]!(), 10 * PARTS);
    const { peak } = await answerOf<{ peak: number }>(commandOf("edit", "rowflow", inputs));
    console.log(`memory/${workload}: an edit of 1 GB peaks at ${peak.toFixed(0)} MB`);
  }
}

if (Deno.args[0] === "--contest") {
  const [, job, name, output, ...inputs] = Deno.args;
  console.log(JSON.stringify(await contest(job!, name!, output!, inputs)));
} else {
  const folder = await Deno.makeTempDir();
  await compare(new RegExp(Deno.args[0] ?? ""), folder)
    .finally(() => Deno.remove(folder, { recursive: true }));
}
