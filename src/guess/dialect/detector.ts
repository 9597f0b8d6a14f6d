import type { Dialect } from "../../core/dialect/dialect.ts";

/** What detection may choose from. In each list, the first is the answer when nothing fits. */
export interface Candidates {
  /** By default `,` `;` tab `|`, and on strong evidence space `:` `#` `^` `~` U+0001 U+001F. */
  delimiters?: readonly string[] | undefined;
  /** By default `"` and `'`. `null` stands for no quoting. */
  quotes?: readonly (string | null)[] | undefined;
  /** By default a field closes with the quote that opened it. */
  endQuotes?: readonly string[] | undefined;
  /** If given, the most frequent one is the only line end. */
  newlines?: readonly string[] | undefined;
}

/** Decides on a dialect from the start of a file. What it leaves out is as in RFC 4180. */
export type Detector = (sample: string) => Partial<Dialect>;
