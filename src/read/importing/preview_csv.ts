// Shows the start of an upload, and suggests a column for each field.
import { ignore } from "../../stream/stages/flow.ts";
import type { Chunk, Source } from "../../stream/stages/stage.ts";
import type { Row } from "../../core/cells/text.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import { Matcher } from "../../guess/records/header_finder.ts";
import { type ImportConfig, importConfig } from "./_config.ts";
import { emitting, Importer, sizeOfSource } from "./_importer.ts";
import { unusedPositions } from "./_issues.ts";
import { suggest } from "./_suggestions.ts";
import {
  type Checked,
  checkImportOptions,
  DEFAULT_MAX_BYTES,
  type FieldOf,
  type ImportedRow,
  type ImportOptions,
  type Upload,
} from "./options.ts";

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
  /** For each field whose heading is `null`: the free positions whose cells fit it, the likeliest first. */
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
 * suggestions; // { qty: [2] }
 * await importCsv(file, { types, headings: { ...headings, qty: 2 } });
 * ```
 */
export async function previewCsv<const Options extends ImportOptions = Record<never, never>>(
  source: Upload,
  options?: Checked<Options, ImportOptions>,
): Promise<Preview<FieldOf<Options>>> {
  const given: ImportOptions = options ?? {};
  checkImportOptions(given);
  // A file without a header can still be imported, by the positions that its sender chooses.
  const config = importConfig({ ...given, header: given.header ?? "auto", onIssue: ignore });
  const { maxBytes = DEFAULT_MAX_BYTES } = given;
  // A caller who has set a limit is spared the choice of columns for a file that is over it.
  const total = given.maxBytes === undefined ? undefined : sizeOfSource(source);
  const importer = new Importer(asText(config));
  const rows = await firstRows(
    importer.read(source as Source<Chunk>, { total, maxBytes }, emitting),
  );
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
function asText(
  { options, reading, choice, matcher, sought, expected }: ImportConfig,
): ImportConfig {
  // An import takes a row with only some of the names for the header too, and throws for the others.
  const areInFirstRow = (row: Row) =>
    matcher.place(row).positions.size > matcher.place(row.map(() => "")).positions.size;
  return {
    options: { signal: options.signal },
    reading: {
      ...reading,
      types: false,
      otherTypes: undefined,
      select: undefined,
      transform: undefined,
      onHeader: undefined,
    },
    givesCells: true,
    judgesRows: false,
    choice,
    sought: sought && { ...sought, areInFirstRow },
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
