import { ignore } from "../../stream/stages/flow.ts";
import type { BuiltInStage, Chunk, Source } from "../../stream/stages/stage.ts";
import { Importer } from "./_importer.ts";
import { sizeOfSource } from "./_metered.ts";
import { emitting } from "./_row_judge.ts";
import { importConfig } from "./_terms.ts";
import type { Checked } from "./field_names.ts";
import { checkRowsOptions, type ImportRowsOptions } from "./options.ts";
import type { ImportedRecord, ImportedRow } from "./result.ts";

/**
 * Reads as `importCsv` does, but as a stage, in bounded memory. It gives each row that is not blank,
 * in the order of the file, as accepted, rejected or skipped. A rejected row has its own issues, and
 * all others go to `onIssue`.
 *
 * @example
 * ```ts
 * import { importRows, pipe } from "@rowflow/csv";
 *
 * const feed = new Blob(["name,qty\nbolt,4\nnut,free\n"]);
 * for await (const row of pipe(feed, importRows({ types: { name: "string", qty: "number" } }))) {
 *   if (row.status === "accepted") console.log(row.line, row.record); // 2 { name: "bolt", qty: 4 }
 *   if (row.status === "rejected") console.log(row.line, row.cells); // 3 ["nut", "free"]
 * }
 * ```
 */
export function importRows<
  const Options extends ImportRowsOptions = Record<never, never>,
>(
  options?: Checked<Options, ImportRowsOptions>,
): BuiltInStage<Chunk, ImportedRow<ImportedRecord<Options>>> {
  const given: ImportRowsOptions = options ?? {};
  checkRowsOptions(given);
  // Faults are sought only for a listener, and here they decide what becomes of a row.
  const { onIssue = ignore, onProgress } = given;
  const heard = { ...given, onIssue };
  // A config serves one reading, but what is wrong with the options must show now.
  importConfig(heard);
  return (source) => {
    const total = sizeOfSource(source);
    const importer = new Importer(importConfig(heard));
    return importer.read(source as Source<Chunk>, { total, onProgress }, emitting) as AsyncIterable<
      never
    >;
  };
}
