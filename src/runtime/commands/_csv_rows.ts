// CSV, as what `convert` reads.
import {
  fromHandlers,
  inferSchema,
  pipe,
  readCsv,
  type RowLike,
  type Schema,
  sniff,
  tap,
  type WriteCsvOptions,
} from "../../../mod.ts";
import type { Settings } from "./_arguments.ts";
import { open } from "./_input.ts";
import { Input, selection } from "./_peek.ts";
import { refuser } from "./_refusals.ts";

/** Rows, and what their input has to say about how they are written. */
export interface RowSource {
  readonly rows: AsyncIterable<RowLike>;
  readonly form?: WriteCsvOptions | undefined;
}

/** From table to table, rows pass as they are unless a flag needs their names. */
export async function readRows(settings: Settings, isJson: boolean): Promise<RowSource> {
  const { files: [file], reading, nullValues, keepsForm } = settings;
  const input = new Input(open(file));
  const header = settings.header ?? usualHeader(settings, isJson);
  const select = await selection(input, settings, header);
  const plain = { ...reading, header, select, nullValues };
  const types = await typesFor(input, plain, settings);
  const form = keepsForm ? await formOf(input, settings) : undefined;

  let names: string[] | undefined;
  let tail: number[] = [];
  let isEmpty = true;
  const rows = pipe(
    input.read(),
    tap((chunk) => void (tail = [...tail, ...chunk.subarray(-2)].slice(-2))),
    readCsv({
      ...plain,
      types,
      onIssue: refuser(settings),
      ...header && { onHeader: (found: string[]) => void (names ??= found) },
      ...form && { encoding: form.encoding },
      ...form && !header && reading.table === undefined && { skipEmptyLines: false },
    }),
    fromHandlers<RowLike>({
      data(row, emit) {
        isEmpty = false;
        const isEmptyLine = Array.isArray(row) && row.length === 1 && row[0] === "";
        emit(form && isEmptyLine ? [] : row);
      },
      done(emit) {
        // Without records, nothing else would carry the names to the writer.
        if (isEmpty && names && !isJson) emit(names);
        const hasLines = names !== undefined || !isEmpty;
        const endsLine = /[\r\n]\0?$/.test(String.fromCharCode(...tail));
        // An empty row ends the last line.
        if (form && hasLines && endsLine) emit([]);
      },
    }),
  );
  return { rows, form };
}

function usualHeader(
  { auto, types, select, writing }: Settings,
  isJson: boolean,
): boolean | "auto" {
  if (auto) return "auto";
  return isJson || types || respells(writing) || select !== undefined;
}

export function respells(writing: WriteCsvOptions): boolean {
  return "decimal" in writing || "dateFormat" in writing;
}

async function formOf(input: Input, { reading }: Settings): Promise<WriteCsvOptions> {
  const { delimiter, quote, escape, backslashes, encoding, decimal } = reading;
  const { bytes } = await input.peek();
  const found = sniff(bytes, { delimiter, quote, escape, backslashes, encoding, decimal });
  return { ...found, trailingNewline: false };
}

async function typesFor(
  input: Input,
  options: Parameters<typeof inferSchema>[1],
  { auto, types, writing }: Settings,
): Promise<Schema | "auto" | "columns" | false> {
  if (auto) return "auto";
  if (types) return "columns";
  if (!respells(writing)) return false;
  // Only the columns that an output flag is about get a type, so that the others stay as they are.
  const schema = inferSchema((await input.peek()).bytes, options);
  const wanted = [writing.decimal && "number", writing.dateFormat && "date"];
  return Object.fromEntries(
    Object.entries(schema)
      .filter(([, type]) => wanted.includes(typeof type === "string" ? type : type.type)),
  );
}
