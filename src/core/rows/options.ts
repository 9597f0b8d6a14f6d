import type { Marks } from "../dialect/syntax.ts";
import type { Issue } from "../issues/csv_error.ts";
import type { Finding } from "../issues/finding.ts";
import {
  BOOLEAN,
  COUNT,
  either,
  FUNCTION,
  listOf,
  oneOf,
  type Rule,
  STRING,
} from "../issues/option_rules.ts";
import type { Settled } from "./settled.ts";

/** Options of {@linkcode parseRows}. */
export interface RowOptions {
  /**
   * Says that the table has a header. That changes the defaults of `skipRows` and `skipEmptyLines`,
   * and drops the empty last column that a delimiter at the end of each line makes.
   */
  header?: boolean | "auto" | readonly string[] | undefined;
  /** Records to skip, empty lines included. `"auto"`, the default with a header, skips a title. */
  skipRows?: number | "auto" | undefined;
  /** `true` by default. `"greedy"`, the default with a header, also drops rows of blank cells. */
  skipEmptyLines?: boolean | "greedy" | undefined;
  /** The positions of the cells to keep, from 0. */
  select?: readonly number[] | undefined;
  /** Throws at the first fault in quoting, encoding or row width. */
  strict?: boolean | undefined;
  /** Mends rows that do not fit the table, and reports each change. */
  repair?: boolean | undefined;
  /** Gets every fault that is tolerated, and every guess. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

/** The options, and what a reader knows from those of its other stages. */
export interface RowSettings extends RowOptions, Pick<Marks, "backslashes"> {
  /** In a later part of a file: what its start has settled. */
  readonly known?: Pick<Settled, "widths" | "header"> | undefined;
  /** Whether every row is to keep its input at hand, however long it is held. */
  readonly keepsText?: boolean;
  /** Whether a finding rejects its record, which then carries it among its `faults`. */
  readonly rejectsRecord?: ((finding: Finding) => boolean) | undefined;
  /** Whether `onIssue` would drop such an issue, so that its words need not be made. */
  readonly isIgnored?: ((finding: Finding) => boolean) | undefined;
  /** Whether the records are those of one table in a report. */
  readonly table?: unknown;
}

/** The options that decide what is told, and what is thrown. */
export type ReportOptions = Pick<
  RowOptions,
  "strict" | "repair" | "header" | "skipEmptyLines" | "onIssue"
>;

/** The rules for what every reader takes, at the values that need no guess. */
export const RECORD_RULES: Record<
  "header" | "skipRows" | "skipEmptyLines" | "strict" | "onIssue",
  Rule
> = {
  header: either(BOOLEAN, listOf(STRING)),
  skipRows: COUNT,
  skipEmptyLines: either(BOOLEAN, oneOf("greedy")),
  strict: BOOLEAN,
  onIssue: FUNCTION,
};
