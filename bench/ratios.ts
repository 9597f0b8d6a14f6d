import { MAIN } from "./workloads.ts";

/** Milliseconds by job, workload and contestant. */
export type Times = Record<string, Record<string, Record<string, number>>>;

const READERS = ["uDSV", "csv-simple-parser", "PapaParse", "d3-dsv", "csv-parse"];
const WRITERS = ["d3-dsv", "PapaParse", "csv-stringify"];

const [SUM, KEPT] = ["`readColumns`, one column summed", "`readColumns`, all columns kept"];

const SHARED = "`readFileColumns`, one column summed";

/** On each workload, the fastest of `peers` counts. */
type Row = [title: string, against: string, job: string, ours: string, peers: string[]];

/** By the table of docs/performance.md that shows them. */
const COMPARISONS: Record<string, Row[]> = {
  main: [
    ["`parseColumns`", "uDSV", "columns", "rowflow", ["uDSV"]],
    ["`parse`", "the fastest peer", "parse", "rowflow", READERS],
    ["`parse`, typed records", "uDSV", "typed", "rowflow", ["uDSV"]],
    ["`for await` over `readCsv`", "uDSV's callback", "stream", "rowflow", ["uDSV"]],
    ["`stringify`", "the fastest peer", "stringify", "rowflow", WRITERS],
    ["`writeCsv`", "d3-dsv and `TextEncoder`", "write", "rowflow", ["d3-dsv"]],
  ],
  files: [
    [SUM, "Polars, one thread", "sum", "rowflow", ["Polars", "Polars lazy"]],
    [SUM, "DuckDB, one thread", "sum", "rowflow", ["DuckDB"]],
    ["The same with `table` and `onIssue`", "Polars, one thread", "sum", "report", [
      "Polars",
      "Polars lazy",
    ]],
    [KEPT, "Polars, one thread", "batches", "rowflow", ["Polars"]],
    [KEPT, "DuckDB, one thread", "batches", "rowflow", ["DuckDB"]],
    [SHARED, "Polars, all cores", "threads", "rowflow", ["Polars", "Polars lazy"]],
    [SHARED, "DuckDB, all cores", "threads", "rowflow", ["DuckDB"]],
    ["The same with `threads: 2`", "`threads: 1`", "threads", "two threads", ["one thread"]],
  ],
  options: [
    ["`readCsv` through `batch()`", "uDSV's callback", "stream", "batch", ["uDSV"]],
    ["`parse` with `simd: false`", "PapaParse", "parse", "portable", ["PapaParse"]],
    ["A typed stream", "an untyped one", "stages", "rowflow", ["untyped"]],
    ["A stream with `table`", "one without", "stages", "table", ["rowflow"]],
    ["The five stages", "`readCsv`", "stages", "spelt out", ["rowflow"]],
    ["A Web Stream of rows", "one that does no parsing", "web", "rowflow", ["bare"]],
  ],
};

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** How many times as fast as its fastest peer a contestant is, or NaN if either was not run. */
export function ratio(row: Record<string, number> = {}, ours: string, peers = READERS): number {
  const best = Math.min(...peers.flatMap((peer) => row[peer] ?? []));
  return Number.isFinite(best) ? best / row[ours]! : NaN;
}

/** The comparisons whose contestants have run on all the main workloads. */
export function summarise(times: Times) {
  return Object.entries(COMPARISONS).flatMap(([section, rows]) =>
    rows.flatMap(([title, against, job, ours, peers]) => {
      const ratios = Object.keys(MAIN).map((name) => ratio(times[job]?.[name], ours, peers));
      if (ratios.some(Number.isNaN)) return [];
      const [mean, worst] = [geometricMean(ratios), Math.min(...ratios)];
      const worstOn = Object.keys(MAIN)[ratios.indexOf(worst)];
      return [{ section, title, against, mean, worst, worstOn }];
    })
  );
}

export const SIZES = [1e3, 3e4, 3e5, 4e6];

/** The jobs of by_size.ts, and what each stands against. */
export const SIZED: Record<string, [title: string, against: string]> = {
  export: ["A spelt export, with `importCsv`", "uDSV"],
  upload: ["The same with a Zod schema", "PapaParse"],
  records: ["Records of text", "uDSV"],
  typed: ["Typed records", "uDSV"],
  report: ["Typed, with `table` and `onIssue`", "uDSV"],
  column: ["One column, with `readColumns`", "Polars"],
  core: ["Records, with the core", "PapaParse"],
};

/** For each size, the mean over the workloads. */
export function sizedRatios(times: Times, job: string): number[] {
  const rows = Object.entries(times[`sized ${job}`]!);
  return SIZES.map((size) =>
    geometricMean(
      rows.filter(([key]) => parseInt(key) === size).map(([, row]) =>
        ratio(row, "rowflow", [...READERS, "Polars"])
      ),
    )
  );
}
