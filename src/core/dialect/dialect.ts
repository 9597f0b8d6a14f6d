/** How a file marks its fields and records. Every mark may be a string of any length. */
export interface Dialect {
  /** Separates fields. Detected, or else `,`. */
  delimiter?: string | undefined;
  /** Opens a quoted field. Detected, or else `"`. With `null`, quotes are plain text. */
  quote?: string | null | undefined;
  /** Closes a quoted field. The default is `quote`. */
  endQuote?: string | null | undefined;
  /** Inside quotes, makes an end quote or itself plain text. The default is to double the quote. */
  escape?: string | null | undefined;
  /** Ends a record. By default CRLF, LF and CR all do, and CRLF is written. */
  newline?: string | undefined;
  /** Lines that start with this are skipped. */
  comment?: string | undefined;
  /** Drops spaces and tabs around fields, outside quotes. Detected, or else `false`. */
  trim?: boolean | undefined;
  /**
   * The database whose dump this is: a backslash escapes what follows it, and `\N` is `null`. The
   * delimiter is then a tab and there are no quotes, unless you give them.
   */
  backslashes?: "postgresql" | "mysql" | undefined;
}

/** The mark before a number's fraction. */
export type Decimal = "." | ",";

/** What detection found out about a file. Every reader and writer takes it as its options. */
export interface DetectedDialect extends Dialect {
  /** Separates fields. */
  delimiter: string;
  /** Opens a quoted field, or `null` if quotes are plain text. */
  quote: string | null;
  /** The same as the end quote if that is doubled. */
  escape: string | null;
  /** The sample's line end, or `undefined` if it has none or several kinds. */
  newline: string | undefined;
  /** The WHATWG name of the encoding, `cp437` or `cp850`. Text and plain ASCII count as `utf-8`. */
  encoding: string;
  /** Whether fields are padded with spaces. */
  trim: boolean;
  /** How many records precede the table, empty lines included. */
  skipRows: number;
  /** Whether the table's first row looks like names. */
  header: boolean;
  /** The mark before a number's fraction. */
  decimal: Decimal;
  /** From 0 to 1: how well the delimiter fits, and by what margin. Under 0.5, check the result. */
  confidence: number;
  /** Whether it starts with a byte-order mark. */
  bom: boolean;
  /** Whether it starts with Excel's `sep=` line. */
  sepLine: boolean;
  /** Whether it ends with a line end. It is `true` where `onDialect` has not seen the end yet. */
  trailingNewline: boolean;
}

/** Decides on a dialect from the start of a file. What it leaves out is as in RFC 4180. */
export type Detector = (sample: string) => Partial<Dialect>;
