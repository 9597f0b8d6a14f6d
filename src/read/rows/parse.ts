import { isBytes } from "../../stream/helpers/basics.ts";
import {
  type Converter,
  type Emit,
  endAll,
  type Run,
  startChain,
} from "../../stream/stages/converter.ts";
import { chainStage, sliced, slices } from "../../stream/stages/drivers.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { toChunk } from "../../stream/stages/sources.ts";
import { type BuiltInStage, type Chunk, withTrace } from "../../stream/stages/stage.ts";
import { checkOptions } from "../../core/issues/option_rules.ts";
import { OwnRows, takingRows } from "../../core/rows/own_rows.ts";
import type { RowGroup } from "../../core/rows/row_group.ts";
import { ARRAY, checkRow } from "../../core/rows/shape.ts";
import type { Block } from "../../core/tokens/block.ts";
import {
  otherTyping,
  type Spelling,
  type TypeFormat,
  type TypeName,
} from "../../core/types/column_type.ts";
import type { Known, RowOf } from "../../core/types/row_types.ts";
import type { TypedColumns } from "../../core/types/typed_columns.ts";
import { HeaderFinder } from "../../guess/records/header_finder.ts";
import { isWorthKernel } from "../../fast/kernel/kernel.ts";
import type { CodeState } from "../../fast/rows/row_builder.ts";
import {
  blockChain,
  GIVING_ROWS,
  keepingRows,
  type LinksFor,
  namingLink,
  readAll,
  readingChain,
  readTables,
  recordLinks,
  tableChain,
  typingLink,
  typingLinks,
} from "../chains/chain.ts";
import {
  checkReadOptions,
  READ_RULES,
  type ReadConfig,
  type ReadOptions,
  type ReadState,
} from "../chains/config.ts";

/**
 * Reads a whole string or `Uint8Array`. The result's type follows the options.
 *
 * @example
 * ```ts
 * import { parse } from "@rowflow/csv";
 *
 * parse("a;b\n1;2"); // [["a", "b"], ["1", "2"]]
 * parse("a;b\n1;2", { header: true, types: true }); // [{ a: 1, b: 2 }]
 * ```
 */
export function parse<const Options extends ReadOptions = Record<never, never>>(
  input: Chunk | ArrayBuffer,
  options?: Known<Options, ReadOptions>,
): RowOf<Options>[] {
  const given: ReadOptions = options ?? {};
  checkOptions(given, READ_RULES);
  return parseWith(input, given);
}

/** The same, for options that have been checked. */
export function parseWith<Row>(input: Chunk | ArrayBuffer, config: ReadConfig): Row[] {
  const isPortable = config.simd === undefined && !isWorthKernel(toChunk(input)?.length ?? 0);
  const chain = readingChain(isPortable ? { ...config, simd: false } : config);
  const rows: object[] = [];
  const state: ReadState = {};
  readAll([...chain, keepingRows(rows)], input, state);
  // A writer learns the names and the exact decimals from the array.
  return withTrace(rows, { context: state.context }) as Row[];
}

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

/**
 * Tells what `types: "columns"` decides for a sample, in the form that `types` accepts. The sample
 * is CSV, or rows or records of strings. `header` defaults to `true`; with `false`, the keys are
 * positions.
 *
 * @example
 * ```ts
 * import { inferSchema } from "@rowflow/csv";
 *
 * inferSchema("zip;mass\n00501;4,5\n");
 * // { zip: "string", mass: { type: "number", decimal: "," } }
 * ```
 */
export function inferSchema(
  start: Chunk | ArrayBuffer | Iterable<object>,
  options: ReadOptions = {},
): Record<string, TypeName | TypeFormat> {
  checkReadOptions(options, "split");
  const { header = true } = options;
  const sample = toChunk(start);
  const isCsv = typeof sample === "string" || isBytes(sample);
  const items: Iterable<unknown> = isCsv ? slices(sample) : sample;
  const state: ReadState = {};
  // The sample may be cut anywhere, and no value is taken from it.
  const settings = { ...options, header, strict: options.strict ?? false };
  const typing = (own: ReadConfig) =>
    typingLink({
      ...own,
      otherTypes: undefined,
      types: otherTyping(own) === "auto" ? "auto" : "columns",
    });
  const forTable: LinksFor = (own) => header ? [namingLink(own), typing(own)] : [typing(own)];
  const chain = isCsv
    ? tableChain(settings, forTable)
    : [takingRows(checkRow), namingArrays(settings), typing(settings)];
  // A later table must not take the place of the first.
  let typed: TypedColumns | undefined;
  const run = startChain(chain, () => void (typed ??= state.typed), state);
  for (const item of items) {
    run.push(item);
    if (typed || run.isStopped) break;
  }
  if (!typed) endAll(run);
  const columns = (typed ?? state.typed)?.columns;
  if (!columns) {
    return Object.fromEntries((state.context?.names ?? []).map((name) => [name, "string"]));
  }
  return Object.fromEntries([...columns].map(([key, { spelling }]) => [key, simplify(spelling)]));
}

