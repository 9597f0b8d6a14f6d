import type { HeaderOptions } from "../../core/headers/options.ts";
import { checkOptions, oneOf } from "../../core/issues/option_rules.ts";
import { CsvRow } from "../../core/rows/csv_row.ts";
import type { Draft } from "../../core/rows/draft.ts";
import type { Parsing, Provenance } from "../../core/rows/provenance.ts";
import type { RowLike } from "../../core/rows/row_like.ts";
import { ARRAY, checkRow, namesOf } from "../../core/rows/shape.ts";
import { tracker } from "../../core/rows/tracker.ts";
import type { Settled } from "../../core/settled.ts";
import { columnPadding } from "../../fast/columns/collector.ts";
import type { Columns } from "../../fast/columns/columns.ts";
import { WholeTable } from "../../fast/columns/whole_table.ts";
import type { Plan } from "../../fast/rows/plan.ts";
import { builderFor } from "../../fast/rows/row_builder.ts";
import type { Converter, Link } from "../../stream/stages/converter.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import type { BuiltInStage } from "../../stream/stages/stage.ts";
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
  return chainStage([asArrays(header === true || header === "auto"), ...apart(links)]);
}

export function wholeTableLink(options: HeaderOptions): Link {
  return (emit, _next, settled) => new WholeTable(options, emit, settled);
}

/** Keeps the names and types that these converters settle from those of the stages before them. */
function apart(links: Link[]): Link[] {
  const own = new WeakMap<Settled, Settled>();
  return links.map((link) => (emit, next, settled) => {
    if (!own.has(settled)) own.set(settled, {});
    return link(emit, next, own.get(settled)!);
  });
}

/** A record has a name for each value, so none of them is beyond the header. */
const OF_RECORDS: Parsing = { header: undefined, isWidthChecked: true };

/** Takes records apart again, and with `emitsNames` puts a row of their names first. */
function asArrays(emitsNames: boolean): Converter<object, Draft> {
  return (emit, next, settled: Settled) => {
    const track = tracker(settled);
    const padding = columnPadding();
    let known: Set<string> | undefined;
    let firstWidth: number | undefined;
    const send = (cells: unknown[], provenance: Provenance) => {
      provenance.layout = {
        ...provenance.layout,
        names: undefined,
        ...known && { parsing: OF_RECORDS },
      };
      emit({ cells, shape: ARRAY, provenance });
    };
    return {
      push(row) {
        const names = namesOf(checkRow(row), settled);
        const provenance = track(row);
        if (!names) return send([...row as unknown[]], provenance);
        const isFirst = !known;
        known ??= new Set();
        if (isFirst && emitsNames) send([...names], tracker(settled)(names));
        for (const name of names) known.add(name);
        padding.earn(names.length);
        padding.spend(known.size - names.length, provenance);
        const record = row instanceof CsvRow ? row.toObject() : row as Record<string, unknown>;
        const has = (name: string) => Object.hasOwn(record, name);
        const columns = [...known];
        firstWidth ??= names.length;
        // As in a file, a row has no cell for a late column that it does not reach.
        while (columns.length > firstWidth && !has(columns.at(-1)!)) columns.pop();
        send(columns.map((name) => has(name) ? record[name] : ""), provenance);
      },
      rowBuilder: (plan: Plan) => builderFor(next, emit, plan),
    };
  };
}
