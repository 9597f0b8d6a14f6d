import type { SettledTokens } from "../tokens/converter.ts";
import type { Widths } from "./widths.ts";

/**
 * What the stages of one run have settled so far. It is the one value that passes beside the data:
 * a later stage finds here what a row cannot tell it, as when the caller has rebuilt the row.
 */
export interface Settled extends SettledTokens {
  /** The first records of the table, until its widths have been found. */
  sample?: string[][] | undefined;
  widths?: Widths | undefined;
  /** The header as the file has it. */
  header?: readonly string[] | undefined;
}
