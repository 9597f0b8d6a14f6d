import { checkOptions } from "../dialect/_options.ts";
import type { Issue } from "../dialect/csv_error.ts";
import { chainStage } from "../stream/_converter_flow.ts";
import type { BuiltInStage } from "../stream/stage.ts";
import type { IndexedRow, Known, OptionOf } from "../types/typed_row.ts";
import { Naming } from "./_naming.ts";
import { HEADER_RULES } from "./_options.ts";

/** Options that turn rows into records. */
export interface HeaderOptions {
  /** `true` takes the first row for the names, a list gives them, and `"auto"` decides. */
  header?: boolean | "auto" | readonly string[] | undefined;
  /** New names, by old name or from a function. `select` and `types` use the new ones. */
  rename?:
    | Readonly<Record<string, string>>
    | ((name: string, index: number) => string | undefined)
    | undefined;
  /** The names or positions of the columns to keep, in the order wanted. */
  select?: readonly (string | number)[] | undefined;
  /** Gives `CsvRow`s, which answer to positions as well as names. */
  indexed?: boolean | undefined;
  /** Gets every fault that is tolerated, and every guess. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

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
  return chainStage([(emit, next) => new Naming(options ?? {}, emit, next)]);
}
