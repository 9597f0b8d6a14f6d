import { stat } from "node:fs/promises";
import {
  batch,
  cast,
  compose,
  decodeText,
  formatRows,
  jsonLines,
  jsonLinesCodec,
  map,
  pipe,
  readCsv,
  reduce,
  type RowLike,
  type Stage,
  type WriteOptions,
} from "../../mod.ts";
import { type Settings, UsageError } from "./_arguments.ts";
import { open } from "./_input.ts";
import { warner } from "./_messages.ts";
import { print, save } from "./_output.ts";

/** A bigint is written as text, as many readers of JSON would round it. */
const replacer = (_key: string, value: unknown) => typeof value === "bigint" ? `${value}` : value;

/** The start of a formula. Cells are text here, so `escapeFormulas` would guard `-2.5` as well. */
const FORMULA = /^(?!-\d[\d.,]*$)[-=+@\t\r]/;

function guard<T>(value: T): T | string {
  return typeof value === "string" && FORMULA.test(value) ? `'${value}` : value;
}

function guardNames(row: RowLike): RowLike {
  if (Array.isArray(row) || !Object.keys(row).some((name) => FORMULA.test(name))) return row;
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [guard(name), value]));
}

function forExcel(options: WriteOptions): Stage<RowLike, string> {
  const columns = options.columns?.map(guard);
  return compose(
    map(guardNames),
    formatRows({ ...options, columns, delimiter: ";", bom: true, transform: guard }),
  );
}

const FORMATS = new Map<string, (options: WriteOptions) => Stage<RowLike, string>>([
  ["csv", (options) => formatRows(options)],
  ["tsv", (options) => formatRows({ ...options, delimiter: "\t" })],
  [
    "excel",
    forExcel,
  ],
  ["jsonl", () => jsonLinesCodec({ replacer }).encoder],
  ["json", () => jsonArray],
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
  const columns = from === "jsonl" && !isJson
    ? settings.select ?? await everyKey(settings)
    : undefined;
  const text = pipe(rows, format({ columns, header: settings.header, trailingNewline: true }));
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
  return pipe(open(file), readCsv({ ...options, types: types && "columns" }));
}

function readJsonLines(
  { files: [file], reading, select }: Settings,
  isJson = false,
): AsyncIterable<RowLike> {
  const isRow = (value: unknown): value is Record<string, unknown> =>
    typeof value === "object" && value !== null;
  const rows = pipe(open(file), decodeText(reading.encoding), jsonLines.decoder, cast(isRow));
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

const jsonArray: Stage<RowLike, string> = async function* (source) {
  let before = "[\n";
  for await (const rows of pipe(source, batch())) {
    yield before + rows.map((row) => JSON.stringify(row, replacer)).join(",\n");
    before = ",\n";
  }
  yield before === "[\n" ? "[]\n" : "\n]\n";
};
