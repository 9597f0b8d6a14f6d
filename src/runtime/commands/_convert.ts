import { encodeText, map, nestRecord, pipe, writeCsv, type WriteCsvOptions } from "../../../mod.ts";
import { formatOf, type Settings, UsageError } from "./_arguments.ts";
import { readRows, type RowSource } from "./_csv_rows.ts";
import { toCell } from "./_exact_json.ts";
import { joinRows } from "./_joined_rows.ts";
import { everyKey, readJson, toJsonArray, toJsonLines } from "./_json_rows.ts";
import { print, save } from "./_output.ts";

const TABLES = new Map<string, WriteCsvOptions>([
  ["csv", {}],
  ["tsv", { delimiter: "\t" }],
  ["excel", { delimiter: ";", bom: true, escapeFormulas: true }],
]);
const FORMATS = [...TABLES.keys(), "jsonl", "json"];
const WORKBOOK = /\.(?:xls[xmb]?|ods|parquet)$/i;

export async function convert(settings: Settings): Promise<void> {
  const { output, to = formatOf(output), from } = settings;
  checkFormats(settings, from, to);
  const isJson = !TABLES.has(to);
  const { rows, form } = await rowsOf(settings, isJson);
  const bytes = isJson
    ? pipe(
      settings.nests ? pipe(rows, map(nestRecord)) : rows,
      to === "json" ? toJsonArray : toJsonLines,
      encodeText(),
    )
    : pipe(rows, writeCsv(writingOptions(settings, to, form)));
  await (output === undefined || output === "-" ? print(bytes) : save(bytes, output));
}

function rowsOf(settings: Settings, isJson: boolean): Promise<RowSource> {
  const { files, from } = settings;
  if (files.length > 1) return joinRows(settings);
  return TABLES.has(from) ? readRows(settings, isJson) : readJsonRows(settings, from, isJson);
}

function checkFormats(
  { output = "", writing, keepsForm, flattens, nests }: Settings,
  from: string,
  to: string,
): void {
  if (!FORMATS.includes(to)) throw new UsageError(`--to must be one of ${FORMATS.join(", ")}`);
  if (!FORMATS.includes(from)) throw new UsageError("--from must be csv, json or jsonl");
  const [ending] = WORKBOOK.exec(output) ?? [];
  if (ending) {
    throw new UsageError(
      `rowflow cannot write ${ending} files; for a spreadsheet, write a .csv file with --to excel`,
    );
  }
  if (!TABLES.has(to) && (keepsForm || Object.keys(writing).length > 0)) {
    throw new UsageError("--keep-form and the --out flags are for CSV output");
  }
  if (flattens && TABLES.has(from)) throw new UsageError("--flatten is for JSON input");
  if (nests && TABLES.has(to)) throw new UsageError("--nest is for JSON output");
  if (keepsForm && !TABLES.has(from)) throw new UsageError("--keep-form is for CSV input");
}

async function readJsonRows(settings: Settings, from: string, isJson: boolean): Promise<RowSource> {
  const { select } = settings;
  const rows = readJson(settings, from);
  if (!isJson) {
    return { rows, form: { columns: select ?? await everyKey(settings, from), transform: toCell } };
  }
  if (!select) return { rows };
  return {
    rows: pipe(rows, map((row) => Object.fromEntries(select.map((key) => [key, row[key]])))),
  };
}

/** Flags outrank the format that was asked for, and that outranks the input's form. */
function writingOptions(
  settings: Settings,
  to: string,
  form: RowSource["form"],
): WriteCsvOptions {
  const { header, writing, from } = settings;
  // From table to plain table, each cell is copied as it is.
  const copying = TABLES.has(from) && { escapeFormulas: false };
  const options = {
    trailingNewline: true,
    ...copying,
    ...form,
    ...TABLES.get(to),
    ...writing,
    header,
  };
  const { encoding = "utf-8" } = options;
  const isUnicode = /^utf/i.test(encoding);
  // Hardly any program knows UTF-16 without its mark.
  const needsMark = /^utf-16/i.test(writing.encoding ?? "");
  return { ...options, bom: isUnicode && (needsMark || options.bom) };
}
