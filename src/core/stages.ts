// The stages of `@rowflow/csv/core`.
import type { Link } from "../stream/stages/converter.ts";
import { chainStage, sliced } from "../stream/stages/drivers.ts";
import type { BuiltInStage, Chunk } from "../stream/stages/stage.ts";
import { simpleSyntax } from "./dialect/dialect.ts";
import { checkUnnamed, Namer, refuseNames } from "./headers/namer.ts";
import { checkCoreOptions, oneOf } from "./issues/option_rules.ts";
import {
  CORE_HEADER_RULES,
  CORE_ROW_RULES,
  CORE_TOKENIZE_RULES,
  type CoreHeaderOptions,
  type CoreReadOptions,
  type CoreRowOptions,
} from "./options.ts";
import { givingRows, takingRows } from "./rows/own_rows.ts";
import { RecordReader, sampleFirstRecords, skipRecords } from "./rows/record_reader.ts";
import { CellReporter, type RowConfig, showsWidths } from "./rows/reporter.ts";
import { checkRow, type RowLike } from "./rows/shape.ts";
import type { TokenBlock } from "./tokens/block.ts";
import {
  CORE_PARTS,
  type LabelledChunk,
  tokenConverter,
  type TokenizeOptions,
} from "./tokens/tokenizer.ts";
import type { Known, NamesOf, RowOf, TypedRow } from "./types/row_types.ts";
import { CORE_TYPE_RULES, type CoreTypeOptions } from "./types/type_table.ts";
import { Typer } from "./types/typer.ts";
import type { WithColumns } from "./writing/column_names.ts";
import { CORE_WRITE_RULES, type CoreWriteOptions } from "./writing/options.ts";
import { writingSyntax } from "./writing/row_writer.ts";
import { formatStage } from "./writing/write_csv.ts";

/**
 * Finds the records and fields in text or bytes. It detects nothing: it takes the dialect from
 * its options first, then from the labels of `detectDialect`, and else from RFC 4180.
 *
 * @example
 * ```ts
 * import { pipe, tokenize } from "@rowflow/csv/core";
 * import { flatten } from "@rowflow/csv/stream";
 *
 * for await (const token of pipe('a;"b"', tokenize({ delimiter: ";" }), flatten())) {
 *   console.log(token.text, token.quoted, token.column); // a false 1, then b true 3
 * }
 * ```
 */
export function tokenize(
  options: Omit<TokenizeOptions, "simd" | "backslashes"> = {},
): BuiltInStage<Chunk | LabelledChunk, TokenBlock> {
  checkCoreOptions(options, CORE_TOKENIZE_RULES);
  return sliced(chainStage([tokenConverter(options, CORE_PARTS)]));
}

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
function rowChain(options: RowConfig): Link[] {
  return [
    skipRecords(options),
    ...options.header ? [sampleFirstRecords((sample) => showsWidths(sample, options))] : [],
    (emit, _next, state) => new RecordReader(options, new CellReporter(options), emit, state),
  ];
}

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

  return chainStage([takingRows(checkUnnamed), namingLink(given), givingRows()]);
}

function namingLink(options: CoreHeaderOptions): Link {
  return (emit, _next, state) => new Namer(options, emit, state);
}

/**
 * Types the cells of rows or records; by default cell by cell, and only unquoted ones. Given types
 * by name and rows as arrays, it takes the first row for the names and passes it on as it is.
 *
 * @example
 * ```ts
 * import { inferTypes, pipe, readCsv, toArray } from "@rowflow/csv/core";
 *
 * await toArray(pipe('1,"2",007,true', readCsv(), inferTypes())); // [[1, "2", "007", true]]
 * ```
 */
export function inferTypes<
  Row extends RowLike,
  const Options extends CoreTypeOptions = Record<never, never>,
>(
  options?: Known<Options, CoreTypeOptions>,
): BuiltInStage<
  Row,
  TypedRow<Row, Options extends { types: unknown } ? Options : Options & { types: true }>
> {
  checkCoreOptions(options ?? {}, CORE_TYPE_RULES);
  return chainStage([
    takingRows(checkRow),
    (emit, _next, state) => new Typer({ ...options, isLive: true }, emit, state),
    givingRows(),
  ]);
}

/**
 * Turns rows or records into chunks of CSV text. Dates are written in ISO 8601 and other objects as
 * JSON. A record with a key that the first one lacks throws, unless `columns` is given.
 *
 * @example
 * ```ts
 * import { formatRows, pipe, toText } from "@rowflow/csv/core";
 *
 * await toText(pipe([{ part: "nut, small", qty: 4 }], formatRows()));
 * // 'part,qty\r\n"nut, small",4'
 * ```
 */
export function formatRows<Row extends RowLike = RowLike, const Column = unknown>(
  options: WithColumns<CoreWriteOptions, Row, Column> = {},
): BuiltInStage<Row, string> {
  checkCoreOptions(options, CORE_WRITE_RULES);
  return formatStage(writingSyntax(options, simpleSyntax), options);
}

/**
 * Reads text or bytes of any size in the dialect that you give: `tokenize`, `parseRows` and, with a
 * header, `withHeaders`.
 *
 * @example
 * ```ts
 * import { pipe, readCsv } from "@rowflow/csv/core";
 *
 * const file = new Blob(["part,qty\nbolt,4\n"]);
 * for await (const row of pipe(file.stream(), readCsv({ header: true }))) {
 *   console.log(row.qty); // "4"
 * }
 * ```
 */
export function readCsv<const Options extends CoreReadOptions = Record<never, never>>(
  options?: Known<Options, CoreReadOptions>,
): BuiltInStage<Chunk, RowOf<Options>> {
  const given: CoreReadOptions = options ?? {};
  checkCoreOptions(given, {
    ...CORE_TOKENIZE_RULES,
    ...CORE_ROW_RULES,
    ...CORE_HEADER_RULES,
    detect: oneOf(false),
  });
  if (!given.header) refuseNames(given);
  const rows = rowChain({ ...given, select: given.header ? undefined : given.select as number[] });
  return sliced(
    chainStage([
      tokenConverter(given, CORE_PARTS),
      ...rows,
      ...given.header ? [namingLink(given)] : [],
      givingRows(),
    ]),
  );
}
