import type { Syntax } from "../dialect/syntax.ts";

/** What the rows of one block share. */
export interface Origin {
  /** Dropped once reading has moved on, so that a row that is kept does not keep its input. */
  text: string | undefined;
  readonly syntax: Syntax;
}

/** How a row's cells relate to its record's fields. Cells are named by their position. */
export interface Layout {
  /** The field of each cell, if they are not the same. */
  readonly fields?: readonly number[] | undefined;
  /** The name of each cell, in the file's order. An object would put names like `2024` first. */
  readonly names?: readonly string[] | undefined;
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

const PLAIN: Layout = {};

/** Where a row came from, and which of its cells were quoted. */
export class Provenance {
  // Declared rather than defined, so that each is written once: one is made for every row.
  declare readonly origin: Origin | undefined;
  /** Where the record starts in its origin's text. */
  declare readonly start: number;
  declare readonly line: number;
  declare readonly record: number;
  /** By field, the text of each that was in quotes, so that a cell put in its place is not. */
  declare readonly quoted: readonly unknown[] | undefined;
  declare readonly layout: Layout;
  /** The characters of all its fields, or 0 if they were not counted. */
  declare readonly size: number;

  constructor(
    origin: Origin | undefined,
    start: number,
    line: number,
    record: number,
    quoted: readonly unknown[] | undefined,
    layout: Layout,
    size = 0,
  ) {
    this.origin = origin;
    this.start = start;
    this.line = line;
    this.record = record;
    this.quoted = quoted;
    this.layout = layout;
    this.size = size;
  }

  fieldOf(position: number): number {
    return this.layout.fields?.[position] ?? position;
  }

  isQuoted(position: number, text: string): boolean {
    return this.quoted?.[this.fieldOf(position)] === text;
  }

  with(layout: Layout): Provenance {
    return new Provenance(
      this.origin,
      this.start,
      this.line,
      this.record,
      this.quoted,
      layout,
      this.size,
    );
  }
}

/** A constructor that returns another object makes that object the `this` of its subclasses. */
class Adopter {
  constructor(row: object) {
    return row;
  }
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

export function provenanceOf(row: object): Provenance | undefined {
  return ProvenanceField.of(row);
}

export function withProvenance<Row extends object>(row: Row, provenance: Provenance): Row {
  new ProvenanceField(row, provenance);
  return row;
}

/**
 * Engines forget the shape of an array with provenance when none is alive, and with it all the code that
 * they have optimised for it. This one stays.
 */
export const SPECIMEN: object = withProvenance(
  [""],
  new Provenance(undefined, 0, 0, 0, undefined, PLAIN),
);

/** Follows a stream of rows, and places one that has no provenance on the line after the last. */
export class ProvenanceTracker {
  #line = 0;
  #record = 0;

  next(row: object): Provenance {
    const provenance = provenanceOf(row) ??
      new Provenance(undefined, 0, this.#line + 1, this.#record + 1, undefined, PLAIN);
    this.#line = provenance.line;
    this.#record = provenance.record;
    return provenance;
  }
}

/** The characters of some cells, with one more for each. */
export function sizeOf(cells: readonly unknown[]): number {
  let size = cells.length;
  for (const cell of cells) if (typeof cell === "string") size += cell.length;
  return size;
}
