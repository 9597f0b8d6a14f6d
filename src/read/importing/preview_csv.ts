// Shows the start of an upload, and suggests a column for each field.
import { ignore } from "../../stream/stages/flow.ts";
import type { ByteSource, Chunk, Source } from "../../stream/stages/stage.ts";
import { isValue, kindOf } from "../../core/cells/kinds.ts";
import type { Row } from "../../core/cells/text.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import { type Parse, TYPE_ERROR, ValueWithIssue } from "../../core/types/column_type.ts";
import { typeIn } from "../../core/types/type_table.ts";
import { type Field, furtherNames, Matcher } from "../../guess/records/header_finder.ts";
import type { ReadConfig } from "../chains/config.ts";
import { columnOf, type ImportConfig, importConfig, parserFor, type Validator } from "./_config.ts";
import { emitting, Importer } from "./_importer.ts";
import { likeness, unusedPositions } from "./_issues.ts";
import {
  type Checked,
  checkImportOptions,
  DEFAULT_MAX_BYTES,
  type FieldOf,
  type ImportedRow,
  type ImportOptions,
} from "./options.ts";

// Ranks the free columns of a file for each field that has none.

/** The cells that are tried of each column, and the columns whose cells are tried. */
const MOST_CELLS = 10;
const MOST_COLUMNS = 100;
/** Further columns follow in the order of the file, as their sender could hold up a server. */
const MOST_RANKED = 500;

/** A name of any likeness counts for less than cells that fit, since those are what gets imported. */
const WEIGHT_OF_FIT = 2;
const WEIGHT_OF_NAME = 1.5;
/** What a column loses for being the likely one of another field. */
const WEIGHT_OF_RIVAL = 0.5;
/** What a column of numbers or dates loses for a field of text, which any column fits. */
const WEIGHT_OF_VALUES = 0.2;
/** The fit of a column that has no cells to go by. */
const UNTRIED = 0.5;

interface Unmatched {
  readonly fields: readonly Field[];
  /** The free positions. */
  readonly positions: readonly number[];
  readonly header: Row;
  readonly rows: readonly Row[];
}

/** By position among the free columns, how well each column suits one field, from 0 to 1. */
interface Rating {
  readonly names: number[];
  readonly fits: number[];
}

/** Gives the positions for each field, the best first. */
async function suggest(
  { fields, positions: all, header, rows }: Unmatched,
  { options, reading: settings, validator }: ImportConfig,
): Promise<number[][]> {
  if (fields.length === 0) return [];
  const positions = all.slice(0, MOST_RANKED);
  const parsers = fields.map(({ name }) => trialParser(name, settings));
  const ratings = fields.map((field): Rating => ({
    names: positions.map((at) => likenessOf(field, header[at] ?? "")),
    fits: positions.map(() => UNTRIED),
  }));
  const columns = positions.slice(0, MOST_COLUMNS).map((at) => cellsAt(rows, at, settings));
  for (const [column, cells] of columns.entries()) {
    if (cells.length === 0) continue;
    const verdicts: boolean[][] = [];
    for (const text of cells) {
      options.signal?.throwIfAborted();
      verdicts.push(await tryCell(text, fields, parsers, validator));
    }
    ratings.forEach(({ fits }, field) => {
      fits[column] = verdicts.filter((passes) => passes[field]).length / cells.length;
    });
  }

  const claims = ratings.map(claimsOf);
  const haveValues = columns.map(holdsValues);
  return ratings.map(({ names, fits }, field) => {
    const scores = positions.map((position, column) => {
      const rivals = claims.map((claim, other) => other === field ? 0 : claim[column]!);
      const isMismatch = !parsers[field] && haveValues[column];
      const gain = WEIGHT_OF_FIT * fits[column]! + WEIGHT_OF_NAME * names[column]!;
      const loss = WEIGHT_OF_RIVAL * Math.max(...rivals) + (isMismatch ? WEIGHT_OF_VALUES : 0);
      return { position, score: gain - loss };
    });
    const ranked = scores.sort((a, b) => b.score - a.score).map(({ position }) => position);
    return [...ranked, ...all.slice(MOST_RANKED)];
  });
}

function likenessOf(field: Field, heading: string): number {
  return Math.max(...[field.name, ...furtherNames(field)].map((name) => likeness(name, heading)));
}

/** A field claims a column by its name, or by fitting it better than it does most others. */
function claimsOf({ names, fits }: Rating): number[] {
  const usual = fits.reduce((sum, fit) => sum + fit, 0) / fits.length;
  return fits.map((fit, column) => Math.max(names[column]!, fit - usual));
}

function cellsAt(rows: readonly Row[], position: number, { nullValues }: ReadConfig): string[] {
  const cells = rows.map((row) => row[position]?.trim() ?? "");
  return cells.filter((text) => text !== "" && !nullValues?.includes(text)).slice(0, MOST_CELLS);
}

function holdsValues(cells: readonly string[]): boolean {
  return cells.length > 0 && cells.every((text) => isValue(kindOf(text)));
}

/** Absent for a field of text. */
function trialParser(name: string, settings: ReadConfig): Parse | undefined {
  const type = typeIn(settings.types, name);
  if (typeof type !== "function") return parserFor(type, settings);
  return (text) => {
    try {
      return type(text);
    } catch {
      return TYPE_ERROR;
    }
  };
}

/** Whether a text would pass as each of the fields. The schema is asked once for them all. */
async function tryCell(
  text: string,
  fields: readonly Field[],
  parsers: readonly (Parse | undefined)[],
  validator: Validator | undefined,
): Promise<boolean[]> {
  const results = parsers.map((parse) => parse ? parse(text) : text);
  const values = results.map((result) => result instanceof ValueWithIssue ? result.value : result);
  const entries = fields.map(({ name }, at) => [name, values[at]] as const);
  const row = Object.fromEntries(entries.filter(([, value]) => value !== TYPE_ERROR));
  const refused = validator ? await refusedColumns(row, validator) : [];
  // A date whose order is open has no value yet, and still fits.
  return fields.map(({ name }, at) =>
    values[at] === TYPE_ERROR ? results[at] !== TYPE_ERROR : !refused.includes(name)
  );
}

async function refusedColumns(row: object, validator: Validator): Promise<unknown[]> {
  try {
    const { issues = [] } = await validator.validate(row);
    return issues.map((objection) => columnOf(objection, row));
  } catch {
    // A schema need not cope with a part of a row. It then has no say.
    return [];
  }
}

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
