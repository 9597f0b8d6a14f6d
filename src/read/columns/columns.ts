// The calls that give columns.
import { remembering, times } from "../../stream/helpers/basics.ts";
import type { Converter, Link } from "../../stream/stages/converter.ts";
import { chainStage, sliced } from "../../stream/stages/drivers.ts";
import type { BuiltInStage, Chunk, PipelineState } from "../../stream/stages/stage.ts";
import type { HeaderOptions } from "../../core/headers/namer.ts";
import { checkOptions, oneOf } from "../../core/issues/option_rules.ts";
import { OwnRows, takingRows } from "../../core/rows/own_rows.ts";
import { MOST_LAYOUTS } from "../../core/rows/record_reader.ts";
import { type Layout, NO_FIELD, type Parsing, type RowGroup } from "../../core/rows/row_group.ts";
import { ARRAY, checkRow, positionIn, type RowLike } from "../../core/rows/shape.ts";
import { isByColumn, otherTyping } from "../../core/types/column_type.ts";
import type { Known } from "../../core/types/row_types.ts";
import type { TypeOptions } from "../../core/types/type_table.ts";
import { ByteReader } from "../../fast/columns/byte_reader.ts";
import {
  Batcher,
  columnPadding,
  type Columns,
  type ColumnValues,
  type SpareBuffers,
  WholeTable,
} from "../../fast/columns/collectors.ts";
import type { ColumnBatch, ColumnsOf } from "../../fast/columns/column_batch.ts";
import { columnChain, lastTotalLink, namedAndTyped, readAll } from "../chains/chain.ts";
import {
  checkReadOptions,
  HEADER_RULES,
  type ReadConfig,
  type ReadOptions,
  TYPE_RULES,
} from "../chains/config.ts";
import { wholeOrPart } from "../chains/parts.ts";

/** The converters under `readColumns`. */
export function batchChain(given: ReadConfig, spares?: SpareBuffers): Link[] {
  const { types = "columns", otherTypes, transform, onInvalid } = given;
  const hasOneType = isByColumn(otherTyping({ types, otherTypes })) && !transform && !onInvalid;
  const config: ReadConfig = {
    ...given,
    onMisguess: hasOneType ? "as sampled" : undefined,
    wantsInt64: true,
  };
  return [
    (emit, _next, state) => new ByteReader(config, emit, state),
    ...columnChain(
      config,
      (own) => (emit, _next, state) => new Batcher(own, spares ?? new Map(), emit, state),
    ),
  ];
}

/** The most input that makes one batch. Each batch has to get memory of its own. */
const BATCH_INPUT = 1 << 18;

/**
 * Reads text or bytes of any size as batches of columns, in Apache Arrow's memory layout. It is the
 * fastest way to read: no string, row or object is made for a cell of UTF-8 input.
 *
 * It takes the options of `parseColumns`. The sample settles each column's type, and a later cell
 * that does not fit it throws, unless you pass `onInvalid`.
 *
 * @example
 * ```ts
 * import { pipe, readColumns } from "@rowflow/csv";
 *
 * const file = new Blob(["part,price\nbolt,4.5\nnut,1.25\n"]);
 * const prices = readColumns({ select: ["price"], types: { price: "number" } });
 * let total = 0;
 * for await (const { length, columns: [price] } of pipe(file.stream(), prices)) {
 *   for (let row = 0; row < length; row++) total += price.values[row]!;
 * }
 * ```
 */
export function readColumns<
  const Options extends Omit<ReadOptions, "indexed"> = Record<never, never>,
>(
  options?: Known<Options, Omit<ReadOptions, "indexed">>,
): BuiltInStage<Chunk, ColumnBatch<ColumnsOf<Options>>> {
  const given: ReadOptions = options ?? {};
  checkReadOptions(given, "indexed");
  return sliced(chainStage(wholeOrPart(given, "columns", batchChain)), BATCH_INPUT);
}

/** Options of {@linkcode toColumns}. `header` defaults to `true`, and `types` to `"columns"`. */
export interface ColumnOptions extends Omit<HeaderOptions, "indexed">, TypeOptions {
  /** `0` keeps a last row that is the total of those above. */
  skipFooter?: 0 | undefined;
}

/**
 * Gathers rows into one table of columns, named by the first row or by records' keys. A late cell
 * that is no number turns its `Float64Array` into an array, stays text there, and is reported.
 *
 * @example
 * ```ts
 * import { pipe, readCsv, single, toColumns } from "@rowflow/csv";
 *
 * const { columns } = await single(pipe("x,y\n1,a\n2,b", readCsv(), toColumns()));
 * console.log(columns); // [Float64Array [1, 2], ["a", "b"]]
 * ```
 */
export function toColumns(options: ColumnOptions = {}): BuiltInStage<RowLike, Columns> {
  const { indexed: _, ...rules } = { ...HEADER_RULES, ...TYPE_RULES };
  checkOptions(options, { ...rules, skipFooter: oneOf(0) });
  const { header = true } = options;
  const links = [...namedAndTyped(options), wholeTableLink(options)];
  if (options.skipFooter === undefined) links.unshift(lastTotalLink(options));
  return chainStage([
    takingRows(checkRow),
    asArrays(header === true || header === "auto"),
    ...apart(links),
  ]);
}

