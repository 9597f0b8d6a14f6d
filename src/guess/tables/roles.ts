// What the labeller is told, and what it answers.
import type { Row } from "../../core/cells/filled.ts";

/** What a row is to its table. A `"note"` is a title above it or a footnote below it. */
export type Role = "note" | "header" | "data" | "total" | "blank";

/** What is in doubt at a table's start: that a row is a title, a header, or a header's second row. */
export type Doubt = "title" | "header" | "units";

/** Rows before `start` are a title, and those from `end` on lie below the header. */
export interface Head {
  readonly start: number;
  readonly end: number;
  /** Where the table's first records end, as far as they have been seen. */
  readonly recordsEnd: number;
  /** Whether the header's first row has the caller's names, which the others must not change. */
  readonly isNamedByTop?: boolean;
  readonly doubt?: Doubt | undefined;
}

/** What is decided about a row. */
export interface Ruling {
  readonly role: Role;
  /** Whether it is left out without proof. */
  readonly isGuess?: boolean;
  /** For a record that is kept although it may be none. */
  readonly looksLike?: "total" | "note";
  /** Whether only the sums could settle it, which a later part of a file lacks. */
  readonly needsSums?: boolean;
}

/** What a caller has said of a table, by `types` or a schema. It outranks every guess. */
export interface Expected {
  /** How many of the caller's names a row has. It is 0 if the row lacks a required one. */
  countNames(row: Row): number;
  /**
   * Makes a test for the rows of this width under these names. It passes a row whose cells may all
   * be of their types. The last word is the typer's, which knows how each column is spelt.
   */
  testFor(names: Row, width: number): (row: Row) => boolean;
}

/** The header and the first records of a table. It is plain data, so a split can carry it. */
export type TableFacts = readonly (readonly Row[])[];

/** What a caller knows better than the labeller. */
export interface Givens {
  /** With a list of names, a row is a header only if it stands out. */
  readonly header?: boolean | "auto" | readonly string[] | undefined;
  readonly headerRows?: number | undefined;
  /** Whether the first row that holds anything starts the table. */
  readonly hasNoTitle?: boolean;
  /** Whether all that follows the header is data. */
  readonly isOneTable?: boolean;
  /** With this, a row below the header is data unless it is proven to be none. */
  readonly expected?: Expected | undefined;
  /** Whether the first table to read is the one with the expected names, wherever it stands. */
  readonly seeksNames?: boolean;
  /** For a later part of a file: how its table starts. */
  readonly start?: TableFacts | undefined;
}
