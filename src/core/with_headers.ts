import { chainStage } from "../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../stream/stages/stage.ts";
import { checkUnnamed, Namer } from "./headers/namer.ts";
import { checkCoreOptions } from "./issues/option_rules.ts";
import { CORE_HEADER_RULES, type CoreHeaderOptions } from "./options.ts";
import { givingRows, takingRows } from "./rows/own_rows.ts";
import type { NamesOf } from "./types/named_row.ts";
import type { Known } from "./types/typed_row.ts";

/**
 * Turns rows into records, by default with the first row for names. A repeated name becomes
 * `name_2`, and a blank one `column_4`. A missing cell reads as empty, and a surplus value throws.
 *
 * @example
 * ```ts
 * import { pipe, toArray, withHeaders } from "@rowflow/csv/core";
 *
 * const rows = [["Part No", "qty"], ["A1", "4"]];
 * await toArray(pipe(rows, withHeaders({ rename: { "Part No": "id" } })));
 * // [{ id: "A1", qty: "4" }]
 * ```
 */
export function withHeaders<Cell, const Options extends CoreHeaderOptions = Record<never, never>>(
  options?: Known<Options, CoreHeaderOptions>,
): BuiltInStage<
  readonly Cell[],
  Record<NamesOf<Options>, Cell>
> {
  const given: CoreHeaderOptions = options ?? {};
  checkCoreOptions(given, CORE_HEADER_RULES);

  return chainStage([
    takingRows(checkUnnamed),
    (emit, _next, settled) => new Namer(given, emit, settled),
    givingRows(),
  ]);
}
