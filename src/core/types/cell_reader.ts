/** What a reader gives for text that is not of its type. */
export const MISFIT: unique symbol = Symbol("misfit");

/** Turns a cell's text into its value. It has no side effects, and may be asked twice. */
export interface Reader {
  read(text: string, quoted: boolean): unknown;
  /**
   * When the kernel's flags stand in for `read`. With a type, any value of that type that it found
   * is the answer. With `"cell"`, unquoted numbers and booleans are, and what is quoted is text.
   * With `"any cell"`, quoted ones are too.
   */
  readonly shortcut?: "number" | "boolean" | "date" | "cell" | "any cell" | undefined;
  /** For a reader that leaves text as it is or makes it `null`: no more bytes than this are `null`. */
  readonly longestNull?: number | undefined;
  /** Whether the kernel must leave numbers such as `1.200` to `read`. */
  readonly isWary?: boolean;
}
