import { checkOptions } from "../dialect/_options.ts";
import type { Issue } from "../dialect/csv_error.ts";
import type { TokenBlock } from "../scan/token_block.ts";
import { chainStage } from "../stream/_converter_flow.ts";
import type { BuiltInStage } from "../stream/stage.ts";
import { ROW_RULES } from "./_options.ts";
import { RowParser } from "./_row_parser.ts";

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

/**
 * Turns token blocks into rows of strings. It reports all that the stages before it have noticed.
 *
 * @example
 * ```ts
 * import { parseRows, pipe, toArray, tokenize } from "@rowflow/csv";
 *
 * await toArray(pipe('a,"b ""c"""', tokenize(), parseRows({ strict: true }))); // [["a", 'b "c"']]
 * ```
 */
export function parseRows(options: RowOptions = {}): BuiltInStage<TokenBlock, string[]> {
  checkOptions(options, ROW_RULES);
  return chainStage([(emit, next) => new RowParser(options, false, emit, next)]);
}
