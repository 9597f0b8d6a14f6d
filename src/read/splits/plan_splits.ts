import { optionsError } from "../../core/issues/create_issue.ts";
import { BOOLEAN, checkOptions, COUNT, LIMIT } from "../../core/issues/option_rules.ts";
import type { Known } from "../../core/types/typed_row.ts";
import { charsetOf, type HttpBody } from "../../stream/stages/bodies.ts";
import { READ_RULES, type ReadOptions } from "../chains/options.ts";
import { rangesOf, type RangeSource } from "./range_source.ts";
import { type Split, splitsOf } from "./splits.ts";

/** Options of {@linkcode planSplits}: those for reading the file, and how to cut it. */
export interface SplitOptions extends Omit<ReadOptions, "split" | "table"> {
  /** Reads the first table, without its title, totals and notes. No other table can be split. */
  table?: 0 | undefined;
  /** The most parts to make. A small file gives fewer. */
  parts: number;
  /**
   * Reads all of the file to place the cuts. Pass it if a part has failed because a cut was inside
   * a very long quoted cell.
   */
  exact?: boolean | undefined;
}

/**
 * Cuts a file into parts that can be read at the same time. Each part's options pin the dialect,
 * encoding, names and types, so the parts in order give exactly the rows of one reading. Planning
 * reads the file's start and a little at each cut. If any part throws, discard them all.
 *
 * @example
 * ```ts
 * import { pipe, planSplits, readCsv } from "@rowflow/csv";
 *
 * const blob = new Blob(["part,qty\n", "bolt,4\n".repeat(5000)]);
 * const read = (start: number, end: number) => blob.slice(start, end).stream();
 * const splits = await planSplits({ size: blob.size, read }, { parts: 4, header: true });
 * for (const { start, end, options } of splits) {
 *   for await (const record of pipe(read(start, end), readCsv(options))) record.qty;
 * }
 * ```
 */
export async function planSplits<const Options extends SplitOptions>(
  source: RangeSource | Blob,
  options: Known<Options, SplitOptions>,
): Promise<Split<Omit<Options, "parts" | "exact">>[]> {
  const file = rangesOf(source);
  const { parts, exact = false, ...given } = checked(file, options);
  const splits: unknown[] = [];
  const charset = charsetOf(source as HttpBody);
  for await (const split of splitsOf(file, given, parts, { exact, charset })) splits.push(split);
  return splits as Split<Omit<Options, "parts" | "exact">>[];
}

function checked(file: RangeSource, options: SplitOptions): SplitOptions {
  if (!COUNT[1](file?.size) || typeof file.read !== "function") {
    throw new TypeError("expected a file as { size, read }");
  }
  const { split: _, ...rules } = READ_RULES;
  checkOptions(options, { ...rules, parts: LIMIT, exact: BOOLEAN });
  if (!Number.isInteger(options.parts)) throw optionsError("parts must be a whole number above 0");

  return options;
}
