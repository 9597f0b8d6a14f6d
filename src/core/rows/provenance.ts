import { Adopter } from "../../stream/stages/trace.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { FileContext } from "../settled.ts";
import { RECORD_QUOTED, RECORD_SIZE } from "../tokens/layout.ts";
import type { Records } from "../tokens/records.ts";
import type { Widths } from "./widths.ts";

/** What the rows of one block share. */
export interface Origin {
  /** Dropped once reading has moved on, so that a row that is kept does not keep its input. */
  text: string | undefined;
  readonly syntax: Syntax;
}

/** What `parseRows` leaves for the stage that names its rows. */
export interface Parsing {
  /** The names that it was given, or `"auto"` if it was told that there may be none. */
  readonly header: readonly string[] | "auto" | undefined;
  /** With `"auto"`, which drops a last column without a name from the header, and not from the table. */
  readonly widths?: Widths | undefined;
  /** Whether a value beyond the header has been thrown, told or allowed already. */
  readonly isWidthChecked: boolean;
}

/** What the stages that made a row know of its table. It stays true if the row is rebuilt. */
export interface RowFacts {
  /** The name of each cell, in the file's order. An object would put names like `2024` first. */
  readonly names?: readonly string[] | undefined;
  /** The columns of exact decimals: by name in records, and else by position. */
  readonly decimals?: readonly (string | number)[] | undefined;
  /** For rows that have no names yet. */
  readonly parsing?: Parsing | undefined;
}

/** How a row's cells relate to its record's fields. Cells are named by their position. */
export interface Layout extends RowFacts {
  /** The field of each cell, if they are not the same. */
  readonly fields?: readonly number[] | undefined;
  /** What the file calls each cell's column. */
  readonly headings?: readonly string[] | undefined;
  /** On the first row that is typed, in case it turns out to be the header. */
  readonly untyped?: Untyped | undefined;
}

export interface Untyped {
  /** The cells before typing, and after. */
  readonly cells: readonly unknown[];
  readonly typed: readonly unknown[];
  /** What an empty cell at a position reads as. */
  empty(position: number, name: string | undefined): unknown;
}

/** Where a row came from, and which of its cells were quoted. */
export interface Provenance {
  readonly origin: Origin | undefined;
  /** Where the record starts in its origin's text. */
  readonly start: number;
  /** Where the next one starts. An ordinary record does without it, as a scan finds its end. */
  readonly end?: number | undefined;
  readonly line: number;
  readonly record: number;
  /** By field, the text of each that was in quotes, so that a cell put in its place is not. */
  readonly quoted: readonly unknown[] | undefined;
  layout: Layout;
  /** For a row that the caller has rebuilt, and that so has no origin: what is known of its file. */
  readonly context?: FileContext | undefined;
  /** Whether its place in a file is not known, so that `line` and `record` only count rows. */
  readonly isCounted?: boolean | undefined;
}

export function provenanceIn(
  block: Records,
  record: number,
  origin: Origin,
  layout: Layout,
): Provenance {
  return {
    origin,
    start: block.start(record),
    end: block.start(record + 1),
    line: block.line(record),
    record: block.firstRecord + record,
    quoted: quotedCells(block, record),
    layout,
  };
}

/** The quoted cells of a record, as a `Provenance` holds them. */
export function quotedCells(block: Records, record: number): string[] | undefined {
  if (block.records[RECORD_SIZE * record + RECORD_QUOTED] === 0) return undefined;
  const first = block.firstField(record);
  const quoted = new Array<string>(block.width(record));
  for (let at = 0; at < quoted.length; at++) {
    if (block.isQuoted(first + at)) quoted[at] = block.cell(first + at);
  }
  return quoted;
}

export function fieldOf({ layout }: Provenance, position: number): number {
  return layout.fields?.[position] ?? position;
}

export function wasQuoted(row: Provenance, position: number, text: string): boolean {
  return row.quoted?.[fieldOf(row, position)] === text;
}

/**
 * `new ProvenanceField(row, …)` adds a private field to the row, unseen by equality, JSON and the console.
 */
export class ProvenanceField extends Adopter {
  readonly #provenance: Provenance;

  constructor(row: object, provenance: Provenance) {
    super(row);
    this.#provenance = provenance;
  }

  static of(row: object): Provenance | undefined {
    return #provenance in row ? row.#provenance : undefined;
  }
}

/** What finds a row's provenance. A row builder may add a field of its own, and its finder here. */
export const FINDERS: ((row: object) => Provenance | undefined)[] = [];

export function provenanceOf(row: object): Provenance | undefined {
  let found = ProvenanceField.of(row);
  for (let at = FINDERS.length - 1; !found && at >= 0; at--) found = FINDERS[at]!(row);
  return found;
}

/** The characters of some cells, with one more for each. */
export function sizeOf(cells: readonly unknown[]): number {
  let size = cells.length;
  for (const cell of cells) if (typeof cell === "string") size += cell.length;
  return size;
}
