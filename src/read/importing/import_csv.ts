import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import { collect } from "./_collect.ts";
import type { Checked } from "./field_names.ts";
import { checkImportOptions, type ImportOptions } from "./options.ts";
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
export async function importCsv<const Options extends ImportOptions = Record<never, never>>(
  source: Chunk | Source<Chunk> | ByteSource,
  options?: Checked<Options, ImportOptions>,
): Promise<ImportResult<ImportedRecord<Options>>> {
  const given: ImportOptions = options ?? {};
  checkImportOptions(given);
  const result = await collect(source as Source<Chunk>, given);
  for (const issue of result.issues) given.onIssue?.(issue);
  return result as ImportResult<ImportedRecord<Options>>;
}
