import type { Syntax } from "../dialect/syntax.ts";

/**
 * What the stages of one run have settled so far. A later stage finds here what a row cannot tell
 * it, as when the caller has rebuilt the row.
 */
export interface Settled {
  /** How the input is written. */
  syntax?: Syntax;
  /** The names of the columns, in order. An object would put names like `2024` first. */
  names?: readonly string[] | undefined;
}
