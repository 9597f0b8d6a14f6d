import { chainStage } from "../../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import type { RowOptions } from "../../core/rows/options.ts";
import { checkBlock } from "../../core/rows/skip_rows.ts";
import type { TokenBlock } from "../../core/tokens/token_block.ts";
import { unwrapLines } from "../../guess/records/unwrap_lines.ts";
import { GIVING_ROWS, rowLinks } from "../chains/chain.ts";
import { ROW_RULES } from "../chains/options.ts";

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
    (emit) => ({ borrows: true, push: (block) => emit(checkBlock(block)) }),
    ...options.repair ? [unwrapLines] : [],
    ...rowLinks(options, options.select),
    GIVING_ROWS,
  ]);
}
