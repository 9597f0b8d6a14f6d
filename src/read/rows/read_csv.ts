import { chainStage } from "../../stream/stages/converter_flow.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { BuiltInStage, Chunk } from "../../stream/stages/stage.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import type { RowOf } from "../../core/types/named_row.ts";
import type { Known } from "../../core/types/typed_row.ts";
import { GIVING_ROWS, readingChain } from "../chains/chain.ts";
import { READ_RULES, type ReadOptions } from "../chains/options.ts";

/**
 * Reads text or bytes of any size. It is `detectDialect`, `tokenize` and `parseRows`, then with a
 * `header` also `withHeaders`, and with `types` also `inferTypes`, each given its share of the options.
 *
 * @example
 * ```ts
 * import { pipe, readCsv } from "@rowflow/csv";
 *
 * const file = new Blob(["part;qty\nbolt;4\n"]);
 * const records = readCsv({ header: true, types: { qty: "number" } });
 * for await (const row of pipe(file.stream(), records)) {
 *   console.log(row.qty); // 4
 * }
 * ```
 */
export function readCsv<const Options extends ReadOptions = Record<never, never>>(
  options?: Known<Options, ReadOptions>,
): BuiltInStage<Chunk, RowOf<Options>> {
  checkOptions(options ?? {}, READ_RULES);
  return sliced(chainStage([...readingChain(options ?? {}), GIVING_ROWS]));
}
