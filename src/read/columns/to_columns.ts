import { remembering } from "../../stream/helpers/lazily.ts";
import { times } from "../../stream/helpers/numbers.ts";
import type { Converter, Link } from "../../stream/stages/converter.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
import type { BaseSettled } from "../../stream/stages/trace.ts";
import type { HeaderOptions } from "../../core/headers/options.ts";
import { checkOptions, oneOf } from "../../core/issues/option_rules.ts";
import { positionIn } from "../../core/rows/names.ts";
import { OwnRows, takingRows } from "../../core/rows/own_rows.ts";
import { MOST_LAYOUTS } from "../../core/rows/record_reader.ts";
import { type Layout, NO_FIELD, type Parsing, type RowGroup } from "../../core/rows/row_group.ts";
import type { RowLike } from "../../core/rows/row_like.ts";
import { ARRAY, checkRow } from "../../core/rows/shape.ts";
import { columnPadding } from "../../fast/columns/collector.ts";
import type { Columns } from "../../fast/columns/columns.ts";
import { WholeTable } from "../../fast/columns/whole_table.ts";
import { namedAndTyped } from "../chains/chain.ts";
import { lastTotalLink } from "../chains/last_total.ts";
import { HEADER_RULES, TYPE_RULES } from "../chains/options.ts";
import type { ColumnOptions } from "./options.ts";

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

export function wholeTableLink(options: HeaderOptions): Link {
  return (emit, _next, settled) => new WholeTable(options, emit, settled);
}

/** Keeps the names and types that these converters settle from those of the stages before them. */
function apart(links: Link[]): Link[] {
  const own = new WeakMap<BaseSettled, BaseSettled>();
  return links.map((link) => (emit, next, settled) => {
    if (!own.has(settled)) own.set(settled, {});
    return link(emit, next, own.get(settled)!);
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
