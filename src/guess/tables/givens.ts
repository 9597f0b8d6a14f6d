import type { TableFacts } from "../../core/settled.ts";
import type { Expected } from "./expected.ts";

/** What a caller knows better than the labeller. */
export interface Givens {
  /**
   * With a list of names, a row is a header only if it stands out. With `"auto"`, a header of one
   * row is judged as `withHeaders` would judge it.
   */
  readonly header?: boolean | "auto" | readonly string[] | undefined;
  readonly headerRows?: number | undefined;
  /** Whether the first row that holds anything starts the table. */
  readonly hasNoTitle?: boolean;
  /** Whether all that follows the header is data. */
  readonly isOneTable?: boolean;
  /** With this, a row below the header is data unless it says itself that it is none. */
  readonly expected?: Expected | undefined;
  /** Whether the first table to read is the one with the expected names, wherever it stands. */
  readonly seeksNames?: boolean;
  /** For a later part of a file: how its table starts. */
  readonly start?: TableFacts | undefined;
}
