import { MOST_SAMPLED_ROWS } from "../../core/rows/first_records.ts";
import { isByColumn } from "../../core/types/options.ts";
import type { Known } from "../../core/types/typed_row.ts";
import { isBytes, keep } from "../../stream/helpers/bytes.ts";
import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import { collect } from "./_collect.ts";
import { sizeOfSource } from "./_metered.ts";
import { type AnyImportOptions, checkImportOptions } from "./options.ts";
import type { ImportedRecord, ImportResult } from "./result.ts";

/**
 * Reads an export with no settings, or an upload with every fault listed. It finds the table, names
 * and types its columns, and rejects each row that does not fit `types` or `schema`. Titles, totals
 * and the like are in `skipped`. It throws only what makes the whole file useless: `not_csv`,
 * `missing_column`, `duplicate_header` and `limit_exceeded`.
 *
 * @example
 * ```ts
 * import { importCsv } from "@rowflow/csv";
 *
 * const file = new Blob(["SKU;Unit Price\nA1;2,50\nB2;free\n"]);
 * const { records, rejected } = await importCsv(file, { types: { sku: "string", unitPrice: "number" } });
 * records; // [{ sku: "A1", unitPrice: 2.5 }]
 * rejected[0]?.issues[0]?.problem; // Line 3: "free" in Unit Price is not a number
 * ```
 */
export async function importCsv<const Options extends AnyImportOptions = Record<never, never>>(
  source: Chunk | Source<Chunk> | ByteSource,
  options?: Known<Options, AnyImportOptions>,
): Promise<ImportResult<ImportedRecord<Options>>> {
  const given: AnyImportOptions = options ?? {};
  checkImportOptions(given);
  const result = await readOnceOrTwice(source as Source<Chunk>, given);
  for (const issue of result.issues) given.onIssue?.(issue);
  return result as ImportResult<ImportedRecord<Options>>;
}

/** A type that is guessed from a sample may turn out wrong, and then all rows are read again. */
async function readOnceOrTwice(
  source: Source<Chunk>,
  options: AnyImportOptions,
): Promise<ImportResult<unknown>> {
  const { maxBytes = 2 ** 28, onProgress, types = "auto", schema, onInvalid } = options;
  const meter = { total: sizeOfSource(source), maxBytes, onProgress };
  if (!isByColumn(types) || schema || onInvalid) return collect(source, options, meter);

  const held: Chunk[] = [];
  const lateCells = new Map<string | number, string[]>();
  const first = await collect(source, options, {
    ...meter,
    onChunk: (chunk) => held.push(isBytes(source) ? chunk : keep(chunk)),
    onMisfit(column, text) {
      const cells = lateCells.get(column) ?? [];
      if (cells.length < MOST_SAMPLED_ROWS) cells.push(text.trim());
      lateCells.set(column, cells);
    },
  });
  if (lateCells.size === 0) return first;
  // The records of both readings would else be in memory at once.
  first.records.length = 0;
  return collect(held, { ...options, onDialect: undefined, onHeader: undefined }, { lateCells });
}
