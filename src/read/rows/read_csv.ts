import type { Extended } from "../../core/dialect/dialect.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import type { NamedRow, NamesOf } from "../../core/headers/with_headers.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { BuiltInStage, Chunk } from "../../stream/stages/stage.ts";
import type { CellOf, Known, OptionOf, RecordOf } from "../../core/types/typed_row.ts";
import { readingChain } from "../chains/chain.ts";
import { READ_RULES, type ReadOptions } from "../chains/options.ts";

/** What reading with these options gives for each row: an array, a record or a `CsvRow`. */
export type RowOf<Options, Header = OptionOf<Options, "header">> = Header extends false | undefined
  ? CellOf<Options>[]
  : NamedRow<CellOf<Options>, RecordOf<NamesOf<Options>, Options>, OptionOf<Options, "indexed">>;

/**
 * Reads text or bytes of any size: `detectDialect`, `tokenize`, `parseRows`, `withHeaders` and
 * `inferTypes` from one options object.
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
export function readCsv<const Options extends Extended<ReadOptions> = Record<never, never>>(
  options?: Known<Options, Extended<ReadOptions>>,
): BuiltInStage<Chunk, RowOf<Options>> {
  checkOptions(options ?? {}, READ_RULES);
  return sliced(chainStage(readingChain<RowOf<Options>>(options ?? {}, "streamed")));
}
