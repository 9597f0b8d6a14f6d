import type { Link } from "../stream/stages/converter.ts";
import { chainStage } from "../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../stream/stages/stage.ts";
import { checkCoreOptions } from "./issues/option_rules.ts";
import { CORE_ROW_RULES, type CoreRowOptions } from "./options.ts";
import { CellReporter } from "./rows/cell_reporter.ts";
import { sampleFirstRecords } from "./rows/first_records.ts";
import type { RowConfig } from "./rows/options.ts";
import { givingRows } from "./rows/own_rows.ts";
import { groupingRecords } from "./rows/record_reader.ts";
import { skipRecords } from "./rows/skip_rows.ts";
import { showsWidths } from "./rows/widths.ts";
import type { TokenBlock } from "./tokens/token_block.ts";

/**
 * Turns token blocks into rows of strings. It reports all that the stages before it have noticed.
 *
 * @example
 * ```ts
 * import { parseRows, pipe, toArray, tokenize } from "@rowflow/csv/core";
 *
 * await toArray(pipe('a,"b ""c"""', tokenize(), parseRows({ strict: true }))); // [["a", 'b "c"']]
 * ```
 */
export function parseRows(options: CoreRowOptions = {}): BuiltInStage<TokenBlock, string[]> {
  checkCoreOptions(options, CORE_ROW_RULES);
  return chainStage([...rowChain(options), givingRows()]);
}

/** The converters from blocks to groups of rows. */
export function rowChain(options: RowConfig): Link[] {
  return [
    skipRecords(options),
    ...options.header ? [sampleFirstRecords((sample) => showsWidths(sample, options))] : [],
    groupingRecords(options, () => new CellReporter(options)),
  ];
}
