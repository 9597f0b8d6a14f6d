import { stat } from "node:fs/promises";
import {
  batch,
  cast,
  decodeText,
  formatRows,
  fromHandlers,
  jsonLines,
  map,
  pipe,
  readCsv,
  reduce,
  type RowLike,
  splitLines,
  type Stage,
  type WriteOptions,
} from "../../mod.ts";
import { type Settings, UsageError } from "./_arguments.ts";
import { markInexactNumbers, toCell, toJson } from "./_exact_json.ts";
import { open } from "./_input.ts";
import { warner } from "./_messages.ts";
import { print, save } from "./_output.ts";

const FORMATS = new Map<string, (options: WriteOptions) => Stage<RowLike, string>>([
  ["csv", (options) => formatRows(options)],
  ["tsv", (options) => formatRows({ ...options, delimiter: "\t" })],
  [
    "excel",
    (options) => formatRows({ ...options, delimiter: ";", bom: true, escapeFormulas: true }),
  ],
  ["jsonl", () => toJsonLines],
  ["json", () => toJsonArray],
]);

export async function convert(settings: Settings): Promise<void> {
  const { files: [file], output, to = formatOf(output), from = formatOf(file) } = settings;
  const format = FORMATS.get(to);
  if (!format) throw new UsageError(`--to must be one of ${[...FORMATS.keys()].join(", ")}`);
  if (!["csv", "tsv", "excel", "jsonl"].includes(from)) {
    throw new UsageError("--from must be csv or jsonl");
  }
  const isJson = to.startsWith("json");
  const rows = from === "jsonl" ? readJsonLines(settings, isJson) : readRows(settings, isJson);
  const fromJson = from === "jsonl" && !isJson &&
    { columns: settings.select ?? await everyKey(settings), transform: toCell };
  const text = pipe(rows, format({ ...fromJson, header: settings.header, trailingNewline: true }));
  await (output === undefined || output === "-" ? print(text) : save(text, output));
}

function formatOf(path: string | undefined): string {
  const ending = /\.(tsv|json|jsonl|ndjson)(?:\.gz)?$/i.exec(path ?? "")?.[1] ?? "csv";
  return ending.toLowerCase().replace("ndjson", "jsonl");
}

/** From table to table, rows pass as they are unless a flag needs their names. */
function readRows(settings: Settings, isJson: boolean): AsyncIterable<RowLike> {
  const { files: [file], reading, nullValues, select, types } = settings;
  const header = settings.header ?? (isJson || types || select !== undefined);
  const options = { ...reading, header, nullValues, select, onIssue: warner(file) };
  if (!header || isJson) {
    return pipe(open(file), readCsv({ ...options, types: types && "columns" }));
  }

  // Without records, nothing else would carry the names to the writer.
  const names: string[] = [];
  const rename = (name: string) => void names.push(name);
  let isEmpty = true;
  return pipe(
    open(file),
    readCsv({ ...options, rename, types: types && "columns" }),
    fromHandlers<RowLike>({
      data(row, emit) {
        isEmpty = false;
        emit(row);
      },
      done: (emit) => isEmpty && names.length > 0 && emit(select ?? names),
    }),
  );
}

function readJsonLines(
  { files: [file], reading, select }: Settings,
  isJson = false,
): AsyncIterable<RowLike> {
  const isRow = (value: unknown): value is Record<string, unknown> =>
    typeof value === "object" && value !== null;
  const rows = pipe(
    open(file),
    decodeText(reading.encoding),
    splitLines(),
    map((line) => `${markInexactNumbers(line)}\n`),
    jsonLines.decoder,
    cast(isRow),
  );
  if (!select || !isJson) return rows;
  return pipe(rows, map((row) => Object.fromEntries(select.map((key) => [key, row[key]]))));
}

/** A file can be read twice, so that a key that first shows late still gets its column. */
async function everyKey(settings: Settings): Promise<string[] | undefined> {
  const [file] = settings.files;
  if (file === "-" || !(await stat(file)).isFile()) return undefined;
  const keys = await reduce(readJsonLines(settings), (keys, row) => {
    for (const key of Array.isArray(row) ? [] : Object.keys(row)) keys.add(key);
    return keys;
  }, new Set<string>());
  return keys.size > 0 ? [...keys] : undefined;
}

const toJsonLines: Stage<RowLike, string> = (source) =>
  pipe(source, batch(), map((rows) => `${rows.map(toJson).join("\n")}\n`));

const toJsonArray: Stage<RowLike, string> = async function* (source) {
  let before = "[\n";
  for await (const rows of pipe(source, batch())) {
    yield before + rows.map(toJson).join(",\n");
    before = ",\n";
  }
  yield before === "[\n" ? "[]\n" : "\n]\n";
};
