import {
  type DetectedDialect,
  importCsv,
  pipe,
  readCsv,
  take,
  toArray,
  withHeaders,
} from "../../../mod.ts";
import type { Settings } from "./_arguments.ts";
import { warner } from "./_messages.ts";
import { type Input, selection } from "./_peek.ts";

/** The start of a file's table, with names made up if it has none. */
export async function readStart(input: Input, settings: Settings, count: number) {
  const { header = "auto", reading } = settings;
  const select = await selection(input, settings, header || "auto");
  const onIssue = warner(settings);
  let dialect: DetectedDialect | undefined;
  const onDialect = (found: DetectedDialect) => void (dialect = found);
  const { skipRows = "auto" } = reading;
  const rows = await toArray(pipe(
    input.read(),
    readCsv({
      ...reading,
      skipRows,
      skipEmptyLines: reading.skipEmptyLines ?? "greedy",
      onDialect,
      onIssue,
    }),
    // One for the header, and one that shows whether more follow.
    take(count + 2),
  ));
  let names: readonly string[] = [];
  const onHeader = (found: string[]) => void (names = found);
  const isJoined = header === "auto" && Boolean(reading.headerRows);
  const naming = { header: isJoined || header, select, indexed: true, onHeader, onIssue } as const;
  const named = await toArray(pipe(rows, withHeaders(naming)));
  const shown = named.slice(0, count);
  for (const { headers } of shown) if (headers.length > names.length) names = headers;
  return {
    dialect: { ...dialect!, header: named.length < rows.length },
    names,
    rows: shown,
    hasMore: named.length > count,
  };
}

/** The start of a file as `importCsv` reads it. */
export async function importStart(input: Input, settings: Settings) {
  const { header, reading, nullValues } = settings;
  const select = await selection(input, settings, header || "auto");
  const { bytes } = await input.peek();
  return importCsv(bytes, {
    ...reading,
    header,
    select,
    nullValues,
    maxIssues: Infinity,
    onIssue: warner(settings),
  });
}
