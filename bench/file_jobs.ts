// The jobs that stand beside native engines. Each contestant reads a large file by itself.

import process from "node:process";
import * as lib from "../mod.ts";
import { openFile, readFileColumns } from "../src/runtime/files/mod.ts";
import { countColumns } from "./digests.ts";

/** Prepares a run, untimed, and returns what is timed. */
type Contestant = (file: string) => Promise<() => unknown>;

interface FileJob {
  digest(result: never): string | Promise<string>;
  isStreamed?: boolean;
  contestants: Record<string, Contestant>;
}

const SUMMED: Record<string, string> = {
  mixed: "price",
  zipcodes: "latitude",
  birdstrikes: "Cost Total $",
  sp500: "close",
  prose: "id",
  unicode: "price",
};
/** Of a table that is kept, the rows this far apart are compared. */
const STRIDE = 997;

export const summedIn = (file: string) => SUMMED[/(\w+)\.csv$/.exec(file)![1]!]!;

async function sumOf(batches: AsyncIterable<lib.ColumnBatch>): Promise<number> {
  let total = 0;
  for await (const { columns: [column] } of batches) total += addUp(column!.values as Float64Array);
  return total;
}

function addUp(values: Float64Array): number {
  let total = 0;
  for (let row = 0; row < values.length; row++) total += values[row]! || 0;
  return total;
}

/** Polars reads the number of its threads once, as it is loaded. */
export async function loadPolars(threads: number | undefined) {
  if (threads) process.env.POLARS_MAX_THREADS = `${threads}`;
  return (await import("nodejs-polars")).default;
}

async function loadDuckDb(threads: number | undefined) {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  const settings = threads ? { threads: `${threads}` } : {};
  return await (await DuckDBInstance.create(":memory:", settings)).connect();
}

function onOneThread(makers: Record<string, (threads?: number) => Contestant>) {
  return Object.fromEntries(Object.entries(makers).map(([name, make]) => [name, make(1)]));
}

function summing(options: Omit<lib.ReadOptions, "indexed">): Contestant {
  return (file) =>
    Promise.resolve(async () =>
      sumOf(
        lib.pipe(await openFile(file), lib.readColumns({ ...options, select: [summedIn(file)] })),
      )
    );
}

function summingOn(threads: number | undefined): Contestant {
  return (file) =>
    Promise.resolve(() => sumOf(readFileColumns(file, { select: [summedIn(file)], threads })));
}

const SAMPLE = { inferSchemaLength: 1000 };

const SUMMING_ENGINES: Record<string, (threads?: number) => Contestant> = {
  "Polars": (threads) => async (file) => {
    const polars = await loadPolars(threads);
    const name = summedIn(file);
    return () => polars.readCSV(file, { ...SAMPLE, columns: [name] }).getColumn(name).sum();
  },
  "Polars lazy": (threads) => async (file) => {
    const polars = await loadPolars(threads);
    const total = polars.col(summedIn(file)).sum();
    return () => polars.scanCSV(file, SAMPLE).select(total).collectSync().row(0)[0];
  },
  "DuckDB": (threads) => async (file) => {
    const database = await loadDuckDb(threads);
    const query = `select sum("${summedIn(file)}")::double from read_csv($1)`;
    return async () => (await database.runAndReadAll(query, [file])).getRows()[0]![0];
  },
};

export const FILE_JOBS: Record<string, FileJob> = {
  sum: {
    isStreamed: true,
    digest: (total: number) => Number(total).toPrecision(8),
    contestants: {
      rowflow: summing({}),
      report: summing({ table: 0, onIssue() {} }),
      ...onOneThread(SUMMING_ENGINES),
    },
  },
  batches: {
    // Each run gives a function that samples its table, so that this is not timed.
    digest: async (sample: () => Promise<unknown[][]>) => countColumns(await sample()),
    contestants: {
      rowflow: (file) =>
        Promise.resolve(async () => {
          const batches = await lib.toArray(lib.pipe(await openFile(file), lib.readColumns()));
          return () => batches[0]!.names.map((_, column) => sampleOf(batches, column));
        }),
      ...onOneThread({
        Polars: (threads) => async (file) => {
          const polars = await loadPolars(threads);
          return () => {
            const table = polars.readCSV(file, SAMPLE);
            return () => table.getColumns().map((column) => column.gatherEvery(STRIDE).toArray());
          };
        },
        DuckDB: (threads) => async (file) => {
          const database = await loadDuckDb(threads);
          const sample = `from kept where rowid % ${STRIDE} = 0 order by rowid`;
          return async () => {
            await database.run("create or replace table kept as from read_csv($1)", [file]);
            return async () => (await database.runAndReadAll(sample)).getColumnsJS();
          };
        },
      }),
    },
  },
};

FILE_JOBS.threads = {
  ...FILE_JOBS.sum!,
  contestants: {
    "rowflow": summingOn(undefined),
    "one thread": summingOn(1),
    "two threads": summingOn(2),
    "Polars": SUMMING_ENGINES["Polars"]!(),
    "Polars lazy": SUMMING_ENGINES["Polars lazy"]!(),
    "DuckDB": SUMMING_ENGINES["DuckDB"]!(),
  },
};

function sampleOf(batches: lib.ColumnBatch[], column: number): unknown[] {
  const cells = [];
  let row = 0;
  for (const { columns, length } of batches) {
    for (; row < length; row += STRIDE) cells.push(columns[column]!.at(row));
    row -= length;
  }
  return cells;
}
