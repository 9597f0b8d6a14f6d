// Several CSV files, as what `convert` reads.
import { concatCsv } from "../../../mod.ts";
import { openFile } from "../files/open_file.ts";
import { formatOf, type Settings, UsageError } from "./_arguments.ts";
import { respells, type RowSource } from "./_csv_rows.ts";
import { open } from "./_input.ts";
import { refuser } from "./_refusals.ts";

export async function joinRows(settings: Settings): Promise<RowSource> {
  const { files, reading: { table, ...reading }, auto, types, nullValues } = settings;
  checkJoin(settings);
  const header = settings.header ?? (auto ? "auto" : true);
  const sources = [];
  for (const [at, file] of files.entries()) sources.push(await sourceOf(file, at));
  const rows = concatCsv(sources, {
    ...reading,
    table: table as number | undefined,
    // Files without a header are joined by position.
    header: header || [],
    select: settings.select?.map((column) => header ? column : `column_${column}`),
    nullValues,
    types: auto ? "auto" : types && "columns",
    onIssue: refuser(settings),
  });
  return { rows };
}

function checkJoin({ files, from, reading, keepsForm, types, writing }: Settings): void {
  if ([from, ...files.map(formatOf)].some((format) => format.startsWith("json"))) {
    throw new UsageError("only CSV files can be joined");
  }
  if (files.indexOf("-") !== files.lastIndexOf("-")) {
    throw new UsageError("standard input can be read only once");
  }
  if (keepsForm) throw new UsageError("--keep-form is for one file");
  if (reading.table === "all") throw new UsageError("--table all is for one file");
  if (respells(writing) && !types) {
    throw new UsageError("to spell the values of several files anew, pass --types or --auto");
  }
}

/** A file on disk says so, and is then closed until its turn comes. Any error says which file it is about. */
async function sourceOf(file: string, at: number): Promise<AsyncIterable<Uint8Array>> {
  const named = (error: unknown) => Object.assign(Object(error), { source: at });
  async function* read(): AsyncGenerator<Uint8Array> {
    try {
      yield* open(file);
    } catch (error) {
      throw named(error);
    }
  }
  if (file === "-") return read();
  const opened = await openFile(file).catch((error) => Promise.reject(named(error)));
  return Object.assign({ [Symbol.asyncIterator]: read }, { size: opened.size, read: opened.read });
}
