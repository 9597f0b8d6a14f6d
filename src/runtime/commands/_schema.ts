// Prints what a file's records are, for a compiler, a validator or a database.
import { basename } from "node:path";
import { importCsv, type ImportedColumn, pipe, tap } from "../../../mod.ts";
import { type Settings, UsageError } from "./_arguments.ts";
import { open } from "./_input.ts";
import { warner } from "./_messages.ts";
import { print } from "./_output.ts";
import { Input, selection } from "./_peek.ts";
import { asSql } from "./_sql.ts";
import { asTypeScript, type Table } from "./_typescript.ts";
import { asZod } from "./_zod.ts";

type Printer = (columns: readonly ImportedColumn[], table: Table) => string[] | Promise<string[]>;

const PRINTERS = new Map<string, Printer>([["ts", asTypeScript], ["zod", asZod], ["sql", asSql]]);

export async function schema(settings: Settings): Promise<void> {
  const { files: [file], language, header, reading, nullValues } = settings;
  const printer = PRINTERS.get(language);
  if (!printer) throw new UsageError(`--as must be one of ${[...PRINTERS.keys()].join(", ")}`);
  const input = new Input(open(file));
  const select = await selection(input, settings, header ?? "auto");
  const options = { ...reading, header, select, nullValues };
  const chunks: Uint8Array[] = [];
  const kept = pipe(input.read(), tap((chunk) => void chunks.push(chunk)));
  // A fact such as "never empty" holds only if every row has been seen.
  const { records, columns } = await importCsv(kept, { ...options, onIssue: warner(settings) });
  const texts = async () =>
    (await importCsv(chunks, { ...options, types: false, nullValues: undefined })).records;

  if (columns.length === 0) throw new Error("it has no columns");
  const name = file === "-" ? "records" : basename(file).replace(/(?<=.)(?:\.\w+)?(?:\.gz)?$/i, "");
  const lines = await printer(columns, { name, records, texts });
  await print(lines.map((line) => `${line}\n`));
}
