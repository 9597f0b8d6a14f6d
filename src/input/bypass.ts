/**
 * A way round the reading stages for UTF-8 bytes. They offer it while they hold nothing back and
 * would only build ordinary rows, and each adds what it knows.
 */
export interface Bypass {
  /** Whether only ASCII may take it, as the encoding is still to be guessed. */
  readonly isAsciiOnly?: boolean;
  /** The dialect and limits, as the kernel's `scan` takes them. */
  readonly settings?: readonly number[];
  /** Tells the tokenizer what has gone past it. */
  advance?(records: number, lines: number): void;
}

export interface Bypassable {
  bypass?(): Bypass | undefined;
}
