import { MAIN } from "./workloads.ts";

/** Milliseconds by job, workload and contestant. */
export type Times = Record<string, Record<string, Record<string, number>>>;

interface Comparison {
  title: string;
  against: string;
  job: string;
  ours: string;
  /** The fastest of these counts, on each workload. */
  peers: string[];
}

const READERS = ["uDSV", "csv-simple-parser", "PapaParse", "d3-dsv", "csv-parse"];
const WRITERS = ["d3-dsv", "PapaParse", "csv-stringify"];

const [SUM, KEPT] = ["`readColumns`, one column summed", "`readColumns`, all columns kept"];

const COMPARISONS: Comparison[] = ([
  [SUM, "Polars, one thread", "sum", "rowflow", ["Polars", "Polars lazy"]],
  [KEPT, "Polars, one thread", "batches", "rowflow", ["Polars"]],
  ["`parseColumns`", "uDSV", "columns", "rowflow", ["uDSV"]],
  ["`parse`", "the fastest peer", "parse", "rowflow", READERS],
  ["`parse`, typed records", "uDSV", "typed", "rowflow", ["uDSV"]],
  ["`for await` over `readCsv`", "uDSV's callback", "stream", "rowflow", ["uDSV"]],
  ["`stringify`", "the fastest peer", "stringify", "rowflow", WRITERS],
  ["`writeCsv`", "d3-dsv and `TextEncoder`", "write", "rowflow", ["d3-dsv"]],
  [SUM, "Polars, all cores", "sum", "rowflow", ["Polars, all", "Polars lazy, all"]],
  [SUM, "DuckDB, one thread", "sum", "rowflow", ["DuckDB"]],
  [SUM, "DuckDB, all cores", "sum", "rowflow", ["DuckDB, all"]],
  [KEPT, "Polars, all cores", "batches", "rowflow", ["Polars, all"]],
  [KEPT, "DuckDB, one thread", "batches", "rowflow", ["DuckDB"]],
  [KEPT, "DuckDB, all cores", "batches", "rowflow", ["DuckDB, all"]],
  ["Two workers", "one worker", "splits", "2 workers", ["1 workers"]],
  ["Three workers", "one worker", "splits", "3 workers", ["1 workers"]],
  ["Four workers", "one worker", "splits", "4 workers", ["1 workers"]],
  ["One worker", "no splits", "splits", "1 workers", ["unsplit"]],
  ["Two workers", "Polars, two threads", "splits", "2 workers", ["Polars", "Polars lazy"]],
  ["Two workers", "DuckDB, two threads", "splits", "2 workers", ["DuckDB"]],
  ["`readCsv` through `batch()`", "uDSV's callback", "stream", "batch", ["uDSV"]],
  ["`parse` with `simd: false`", "PapaParse", "parse", "portable", ["PapaParse"]],
  ["A typed stream", "an untyped one", "stages", "rowflow", ["untyped"]],
  ["A stream with `table`", "one without", "stages", "table", ["rowflow"]],
  ["The five stages", "`readCsv`", "stages", "spelt out", ["rowflow"]],
  ["A Web Stream of rows", "one that does no parsing", "web", "rowflow", ["bare"]],
] as [string, string, string, string, string[]][])
  .map(([title, against, job, ours, peers]) => ({ title, against, job, ours, peers }));

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** How many times as fast as its fastest peer a contestant is, or NaN if either was not run. */
export function ratio(row: Record<string, number> = {}, ours: string, peers = READERS): number {
  const best = Math.min(...peers.flatMap((peer) => row[peer] ?? []));
  return Number.isFinite(best) ? best / row[ours]! : NaN;
}

export function summarise(times: Times) {
  return COMPARISONS.flatMap((comparison) => {
    const { job, ours, peers } = comparison;
    const ratios = Object.keys(MAIN).map((workload) => ratio(times[job]?.[workload], ours, peers));
    if (ratios.some(Number.isNaN)) return [];
    return [{ ...comparison, ratios, mean: geometricMean(ratios), worst: Math.min(...ratios) }];
  });
}