function wholeTableLink(options: HeaderOptions): Link {
  return (emit, _next, state) => new WholeTable(options, emit, state);
}

/** Keeps the names and types that these converters settle from those of the stages before them. */
function apart(links: Link[]): Link[] {
  const own = new WeakMap<PipelineState, PipelineState>();
  return links.map((link) => (emit, next, state) => {
    if (!own.has(state)) own.set(state, {});
    return link(emit, next, own.get(state)!);
  });
}

/** A record has a name for each value, so none of them is beyond the header. */
const OF_RECORDS: Parsing = { header: undefined, isWidthChecked: true };

/** Takes records apart again, and with `emitsNames` puts a row of their names first. */
function asArrays(emitsNames: boolean): Converter<RowGroup, RowGroup> {
  return (emit) => {
    const padding = columnPadding();
    const known = new Set<string>();
    let firstWidth: number | undefined;

    /** For each column, the position of its cell in records of this layout. */
    function positionsIn({ shape: { names = [] } }: Layout): number[] {
      for (const name of names) known.add(name);
      const positions = Array.from(known, (name) => positionIn(names, name));
      // As in a file, a row has no cell for a late column that it does not reach.
      while (positions.length > firstWidth! && positions.at(-1)! < 0) positions.pop();
      return positions;
    }

    function arraysOf(layout: Layout): { layout: Layout; positions: number[] } {
      const positions = positionsIn(layout);
      const fields = positions.map((at) => layout.fields[at] ?? NO_FIELD);
      const isSelection = layout.isSelection || positions.some((from, at) => from !== at);
      const context = { ...layout.context, names: undefined, parsing: OF_RECORDS };
      return { layout: { ...layout, fields, isSelection, shape: ARRAY, context }, positions };
    }

    const arraysFor = remembering(arraysOf, MOST_LAYOUTS);
    return {
      push(group) {
        const { names } = group.layout.shape;
        if (!names) return emit(group);
        if (firstWidth === undefined && emitsNames) emit(headerOf(names));
        firstWidth ??= names.length;
        const { layout, positions } = arraysFor(group.layout);
        padding.earn(group.count * names.length);
        padding.spend(group.count * (known.size - names.length), group.placeOf(0));
        const valuesAt = (at: number) => at < 0 ? times(group.count, () => "") : group.values[at];
        const isAsRead = group.values.length === 0;
        emit(group.with(layout, isAsRead ? group.values : positions.map(valuesAt)));
      },
    };
  };
}

function headerOf(names: readonly string[]): RowGroup {
  return new OwnRows({ context: { parsing: OF_RECORDS } }).groupOf(names);
}

/**
 * Reads a whole input into columns, as `toColumns` does. Numbers go from the scanner to their
 * `Float64Array` with no string between.
 *
 * @example
 * ```ts
 * import { parseColumns } from "@rowflow/csv";
 *
 * const { names, columns, length } = parseColumns("x,y\n1,a\n,b");
 * console.log(names, columns, length); // ["x", "y"] [Float64Array [1, NaN], ["a", "b"]] 2
 * ```
 */
export function parseColumns(
  input: Chunk | ArrayBuffer,
  options: Omit<ReadOptions, "indexed"> = {},
): Columns {
  checkReadOptions(options, "indexed");
  const chain = wholeOrPart(
    options,
    "columns",
    (own) => columnChain(own, wholeTableLink),
  );
  return joinColumns(readAll<Columns>(chain, input));
}

/** Puts tables below each other, matching their columns by name. What a table lacks is empty. */
function joinColumns(tables: readonly Columns[]): Columns {
  if (tables.length === 1) return tables[0]!;
  const parts = new Map<string, (readonly [start: number, values: ColumnValues])[]>();
  let length = 0;
  for (const table of tables) {
    table.names.forEach((name, at) => {
      if (!parts.has(name)) parts.set(name, []);
      if (table.length > 0) parts.get(name)!.push([length, table.columns[at]!]);
    });
    length += table.length;
  }
  const cells = tables.reduce((sum, table) => sum + table.length * table.names.length, 0);
  const padding = columnPadding();
  padding.earn(cells);
  padding.spend(length * parts.size - cells);
  const columns = Array.from(parts.values(), (pieces) => {
    const isNumeric = pieces.length > 0 && pieces.every(([, values]) => !Array.isArray(values));
    const joined = isNumeric ? new Float64Array(length).fill(NaN) : Array(length).fill(null);
    for (const [start, values] of pieces) {
      const hasGaps = !isNumeric && !Array.isArray(values);
      values.forEach((value, row) => {
        joined[start + row] = hasGaps && Number.isNaN(value) ? null : value;
      });
    }
    return joined;
  });
  return { names: [...parts.keys()], columns, length };
}
