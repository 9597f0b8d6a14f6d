import { checkOptions } from "../issues/option_rules.ts";
import type { TokenBlock } from "../tokens/token_block.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
import { ROW_RULES, type RowOptions } from "./options.ts";
import { RowParser } from "./row_parser.ts";
import { unwrapLines } from "../../guess/records/unwrap_lines.ts";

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
  return chainStage([
    ...options.repair ? [unwrapLines] : [],
    (emit, next) => new RowParser(options, false, emit, next),
  ]);
}
