/** One field of the input. */
export interface Token {
  /** Its content, without quotes and escapes. */
  readonly text: string;
  /** Whether it was in quotes. */
  readonly quoted: boolean;
  /** The line where it starts, from 1. */
  readonly line: number;
  /** The character in that line, from 1. */
  readonly column: number;
  /** Its record, from 1. */
  readonly record: number;
  /** Its place in that record, from 0. */
  readonly index: number;
}

/** Whole records of the input, with the bounds of their fields. Iterating it makes tokens. */
export interface TokenBlock extends Iterable<Token> {
  /** Keeps a block from passing for a row. */
  readonly [Symbol.toStringTag]: "TokenBlock";
  /** Which scanner made it. */
  readonly scanner: "simd" | "portable";
  /** How many records it holds. */
  readonly count: number;
}
