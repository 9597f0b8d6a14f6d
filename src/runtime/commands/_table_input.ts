import { pipe, take, toArray, writeCsv } from "../../../mod.ts";
import { type Settings, UsageError } from "./_arguments.ts";
import { toCell } from "./_exact_json.ts";
import { open } from "./_input.ts";
import { everyKey, keysOf, readJson } from "./_json_rows.ts";
import { Input } from "./_peek.ts";

/**
 * The input of a command that reads tables, and the settings to read it with. JSON becomes CSV on
 * the way. `most` is how many of its records are needed.
 */
export async function tableInput(settings: Settings, most = Infinity): Promise<[Input, Settings]> {
  const { files: [file], from, flattens } = settings;
  const { dateOrder, firstYear, locale, timeZone } = settings.reading;
  if (from === "csv" || from === "tsv") {
    if (flattens) throw new UsageError("--flatten is for JSON input");
    return [new Input(open(file)), settings];
  }
  if (from !== "json" && from !== "jsonl") {
    throw new UsageError("--from must be csv, json or jsonl");
  }
  const records = readJson(settings, from);
  const first = most < Infinity ? await pipe(records, take(most), toArray) : undefined;
  const columns = first ? await keysOf(first) : await everyKey(settings, from) ?? namesIn(settings);
  const bytes = pipe(
    first ?? records,
    writeCsv({ columns, transform: toCell, trailingNewline: true, escapeFormulas: false }),
  );
  const reading = {
    dateOrder,
    firstYear,
    locale,
    timeZone,
    detect: false,
    skipRows: 0,
    skipEmptyLines: false,
  };
  const header = settings.header ?? (columns ? true : undefined);
  return [new Input(bytes), { ...settings, reading, header }];
}

/** Standard input cannot be read twice, so its keys are those that are selected, if any are. */
function namesIn({ select }: Settings): string[] | undefined {
  return select?.some((column) => /^\d+$/.test(column)) ? undefined : select;
}
