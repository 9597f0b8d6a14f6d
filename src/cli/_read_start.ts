import { type DetectedDialect, pipe, readCsv, take, toArray, withHeaders } from "../../mod.ts";
import type { Settings } from "./_arguments.ts";
import { open } from "./_input.ts";
import { warner } from "./_messages.ts";

/** The start of a file's table, with names made up if it has none. */
export async function readStart(settings: Settings, count: number) {
  const { files: [file], header = "auto", select } = settings;
  const onIssue = warner(file);
  let dialect: DetectedDialect | undefined;
  const onDialect = (found: DetectedDialect) => void (dialect = found);
  const { skipRows = "auto" } = settings.reading;
  const rows = await toArray(pipe(
    open(file),
    readCsv({ ...settings.reading, skipRows, skipEmptyLines: "greedy", onDialect, onIssue }),
    take(count + 1),
  ));
  // A header alone gives no records, so an empty one is added to learn the names from.
  const named = await toArray(
    pipe([...rows, []], withHeaders({ header, select, indexed: true, onIssue })),
  );
  const names = named.reduce(
    (most, { headers }) => headers.length > most.length ? headers : most,
    [] as readonly string[],
  );
  const hasHeader = named.length === rows.length;
  return {
    dialect: { ...dialect!, header: hasHeader },
    names,
    rows: named.slice(0, -1).slice(0, count),
  };
}
