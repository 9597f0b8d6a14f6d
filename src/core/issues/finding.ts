import type { IssueCode, Severity } from "./csv_error.ts";

/**
 * The facts of an issue, apart from its place. Code that must know anything about an issue asks
 * these, and never its sentences, which `createIssue` makes last. A finding is plain data.
 */
export interface Finding {
  readonly code: IssueCode;
  /** Tells apart the findings of one code that are not treated alike. */
  readonly kind?: FindingKind | undefined;
  /** The default follows from the code. */
  readonly severity?: Severity | undefined;
  /** Whether cells or rows may be wrong if reading goes on, so that a reader throws unless it is heard. */
  readonly isHarmful?: boolean | undefined;
  /** What is wrong. It may hold text of the input or of the caller, in any form. */
  readonly cause: string;
  /** The same for whoever sent the file, if `cause` is in the programmer's terms. */
  readonly plainCause?: string | undefined;
  /** What was done about it. */
  readonly outcome?: Outcome | undefined;
  /** The ways to settle it. Any one of them will do. */
  readonly advice?: readonly Advice[] | undefined;
  /** The hint where there is no advice. */
  readonly hint?: string | undefined;
  /** Whether it is about the whole file, so that the sender is told no line. */
  readonly isOfFile?: boolean;
  /** Whether `cause` itself says where it is, as for a record that cannot be written. */
  readonly namesPlace?: boolean;
  /** Whether it also stands for any more of its kind, further down in the same column. */
  readonly isToldOnce?: boolean;
  readonly field?: string | undefined;
  readonly value?: string | undefined;
  readonly missing?: readonly string[] | undefined;
}

/**
 * A finding at an offset in some text, until its line and column are known.
 *
 * @internal
 */
export interface FindingAt extends Finding {
  readonly offset: number;
}

export type FindingKind =
  // A quote inside a quoted field that neither closes it nor is escaped.
  | "lone quote"
  // A field that starts with a word in quotes, and goes on behind them.
  | "quoted word"
  // A file in which each line is one quoted cell.
  | "quoted lines"
  // A record that is wider than the header, as most of its table are.
  | "as most rows"
  // A cell that is simply not of its column's type.
  | "misfit"
  // A record that sums up others.
  | "subtotal"
  // A table that is left out as a whole.
  | "other table"
  | "gzip";

export type Outcome =
  | "field ended"
  | "quote text"
  | "bytes replaced"
  | "record kept"
  | "row skipped"
  | "row rejected"
  | "cell null"
  | "cell text"
  | "column text"
  | "rounded";

/** One thing that helps. It is spelt in the order of its members. */
export interface Advice {
  /** What to do. If there is an `option`, these are the words before it. */
  readonly action: string;
  readonly option?: string;
  readonly value?: string | number | boolean | null | undefined;
  readonly purpose?: string | undefined;
  /** The column that the advice would find. */
  readonly column?: string;
  /** Whether the option is the writer's, where the reader has one of the same name. */
  readonly isForWriting?: boolean;
  /** Whether it takes a program to follow it. */
  readonly needsCode?: boolean;
}

/** The advice to pass an option, as in `pass quote: null if quotes are plain text`. */
export function pass(option: string, value?: Advice["value"], purpose?: string): Advice {
  return { action: "pass", option, value, purpose };
}
