import type { Dialect } from "../dialect/dialect.ts";
import type { Issue } from "../issues/csv_error.ts";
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
import type { Widths } from "./widths.ts";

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
  /**
   * `true` throws at every fault in quoting, encoding or row width, and `false` at none. By default a
   * fault that could change a value throws, unless there is an `onIssue`.
   */
  strict?: boolean | undefined;
  /** Mends rows that do not fit the table, and reports each change. */
  repair?: boolean | undefined;
  /** Gets every fault that is tolerated, and every guess. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

/** The options, with what else bears on the records of a table. */
export interface RowConfig extends RowOptions, Pick<Dialect, "backslashes"> {
  /** Whether the records are those of one table in a report. */
  readonly table?: unknown;
  /** What an earlier part of the file has settled. It takes the place of a sample. */
  readonly known?: KnownRows | undefined;
}

export interface KnownRows {
  readonly widths?: Widths | undefined;
  /** The header as the file has it. */
  readonly header?: readonly string[] | undefined;
}

/** The options that decide what is told, and what is thrown. */
export type ReportOptions = Pick<
  RowConfig,
  "strict" | "repair" | "header" | "skipEmptyLines" | "onIssue" | "known"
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
