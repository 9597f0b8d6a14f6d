import type { Runtime } from "./runtimes.ts";
import { MAIN } from "./workloads.ts";

/** Milliseconds by job, workload and contestant. */
export type Times = Record<string, Record<string, Record<string, number>>>;

export type Results = {
  [Name in Runtime]?: {
    version: string;
    machine: string;
    sizes: Record<string, number>;
    times: Times;
  };
};

interface Comparison {
  title: string;
  job: string;
  ours: string;
  /** The fastest of these counts, on each workload. */
  peers: string[];
  target: number;
}

const READERS = ["uDSV", "csv-simple-parser", "PapaParse", "d3-dsv", "csv-parse"];
const WRITERS = ["d3-dsv", "PapaParse", "csv-stringify"];

const COMPARISONS: Comparison[] = ([
  ["`parse`", "parse", "rowflow", READERS, 1.25],
  ["`parse`, typed records", "typed", "rowflow", ["uDSV"], 1.25],
  ["`parseColumns`", "columns", "rowflow", ["uDSV"], 3],
  ["`for await` over `readCsv`", "stream", "rowflow", ["uDSV"], 1],
  ["The same through `batch()`", "stream", "batch", ["uDSV"], 1.4],
  ["`stringify`", "stringify", "rowflow", WRITERS, 1.3],
  ["`simd: false`, to PapaParse", "parse", "portable", ["PapaParse"], 1],
  ["Typed stream, to untyped", "stages", "rowflow", ["untyped"], 1 / 1.15],
  ["With `table`, to without", "stages", "table", ["rowflow"], 0.8],
  ["Five stages, to `readCsv`", "stages", "spelt out", ["rowflow"], 1 / 1.05],
  ["Web Stream, to a bare one", "web", "rowflow", ["bare"], 0.7],
] as [string, string, string, string[], number][])
  .map(([title, job, ours, peers, target]) => ({ title, job, ours, peers, target }));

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
