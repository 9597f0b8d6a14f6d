/** The kinds of error and issue. */
export type IssueCode =
  | "unclosed_quote"
  | "stray_quote"
  | "suspect_quote"
  | "control_character"
  | "too_few_fields"
  | "too_many_fields"
  | "duplicate_header"
  | "suspect_header"
  | "title_skipped"
  | "row_skipped"
  | "not_data"
  | "invalid_encoding"
  | "invalid_value"
  | "untyped_column"
  | "ambiguous"
  | "repaired"
  | "limit_exceeded"
  | "not_csv"
  | "missing_column"
  | "unused_column"
  | "duplicate_value"
  | "invalid_split"
  | "invalid_options";

/** `"error"`: data was refused or is damaged. `"warning"`: a guess that may be wrong. */
export type Severity = "error" | "warning" | "info";

/** The key of the facts that an issue was made from. Equality, JSON and the console pass it over. */
export const FACTS: unique symbol = /* @__PURE__ */ Symbol("facts");

/** A fault that was tolerated, or a guess that was made. */
export interface Issue {
  /** What kind of issue it is. */
  readonly code: IssueCode;
  /** Where it is, what is wrong and which option helps. */
  readonly message: string;
  /** How much it matters. */
  readonly severity: Severity;
  /** A sentence for whoever sent the file. It names no option. */
  readonly problem: string;
  /** What the programmer can do about it. */
  readonly hint: string;
  /**
   * The line as an editor shows it, from 1. It is 0 if the fault is in the options. For a row whose
   * line is not known, it counts rows.
   */
  readonly line: number;
  /** The character in that line, from 1. */
  readonly column: number;
  /** The record, from 1. Titles, the header and empty lines count; comments do not. */
  readonly record: number;
  /** A little of the input around the position. */
  readonly excerpt: string;
  /** For an issue about a cell: its column's name, if the columns have names. */
  readonly field?: string;
  /** For an issue about a cell: its text. */
  readonly value?: string;
  /** All the columns that `types` and `select` name and the header lacks. */
  readonly missing?: readonly string[];
  /** In a split: the byte in the whole file, from 0. `line` and `record` count within the split. */
  readonly offset?: number;
}

/**
 * A fault that stops reading or writing. It has the fields of an {@linkcode Issue}, so
 * `onIssue` can make any issue fatal by throwing `new CsvError(issue)`.
 *
 * @example
 * ```ts
 * import { CsvError, parse } from "@rowflow/csv";
 *
 * try {
 *   parse("a,b\n1", { strict: true });
 * } catch (error) {
 *   if (error instanceof CsvError) console.log(error.code, error.line); // too_few_fields 2
 * }
 * ```
 */
export class CsvError extends Error implements Issue {
  /** Always `"CsvError"`. */
  override readonly name = "CsvError";
  /** What kind of fault it is. */
  declare readonly code: IssueCode;
  /** Always `"error"`. */
  declare readonly severity: Severity;
  /** A sentence for whoever sent the file. */
  declare readonly problem: string;
  /** What the programmer can do about it. */
  declare readonly hint: string;
  /**
   * The line as an editor shows it, from 1. It is 0 if the fault is in the options. For a row whose
   * line is not known, it counts rows.
   */
  declare readonly line: number;
  /** The character in that line, from 1. */
  declare readonly column: number;
  /** The record, from 1. */
  declare readonly record: number;
  /** A little of the input around the position. */
  declare readonly excerpt: string;
  /** For a fault in a cell: its column's name, if the columns have names. */
  declare readonly field?: string;
  /** For a fault in a cell: its text. */
  declare readonly value?: string;
  /** All the columns that `types` and `select` name and the header lacks. */
  declare readonly missing?: readonly string[];
  /** In a split: the byte in the whole file, from 0. `line` and `record` count within the split. */
  declare readonly offset?: number;

  /** Makes an error from an issue. */
  constructor(issue: Issue, options?: { cause?: unknown }) {
    const { message, ...rest } = issue;
    super(message, options);
    Object.assign(this, rest, { severity: "error" });
    Object.defineProperty(this, FACTS, { value: Reflect.get(issue, FACTS) });
  }
}
