import type { Known } from "../../core/types/typed_row.ts";
import { isBytes, keep } from "../../stream/helpers/bytes.ts";
import { breathing } from "../../stream/stages/bodies.ts";
import { slices } from "../../stream/stages/slices.ts";
import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import { Importer, mayReadAgain } from "./_importer.ts";
import { limited } from "./_limited.ts";
import { asImportError } from "./_useless_file.ts";
import { checkImportOptions, type ImportOptions } from "./options.ts";
import type { Imported, ImportedRecord } from "./result.ts";

/**
 * Reads an export with no settings, or an upload with every fault listed. It finds the table, names
 * and types its columns, and sets aside each row that does not fit `types` or `schema`. It throws
 * only what makes the whole file useless: `not_csv`, `missing_column` and `limit_exceeded`.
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
  options?: Known<Options, ImportOptions>,
): Promise<Imported<ImportedRecord<Options>>> {
  const given: ImportOptions = options ?? {};
  checkImportOptions(given);
  const { signal, onIssue } = given;
  let importer = new Importer(given);
  // A type that is guessed from a sample may turn out wrong, and then all rows are read again.
  const held: Chunk[] | undefined = mayReadAgain(given) ? [] : undefined;
  const breathe = breathing();
  async function feed(chunk: Chunk): Promise<void> {
    for (const slice of typeof chunk === "string" ? [chunk] : slices(chunk)) {
      if (importer.isDone) return;
      await importer.push(slice);
      await breathe();
      signal?.throwIfAborted();
    }
  }
  try {
    for await (const chunk of limited(source, given)) {
      held?.push(isBytes(source) ? chunk : keep(chunk));
      await feed(chunk);
      if (importer.isDone) break;
    }
    await importer.end();
    if (importer.misfits.size > 0) {
      importer = new Importer(given, importer.misfits);
      for (const chunk of held!) await feed(chunk);
      await importer.end();
    }
  } catch (error) {
    throw asImportError(error, importer.settled.header);
  }
  const { result } = importer;
  for (const issue of onIssue ? result.issues : []) onIssue!(issue);
  return result as Imported<ImportedRecord<Options>>;
}
