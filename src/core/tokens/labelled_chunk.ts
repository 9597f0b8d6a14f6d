import type { Decimal, Dialect } from "../dialect/dialect.ts";
import type { FindingAt } from "../issues/finding.ts";

/** Decoded text, with all that `tokenize` needs to know about it. */
export interface LabelledChunk {
  /** A piece of the input. */
  readonly text: string;
  /** How to read it. `newline` is set only if no other line end may end a record. */
  readonly dialect: Dialect & { readonly decimal?: Decimal | undefined };
  /** How many characters at the start are a `sep=` line, and no record. */
  readonly skip: number;
  /** Guesses and undecodable bytes, for `parseRows` to report. */
  readonly notices: readonly FindingAt[];
}
