import { ignore } from "../../stream/stages/flow.ts";
import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import { Matcher } from "../../guess/records/matcher.ts";
import { unusedPositions } from "./_header_check.ts";
import { Importer } from "./_importer.ts";
import { emitting } from "./_row_judge.ts";
import { suggest } from "./_suggestions.ts";
import { type ImportConfig, importConfig } from "./_terms.ts";
import type { Checked, FieldOf } from "./field_names.ts";
import { checkImportOptions, DEFAULT_MAX_BYTES, type ImportOptions } from "./options.ts";
import type { ImportedRow } from "./result.ts";

/** What {@linkcode previewCsv} finds at the start of a file. */
export interface Preview<Field extends string = string> {
  /** The file's own headings, all of them. It is empty if the file has none. */
  readonly header: string[];
  /** The cells of the first rows of data, up to 100. */
  readonly rows: string[][];
  /** How the start of the file is written. */
  readonly dialect: DetectedDialect;
  /** Where an import would find each field: a position from 0, or `null`. It can be passed on. */
  readonly headings: Record<Field, number | null>;
  /** For each field whose heading is `null`: the free positions, the likeliest first. */
  readonly suggestions: Partial<Record<Field, number[]>>;
}

const MOST_ROWS = 100;

/**
 * Reads the start of an upload, so that its sender can say which column is which. It takes the options
 * of `importCsv`, and does not throw for a missing column. To rank the columns, it tries the schema on
 * a few of their cells.
 *
 * @example
 * ```ts
 * import { importCsv, previewCsv } from "@rowflow/csv";
 *
 * const file = new Blob(["SKU,Colour,Quantity\nA1,red,50\n"]);
 * const types = { sku: "string", qty: "number" } as const;
 * const { headings, suggestions } = await previewCsv(file, { types });
 * headings; // { sku: 0, qty: null }
 * suggestions; // { qty: [2, 1] }
 * await importCsv(file, { types, headings: { ...headings, qty: 2 } });
 * ```
 */
export async function previewCsv<const Options extends ImportOptions = Record<never, never>>(
  source: Chunk | Source<Chunk> | ByteSource,
  options?: Checked<Options, ImportOptions>,
): Promise<Preview<FieldOf<Options>>> {
  const given: ImportOptions = options ?? {};
  checkImportOptions(given);
  // A file without a header can still be imported, by the positions that its sender chooses.
  const config = importConfig({ ...given, header: given.header ?? "auto", onIssue: ignore });
  const { maxBytes = DEFAULT_MAX_BYTES } = given;
  const importer = new Importer(asText(config));
  const rows = await firstRows(importer.read(source as Source<Chunk>, { maxBytes }, emitting));
  const [table] = importer.tables;
  const header = table?.names ?? [];

  const placement = config.matcher.place(header);
  const positions = new Map(placement.positions);
  // An import refuses a field that two headings match, so the sender has to choose.
  for (const { field } of placement.clashes) positions.delete(field.name);
  const fields = config.matcher.fields.filter(({ parts }) => parts.length === 0);
  const open = fields.filter(({ name }) => !positions.has(name));
  const free = unusedPositions(positions, header, config.reading);
  const rankings = await suggest({ fields: open, positions: free, header, rows }, config);

  const preview: Preview = {
    header: table?.headings ?? [],
    rows,
    dialect: importer.dialect,
    headings: Object.fromEntries(fields.map(({ name }) => [name, positions.get(name) ?? null])),
    suggestions: Object.fromEntries(open.map(({ name }, at) => [name, rankings[at]!])),
  };
  return preview as Preview<FieldOf<Options>>;
}

/** A config that finds the same table, and asks nothing of its columns or rows. */
function asText({ options, reading, choice, expected }: ImportConfig): ImportConfig {
  return {
    options: { signal: options.signal },
    reading: {
      ...reading,
      types: false,
      select: undefined,
      transform: undefined,
      onHeader: undefined,
    },
    givesCells: true,
    judgesRows: false,
    choice,
    expected,
    matcher: new Matcher([], {}),
    validator: undefined,
  };
}

/** The data up to the next header. The source is let go as soon as there are enough. */
async function firstRows(all: AsyncIterable<ImportedRow<unknown>>): Promise<string[][]> {
  const rows: string[][] = [];

  for await (const row of all) {
    if (row.status !== "skipped") rows.push(row.cells);
    const isPastTable = row.status === "skipped" && row.role === "header" && rows.length > 0;
    if (isPastTable || rows.length === MOST_ROWS) break;
  }
  return rows;
}
