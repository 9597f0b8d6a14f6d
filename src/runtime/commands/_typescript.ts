// A TypeScript type for the records that `importCsv` gives.
import type { ImportedColumn } from "../../../mod.ts";
import { visible } from "./_terminal.ts";

type Records = readonly Readonly<Record<string, unknown>>[];

/** What a printer knows of a file, beyond its columns. */
export interface Table {
  readonly name: string;
  readonly records: Records;
  /** The same records, with each cell as its text. */
  texts(): Promise<Records>;
}

const TYPE_NAMES: Readonly<Record<string, string>> = { percent: "number", date: "Date" };

export function asTypeScript(columns: readonly ImportedColumn[], { records }: Table): string[] {
  const members = columns.map((column) => {
    const { name, type, empty, words } = column;
    // An empty cell of text is `""`, unless it has a word for no value.
    const hasNull = empty > 0 && records.some((record) => record[name] === null);
    const types = [TYPE_NAMES[type] ?? type, words > 0 && "string", hasNull && "null"];
    return `  ${keyOf(column)}: ${types.filter(Boolean).join(" | ")};`;
  });
  return ["export interface Row {", ...members, "}"];
}

/** In a string, a file's text can become neither code nor a command to a terminal. */
export function literalOf(text: string): string {
  return visible(JSON.stringify(text));
}

export function keyOf({ name }: ImportedColumn): string {
  // In an object's literal, this one would set the prototype.
  if (name === "__proto__") return '["__proto__"]';
  return /^[a-z_]\w*$/i.test(name) ? name : literalOf(name);
}
