import { MAIN } from "./workloads.ts";

/** Milliseconds by job, workload and contestant. */
export type Times = Record<string, Record<string, Record<string, number>>>;

const READERS = ["uDSV", "csv-simple-parser", "PapaParse", "d3-dsv", "csv-parse"];
const WRITERS = ["d3-dsv", "PapaParse", "csv-stringify"];

const [SUM, KEPT] = ["`readColumns`, one column summed", "`readColumns`, all columns kept"];

/** On each workload, the fastest of `peers` counts. */
type Row = [title: string, against: string, job: string, ours: string, peers: string[]];

/** By the table of docs/performance.md that shows them. */
const COMPARISONS: Record<string, Row[]> = {
  main: [
    [SUM, "Polars, one thread", "sum", "rowflow", ["Polars", "Polars lazy"]],
    [KEPT, "Polars, one thread", "batches", "rowflow", ["Polars"]],
    ["`parseColumns`", "uDSV", "columns", "rowflow", ["uDSV"]],
    ["`parse`", "the fastest peer", "parse", "rowflow", READERS],
    ["`parse`, typed records", "uDSV", "typed", "rowflow", ["uDSV"]],
    ["`for await` over `readCsv`", "uDSV's callback", "stream", "rowflow", ["uDSV"]],
    ["`stringify`", "the fastest peer", "stringify", "rowflow", WRITERS],
    ["`writeCsv`", "d3-dsv and `TextEncoder`", "write", "rowflow", ["d3-dsv"]],
  ],
  native: [
    [SUM, "Polars, all cores", "sum", "rowflow", ["Polars, all", "Polars lazy, all"]],
    [SUM, "DuckDB, one thread", "sum", "rowflow", ["DuckDB"]],
    [SUM, "DuckDB, all cores", "sum", "rowflow", ["DuckDB, all"]],
    [KEPT, "Polars, all cores", "batches", "rowflow", ["Polars, all"]],
    [KEPT, "DuckDB, one thread", "batches", "rowflow", ["DuckDB"]],
    [KEPT, "DuckDB, all cores", "batches", "rowflow", ["DuckDB, all"]],
  ],
  workers: [
    ["One worker", "no splits", "splits", "1 workers", ["unsplit"]],
    ["Two workers", "one worker", "splits", "2 workers", ["1 workers"]],
    ["Three workers", "one worker", "splits", "3 workers", ["1 workers"]],
    ["Four workers", "one worker", "splits", "4 workers", ["1 workers"]],
    ["Two workers", "Polars, two threads", "splits", "2 workers", ["Polars", "Polars lazy"]],
    ["Two workers", "DuckDB, two threads", "splits", "2 workers", ["DuckDB"]],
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
      return [{ section, title, against, ratios, mean, worst }];
    })
  );
}
