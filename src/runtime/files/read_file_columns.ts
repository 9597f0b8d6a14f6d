import { availableParallelism } from "node:os";
import { checkOptions, LIMIT } from "../../core/issues/option_rules.ts";
import type { Known } from "../../core/types/row_types.ts";
import type { ColumnBatch, ColumnsOf } from "../../fast/columns/column_batch.ts";
import { READ_RULES, type ReadOptions, SIGNAL } from "../../read/chains/config.ts";
import { abortable } from "../../stream/combinators/pass_on.ts";
import { pipe } from "../../stream/stages/pipe.ts";
import { findFile } from "./_disk_file.ts";
import { fileBatches } from "./_file_batches.ts";
import { startThread } from "./_threads.ts";

/** Options of {@linkcode readFileColumns}: those of `readColumns`, and how to run. */
export interface FileColumnOptions extends Omit<ReadOptions, "indexed" | "split"> {
  /** The most threads that read, with the caller's. The default depends on the cores and the file. */
  threads?: number | undefined;
  /** Stops the reading, which then throws the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** Longer parts are faster, and the batches of all columns take more memory than those of a few. */
const PART_LENGTH = { all: 1 << 21, selected: 1 << 23 };

/**
 * Reads a file as batches of columns, on every core. It gives the rows, issues and errors that
 * `readColumns` would, in the same order, and reads only a little ahead of the caller.
 *
 * One thread does it all for a small file, a pipe, or a file that cannot be split. A function cannot
 * be sent to another thread, so an option such as `transform` also means one. `onIssue`, `onHeader`
 * and `onDialect` are fine.
 *
 * @example
 * ```ts
 * import { readFileColumns } from "@rowflow/csv/file";
 *
 * let total = 0;
 * const options = { select: ["mass"], types: { mass: "number" } } as const;
 * for await (const { columns: [mass] } of readFileColumns("examples/orders.csv", options)) {
 *   for (const value of mass.values) total += value || 0;
 * }
 * ```
 */
export function readFileColumns<
  const Options extends FileColumnOptions = Record<never, never>,
>(
  path: string | URL,
  options?: Known<Options, FileColumnOptions>,
): AsyncIterable<ColumnBatch<ColumnsOf<Options>>> {
  const { indexed: _, split: __, ...rules } = READ_RULES;
  checkOptions(options ?? {}, { ...rules, threads: LIMIT, signal: SIGNAL });
  const { threads: most, signal, ...reading }: FileColumnOptions = options ?? {};

  async function* batches(): AsyncGenerator<ColumnBatch> {
    const file = await findFile(path);
    const threads = threadsFor(
      file.size,
      { threads: most, select: reading.select },
      availableParallelism(),
    );
    const partLength = reading.select ? PART_LENGTH.selected : PART_LENGTH.all;
    yield* fileBatches(file, reading, { threads, partLength, startThread });
  }
  return (signal ? pipe(batches(), abortable(signal)) : batches()) as AsyncIterable<never>;
}

/**
 * The least bytes for each thread. One that gets under 64 MB takes longer to start than it saves, and
 * so is started only if the caller has asked for it.
 */
const LENGTH_PER_THREAD = { byDefault: 1 << 26, asked: 1 << 23, beside: 1 << 27 };

/** How many threads read a file, with the caller's. Under 2, it is not split. */
export function threadsFor(
  size: number,
  { threads, select }: { readonly threads?: number | undefined; readonly select?: unknown },
  cores: number,
): number {
  if (threads !== undefined) return Math.min(threads, Math.floor(size / LENGTH_PER_THREAD.asked));
  // One thread has the file read ahead on another core, which for a few columns is nearly as good.
  const least = select && cores <= 2 ? LENGTH_PER_THREAD.beside : LENGTH_PER_THREAD.byDefault;
  return Math.min(cores, Math.floor(size / least));
}
