import { inferSchema, parseTables } from "../../../mod.ts";
import { align } from "./_align.ts";
import type { Settings } from "./_arguments.ts";
import { open } from "./_input.ts";
import { print, printJson } from "./_output.ts";
import { Input, type Start } from "./_peek.ts";
import { importStart, readStart } from "./_read_start.ts";

const SAMPLE_ROWS = 1000;

export async function sniff(settings: Settings): Promise<void> {
  const input = new Input(open(settings.files[0]));
  const start = await input.peek();
  const { dialect, types } = await (settings.auto ? importedTypes : inferredTypes)(input, settings);
  const tables = listTables(start, settings);
  if (settings.json) return printJson({ ...dialect, types: Object.fromEntries(types), tables });
  const facts = Object.entries(dialect).map(describeFact);
  const columns = types.map(([name, type]) => [name, describeType(type)]);
  const parts = [align(facts), align([["column", "type"], ...columns], true)];
  if (tables.length > 0) {
    const head = ["table", "line", "rows", "title", "names"];
    parts.push(align([head, ...tables.map(describeTable)], true));
  }
  await print([parts.join("\n")]);
}

function describeFact([name, value]: [string, unknown]): string[] {
  return [name, JSON.stringify(value) ?? "any"];
}

function describeTable(table: ReturnType<typeof listTables>[number], index: number): string[] {
  const { line, rows, isCut, title, names } = table;
  const count = isCut ? `${rows} or more` : `${rows}`;
  return [`${index}`, `${line}`, count, title.join(" / "), names.join(", ")];
}

type TypeList = (readonly [name: string, type: string | { readonly type: string }])[];

async function inferredTypes(input: Input, settings: Settings) {
  const { dialect, names, rows } = await readStart(input, settings, SAMPLE_ROWS);
  const { nullValues, reading: { decimal, dateOrder, locale } } = settings;
  const schema = inferSchema(rows, { nullValues, decimal, dateOrder, locale });
  const typeOf = (name: string) => Object.hasOwn(schema, name) ? schema[name]! : "string";
  const types: TypeList = names.map((name) => [name, typeOf(name)]);
  return { dialect, types };
}

async function importedTypes(input: Input, settings: Settings) {
  const { dialect, columns } = await importStart(input, settings);
  const types: TypeList = columns.map((
    { name, type, currency },
  ) => [name, currency ? { type, currency } : type]);
  return { dialect, types };
}

/** The tables in the start of a file. `isCut` marks one that goes on beyond it. */
function listTables({ bytes, isWhole }: Start, { reading: { table: _, ...reading } }: Settings) {
  const tables = parseTables(bytes, { ...reading, strict: false });
  return tables.map(({ line, title, names, rows }, at) => (
    { line, title, names, rows: rows.length, isCut: !isWhole && at === tables.length - 1 }
  ));
}

function describeType(format: TypeList[number][1]): string {
  if (typeof format === "string") return format;
  const { type, ...spelling } = format;
  return [type, ...Object.entries(spelling).map(([name, mark]) => `${name} "${mark}"`)].join(", ");
}
