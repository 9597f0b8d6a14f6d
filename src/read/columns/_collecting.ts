import type { Settled } from "../../core/rows/settled.ts";
import type { RowRun } from "../../fast/rows/plan.ts";
import { RowNamer } from "../../core/headers/row_namer.ts";
import { CsvRow } from "../../core/rows/csv_row.ts";
import { provenanceOf, withProvenance } from "../../core/rows/provenance.ts";
import { checkRow, type NamedCells, namedCellsShape, namesOf } from "../../core/rows/shape.ts";
import { type Emit, startChain } from "../../stream/stages/converter.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { typeConverter } from "../../core/types/row_typer.ts";
import type { TypeSettings } from "../../core/types/options.ts";
import type { TypedColumns } from "../../core/types/typed_columns.ts";
import { ColumnCollector } from "../../fast/columns/_column_collector.ts";
import type { Columns } from "../../fast/columns/columns.ts";
import type { ColumnOptions } from "./options.ts";

/** Takes typed rows, and gathers their cells column by column. */
export interface Collector extends RowRun<NamedCells> {
  /** Set before the first row comes. */
  typed: TypedColumns | undefined;
  /** `names` are the header's, which a table without rows still has. */
  finish(names: readonly string[]): void;
}

/** The converter under `toColumns`. */
export function columnConverter(options: ColumnOptions & TypeSettings) {
  return (emit: Emit<Columns>, _next: unknown, settled: Settled): RowRun<object> =>
    collecting(options, new ColumnCollector(emit), settled);
}

/** A run that names and types rows for a collector. */
export function collecting(
  options: ColumnOptions & TypeSettings,
  collector: Collector,
  settled: Settled,
): RowRun<object> {
  const { header = true, types = "columns" } = options;
  let rowNamer: RowNamer;
  const run = startChain<readonly unknown[], never>(
    [
      (...link) =>
        rowNamer = new RowNamer({ ...options, header, shapeOf: namedCellsShape }, ...link),
      typeConverter(
        { ...options, types, hasCheckedNames: true },
        (typed) => collector.typed = typed,
      ),
      () => collector,
    ],
    ignore,
    Object.create(settled),
  );
  return {
    push: asArrays(run.push, header === true || header === "auto", settled),
    rowBuilder: (plan) => rowNamer.rowBuilder(plan),
    halt: run.halt,
    end() {
      run.end();
      collector.finish(rowNamer.columns ?? (typeof header === "object" ? header : []));
    },
  };
}

/** Takes records apart again, and with `emitsNames` puts a row of their names first. */
function asArrays(
  emit: (row: readonly unknown[]) => void,
  emitsNames: boolean,
  settled: Settled,
): Emit<object> {
  let known: Set<string> | undefined;
  return (row) => {
    const names = namesOf(checkRow(row), settled.names);
    if (!names) return emit(row as unknown[]);
    if (!known && emitsNames) emit(names);
    known ??= new Set();
    for (const name of names) known.add(name);
    const record = row instanceof CsvRow ? row.toObject() : row as Record<string, unknown>;
    const cells = [...known].map((name) => Object.hasOwn(record, name) ? record[name] : "");
    const provenance = provenanceOf(row);
    emit(
      provenance
        ? withProvenance(cells, provenance.with({ fields: provenance.layout.fields }))
        : cells,
    );
  };
}
