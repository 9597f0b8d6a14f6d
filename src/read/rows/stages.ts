// The stages of the main entry.
import { chainStage, sliced } from "../../stream/stages/drivers.ts";
import type { BuiltInStage, Chunk } from "../../stream/stages/stage.ts";
import { SNIFFED_RULES } from "../../core/dialect/dialect.ts";
import { checkUnnamed, type HeaderOptions } from "../../core/headers/namer.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import { takingRows } from "../../core/rows/own_rows.ts";
import { checkBlock } from "../../core/rows/record_reader.ts";
import type { RowOptions } from "../../core/rows/reporter.ts";
import { checkRow, type RowLike } from "../../core/rows/shape.ts";
import type { TokenBlock } from "../../core/tokens/block.ts";
import type { LabelledChunk, TokenizeOptions } from "../../core/tokens/tokenizer.ts";
import type { Known, NamedRow, NamesOf, OptionOf, TypedRow } from "../../core/types/row_types.ts";
import type { TypeOptions } from "../../core/types/type_table.ts";
import { checkWriteOptions, fullSettings } from "../../core/writing/full_settings.ts";
import type { WithColumns } from "../../core/writing/column_names.ts";
import type { WriteOptions } from "../../core/writing/options.ts";
import { formatStage } from "../../core/writing/write_csv.ts";
import { unwrapLines } from "../../guess/records/repair.ts";
import { GIVING_ROWS, namingLink, rowLinks, tokenLink, typingLink } from "../chains/chain.ts";
import { HEADER_RULES, ROW_RULES, TOKENIZE_RULES, TYPE_RULES } from "../chains/config.ts";

/**
 * Finds the records and fields in text or bytes. It detects nothing: it takes the dialect from
 * its options first, then from the labels of `detectDialect`, and else from RFC 4180.
 *
 * @example
 * ```ts
 * import { flatten, pipe, tokenize } from "@rowflow/csv";
 *
 * for await (const token of pipe('a;"b"', tokenize({ delimiter: ";" }), flatten())) {
 *   console.log(token.text, token.quoted, token.column); // a false 1, then b true 3
 * }
 * ```
 */
export function tokenize(
  options: TokenizeOptions = {},
): BuiltInStage<Chunk | LabelledChunk, TokenBlock> {
  checkOptions(options, { ...SNIFFED_RULES, ...TOKENIZE_RULES });
  return sliced(chainStage([tokenLink(options)]));
}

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
    ...rowLinks(options, options),
    GIVING_ROWS,
  ]);
}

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

/**
 * Types the cells of rows or records; by default cell by cell, and only unquoted ones. Given types
 * by name and rows as arrays, it takes the first row for the names and passes it on as it is.
 *
 * @example
 * ```ts
 * import { inferTypes, pipe, readCsv, toArray } from "@rowflow/csv";
 *
 * await toArray(pipe('1,"2",007,true', readCsv(), inferTypes())); // [[1, "2", "007", true]]
 * ```
 */
export function inferTypes<
  Row extends RowLike,
  const Options extends TypeOptions = Record<never, never>,
>(
  options?: Known<Options, TypeOptions>,
): BuiltInStage<
  Row,
  TypedRow<Row, Options extends { types: unknown } ? Options : Options & { types: true }>
> {
  checkOptions(options ?? {}, TYPE_RULES);
  return chainStage([takingRows(checkRow), typingLink({ ...options, isLive: true }), GIVING_ROWS]);
}

/**
 * Turns rows or records into chunks of CSV text. Dates are written in ISO 8601 and other objects as
 * JSON. A record with a key that the first one lacks throws, unless `columns` is given.
 *
 * @example
 * ```ts
 * import { formatRows, pipe, toText } from "@rowflow/csv";
 *
 * await toText(pipe([{ part: "nut, small", qty: 4 }], formatRows()));
 * // 'part,qty\r\n"nut, small",4'
 * ```
 */
export function formatRows<Row extends RowLike = RowLike, const Column = unknown>(
  options: WithColumns<WriteOptions<Row, string>, Row, Column> = {},
): BuiltInStage<Row, string> {
  checkWriteOptions(options);
  return formatStage(...fullSettings(options));
}
