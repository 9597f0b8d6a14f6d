// Prints what a file's records are, for a compiler, a validator or a database.
import { basename } from "node:path";
import { importCsv, type ImportedColumn } from "../../../mod.ts";
import { type Settings, UsageError } from "./_arguments.ts";
import { open } from "./_input.ts";
import { warner } from "./_messages.ts";
import { print } from "./_output.ts";
import { Input, selection } from "./_peek.ts";
import { asSql, type Table } from "./_sql.ts";
import { visible } from "./_terminal.ts";

type Printer = (columns: readonly ImportedColumn[], table: Table) => string[];

const PRINTERS = new Map<string, Printer>([["ts", asType], ["zod", asZod], ["sql", asSql]]);

export async function schema(settings: Settings): Promise<void> {
  const { files: [file], language, header, reading, nullValues } = settings;
  const printer = PRINTERS.get(language);
  if (!printer) throw new UsageError(`--as must be one of ${[...PRINTERS.keys()].join(", ")}`);
  const input = new Input(open(file));
  const select = await selection(input, settings, header ?? "auto");
  // A fact such as "never empty" holds only if every row has been seen.
  const { records, columns } = await importCsv(input.read(), {
    ...reading,
    header,
    select,
    nullValues,
    onIssue: warner(settings),
  });
  if (columns.length === 0) throw new Error("it has no columns");
  const name = file === "-" ? "records" : basename(file).replace(/(?<=.)(?:\.\w+)?(?:\.gz)?$/i, "");
  await print(printer(columns, { name, records }).map((line) => `${line}\n`));
}

/** The kinds of value in a column, as TypeScript and Zod both name them. */
function kindsOf({ type, words }: ImportedColumn): string[] {
  const kind = type === "percent" ? "number" : type;
  return words > 0 ? [kind, "string"] : [kind];
}

/** In a string, a heading cannot become code. */
function keyOf({ name }: ImportedColumn): string {
  // In an object's literal, this one would set the prototype.
  if (name === "__proto__") return '["__proto__"]';
  return /^[a-z_]\w*$/i.test(name) ? name : visible(JSON.stringify(name));
}

function asType(columns: readonly ImportedColumn[], { records }: Table): string[] {
  const members = columns.map((column) => {
    const kinds = kindsOf(column).map((kind) => kind === "date" ? "Date" : kind);
    const hasNull = column.empty > 0 && records.some((record) => record[column.name] === null);
    return `  ${keyOf(column)}: ${[...kinds, ...hasNull ? ["null"] : []].join(" | ")};`;
  });
  return ["export interface Row {", ...members, "}"];
}

function asZod(columns: readonly ImportedColumn[]): string[] {
  const fields = columns.map((column) => {
    const kinds = kindsOf(column).map((kind) => `z.${kind}()`);
    const field = kinds.length > 1 ? `z.union([${kinds.join(", ")}])` : kinds[0];
    return `  ${keyOf(column)}: ${field}${column.empty > 0 ? ".nullable()" : ""},`;
  });
  return [
    'import { z } from "zod";',
    "",
    "export const schema = z.object({",
    ...fields,
    "});",
    "",
    "export type Row = z.infer<typeof schema>;",
  ];
}
