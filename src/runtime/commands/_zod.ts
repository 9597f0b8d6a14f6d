// A Zod schema with which `importCsv` reads the same file again.
import type { ImportedColumn } from "../../../mod.ts";
import { keyOf, literalOf, type Table } from "./_typescript.ts";

/** A column with more words than this is text to a schema. */
const MOST_WORDS = 20;

/** To a schema's number, `7%` might mean 7 as well as 0.07. So the schema has to say. */
const PERCENT = [
  'const percent = z.string().endsWith("%")',
  '  .transform((text) => Number(`${text.slice(0, -1).trim().replace(",", ".")}e-2`))',
  "  .pipe(z.number());",
  "",
];

export async function asZod(columns: readonly ImportedColumn[], table: Table): Promise<string[]> {
  const texts = await table.texts();
  const fields = columns.map((column) => {
    const cells = table.records.map((record, row) => (
      { value: record[column.name], text: `${texts[row]![column.name] ?? ""}`.trim() }
    ));
    return fieldFor(column, cells);
  });
  return [
    'import { z } from "zod";',
    "",
    ...fields.some((field) => /^(?:z\.union\(\[)?percent/.test(field)) ? PERCENT : [],
    "export const schema = z.object({",
    ...columns.map((column, at) => `  ${keyOf(column)}: ${fields[at]},`),
    "});",
    "",
    "export type Row = z.infer<typeof schema>;",
  ];
}

interface Cell {
  readonly value: unknown;
  readonly text: string;
}

function fieldFor({ type }: ImportedColumn, cells: readonly Cell[]): string {
  const textsOf = (
    test: (value: unknown) => boolean,
  ) => [
    ...new Set(
      cells.filter(({ value, text }) => text !== "" && test(value)).map(({ text }) => text),
    ),
  ];
  const words = textsOf((value) => typeof value === "string");
  const nulls = textsOf((value) => value === null);
  const isReadable = type !== "percent" || cells.every(isPlainShare);
  const isText = type === "string" || words.length > MOST_WORDS || !isReadable;
  const choices = isText ? ["z.string()"] : [
    type === "percent" ? type : `z.${type}()`,
    ...words.map((word) => `z.literal(${literalOf(word)})`),
    ...nulls.map((word) => `z.literal(${literalOf(word)}).transform(() => null)`),
  ];
  const field = choices.length > 1 ? `z.union([${choices.join(", ")}])` : choices[0]!;
  return cells.some(({ value }) => value === null) ? `${field}.nullable()` : field;
}

/** Whether the printed `percent` would read a cell as it has been read. */
function isPlainShare({ value, text }: Cell): boolean {
  if (typeof value !== "number") return true;
  return text.endsWith("%") && Number(`${text.slice(0, -1).trim().replace(",", ".")}e-2`) === value;
}