/** Records have their names already. */
function namingArrays(options: ReadOptions): Converter<RowGroup, RowGroup> {
  return (emit, _next, state) => {
    const namer = new HeaderFinder(options, emit, state);
    return {
      push: (row) => options.header && row.layout.shape === ARRAY ? namer.push(row) : emit(row),
      end: () => namer.end(),
    };
  };
}

/** What a caller can say of a spelling, and a bare name where that says the same. */
function simplify({ type, decimal, thousands, orders }: Spelling): TypeName | TypeFormat {
  const [dateOrder] = orders?.length === 1 ? orders : [];
  if (dateOrder) return { type, dateOrder };
  if (thousands && decimal) return { type, decimal, thousands };
  return decimal === "," ? { type, decimal } : type;
}

/** One table of a report. */
export interface Table<Row = Record<string, string>> {
  /** The text of each row above the header. */
  readonly title: string[];
  /** The names of the columns. A header of several rows has been joined. */
  readonly names: string[];
  /** The records. */
  readonly rows: Row[];
  /** The totals under them, as records too. A cell that does not fit its column's type stays text. */
  readonly totals: Record<string, Row[keyof Row] | string>[];
  /** The text of each footnote, and of each comment between records. */
  readonly notes: string[];
  /** The line of the header, or else of the first record, from 1. */
  readonly line: number;
}

type TablesOptions = Omit<ReadOptions, "table">;

/**
 * Finds all the tables in a report, each with its title, totals and notes. Every table gets its own
 * names and types. The columns of one that has no header are named `column_1` and so on.
 *
 * @example
 * ```ts
 * import { parseTables } from "@rowflow/csv";
 *
 * const [stock] = parseTables("Stock\n\npart,qty\nbolt,4\nnut,7\nTotal,11\n", { types: true });
 * console.log(stock?.title); // ["Stock"]
 * console.log(stock?.rows); // [{ part: "bolt", qty: 4 }, { part: "nut", qty: 7 }]
 * console.log(stock?.totals); // [{ part: "Total", qty: 11 }]
 * ```
 */
export function parseTables<
  const Options extends Omit<ReadOptions, "table"> = Record<never, never>,
>(
  input: Chunk | ArrayBuffer,
  options?: Known<Options, Omit<ReadOptions, "table">>,
): Table<RowOf<Options & { table: "all" }, true>>[] {
  checkReadOptions(options ?? {}, "table", "split");
  const given: TablesOptions = options ?? {};
  const { header = "auto", headerRows = header === false ? 0 : undefined } = given;
  const all = { ...given, header: header || true, headerRows, table: "all" } as const;
  return readAll(
    [...blockChain(all), (emit, _next, state) => collectTables(all, emit, state)],
    input,
  );
}

function collectTables(
  options: ReadOptions,
  emit: Emit<Table<object>>,
  state: CodeState,
): Run<Block> {
  let title: string[] = [];
  let notes: string[] = [];
  let totals: string[][] = [];
  return readTables(options, {
    keepsAside: true,
    aside({ cells, role, isTitle }) {
      const text = cells.map((cell) => cell.trim()).filter(Boolean).join(" ");
      if (role === "total") totals.push(cells);
      else if (role === "note" && isTitle) title.push(text);
      else if (role === "note") notes.push(text);
    },
    start(own, start) {
      notes = [];
      totals = [];
      const table = { title, names: [], rows: [], totals: [], notes, line: start.line };
      title = [];
      emit(table);
      return fillTable(table, own, totals, { ...state, context: undefined });
    },
  });
}

/** The totals are read last, when the records have settled the types. */
function fillTable(
  table: Table<object>,
  config: ReadConfig,
  totals: string[][],
  state: ReadState,
): Run<Block> {
  const rows: object[] = [];
  const naming = startChain(
    [namingLink(config), ...typingLinks(config), keepingRows(rows)],
    ignore,
    state,
  );
  const run = startChain([...recordLinks(config), () => naming], ignore, state);
  return {
    push: run.push,
    halt: run.halt,
    end() {
      run.end();
      const { context, typed } = state;
      const names = context?.names ?? (typeof config.header === "object" ? config.header : []);
      for (const name of names) table.names.push(name);
      for (const row of rows.splice(0)) table.rows.push(row);
      withTrace(table.rows, { context });

      typed?.keepTypeErrors();
      const own = new OwnRows();
      for (const cells of totals) naming.push(own.groupOf(withoutPadding(cells)));
      for (const row of rows) table.totals.push(row as never);
    },
  };
}

function withoutPadding(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}
