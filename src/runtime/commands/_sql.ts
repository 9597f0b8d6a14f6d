// A `create table` for PostgreSQL.
import type { ImportedColumn } from "../../../mod.ts";
import { visible } from "./_terminal.ts";
import type { Table } from "./_typescript.ts";

/** PostgreSQL cuts a name to this many bytes. */
const LONGEST_NAME = 63;
/** Every table has these columns already. */
const SYSTEM_COLUMNS = ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"];
const INT64_END = 2 ** 63;

export function asSql(columns: readonly ImportedColumn[], { name, records }: Table): string[] {
  const names = namesFor(columns.map(({ name }) => name));
  const lines = columns.map((column, at) => {
    const isRequired = column.empty === 0 && records.length > 0;
    const comma = at < columns.length - 1 ? "," : "";
    return `  ${identifier(names[at]!)} ${typeOf(column, records)}${
      isRequired ? " not null" : ""
    }${comma}`;
  });
  return [`create table ${identifier(fitted(name, ""))} (`, ...lines, ");"];
}

function typeOf(
  { name, type, words, places, hasTime }: ImportedColumn,
  records: Table["records"],
): string {
  if (words > 0 || type === "string") return "text";
  if (type === "date") return hasTime ? "timestamptz" : "date";
  if (type === "boolean") return type;
  const fits = (record: Table["records"][number]) => Math.abs(Number(record[name])) < INT64_END;
  return places === 0 && records.every(fits) ? "bigint" : "numeric";
}

/** A heading that cannot be a name, or not one of its own, gets a number. */
function namesFor(headings: readonly string[]): string[] {
  const isUsable = (name: string) => fitted(name, "") === name && !SYSTEM_COLUMNS.includes(name);
  const taken = new Set([...SYSTEM_COLUMNS, ...headings.filter(isUsable)]);
  return headings.map((heading) => {
    if (isUsable(heading)) return heading;
    let name = fitted(heading, "");
    for (let number = 2; taken.has(name); number++) name = fitted(heading, `_${number}`);
    taken.add(name);
    return name;
  });
}

/** As much of a text as fits into a name before a suffix. No name can hold NUL. */
function fitted(text: string, suffix: string): string {
  const name = text.replaceAll("\0", "_");
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(LONGEST_NAME - suffix.length));
  return name.slice(0, read) + suffix;
}

/** In quotes, a heading cannot become a command. What a terminal would obey is spelt by its number. */
function identifier(name: string): string {
  const quoted = `"${name.replaceAll('"', '""')}"`;
  if (visible(name) === name) return quoted;
  const spell = (character: string) =>
    visible(character) === character && character !== "\\"
      ? character
      : `\\${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `U&${Array.from(quoted, spell).join("")}`;
}
