import { checkOptions } from "../issues/option_rules.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
import type { IndexedRow, Known, OptionOf } from "../types/typed_row.ts";
import { HEADER_RULES, type HeaderOptions } from "./options.ts";
import { RowNamer } from "./row_namer.ts";

/**
 * The names that records are known to have, or `string` if only the file can tell.
 *
 * @internal
 */
export type NamesOf<Options> = OptionOf<Options, "select"> extends
  readonly (infer Name extends string)[] ? Name
  : OptionOf<Options, "select" | "rename"> extends undefined
    ? OptionOf<Options, "header"> extends readonly (infer Name extends string)[] ? Name : string
  : string;

/**
 * A record, or with `indexed` a `CsvRow` that also answers to the record's names.
 *
 * @internal
 */
export type NamedRow<Cell, Named, Indexed> = Indexed extends true ? IndexedRow<Cell, Named> : Named;

/**
 * Turns rows into records, by default with the first row for names. A repeated name becomes
 * `name_2`; a blank one, or a cell beyond the header, `column_4`; a missing cell reads as empty.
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
  return chainStage([(...link) => new RowNamer(options ?? {}, ...link)]);
}
