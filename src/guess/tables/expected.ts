import type { Row } from "../../core/cells/filled.ts";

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
