import type { CellOf, IndexedRow, OptionOf, RecordOf } from "./typed_row.ts";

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
/** What reading with these options gives for each row: an array, a record or a `CsvRow`. */
export type RowOf<Options, Header = OptionOf<Options, "header">> = Header extends false | undefined
  ? CellOf<Options>[]
  : NamedRow<CellOf<Options>, RecordOf<NamesOf<Options>, Options>, OptionOf<Options, "indexed">>;
