import { chainStage } from "../../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
import { checkUnnamed } from "../../core/headers/namer.ts";
import type { HeaderOptions } from "../../core/headers/options.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import { takingRows } from "../../core/rows/own_rows.ts";
import type { NamedRow, NamesOf } from "../../core/types/named_row.ts";
import type { Known, OptionOf } from "../../core/types/typed_row.ts";
import { GIVING_ROWS, namingLink } from "../chains/chain.ts";
import { HEADER_RULES } from "../chains/options.ts";

/**
 * Turns rows into records, by default with the first row for names. A repeated name becomes
 * `name_2`, and a blank one `column_4`. A missing cell reads as empty, and a surplus value throws.
 *
 * @example
 * ```ts
 * import { pipe, toArray, withHeaders } from "@rowflow/csv";
 *
 * const rows = [["Part No", "qty"], ["A1", "4"]];
 * await toArray(pipe(rows, withHeaders({ rename: { "Part No": "id" } })));
 * // [{ id: "A1", qty: "4" }]
 * ```
 */
export function withHeaders<Cell, const Options extends HeaderOptions = Record<never, never>>(
  options?: Known<Options, HeaderOptions>,
): BuiltInStage<
  readonly Cell[],
  NamedRow<Cell, Record<NamesOf<Options>, Cell>, OptionOf<Options, "indexed">>
> {
  checkOptions(options ?? {}, HEADER_RULES);
  return chainStage([takingRows(checkUnnamed), namingLink(options ?? {}), GIVING_ROWS]);
}
