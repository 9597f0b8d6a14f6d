import { pick } from "../dialect/_options.ts";
import type { RowRun } from "../row/_plan.ts";
import { Stamp, stamp } from "../row/_provenance.ts";
import { checkRow, namesOf } from "../row/_shape.ts";
import { CsvRow } from "../row/csv_row.ts";
import { type Emit, startChain } from "../stream/_converter.ts";
import { ignore } from "../stream/_flow.ts";
import { TYPE_RULES } from "../types/_options.ts";
import { typing } from "../types/_typing.ts";
import { Collector } from "./_collector.ts";
import { Naming } from "./_naming.ts";
import type { ColumnOptions, Columns } from "./to_columns.ts";

/** The converter under `toColumns`: it names, types and collects. */
export function collecting(options: ColumnOptions) {
  const { header = true, types = "columns" } = options;
  const typeOptions = { ...pick(options, TYPE_RULES), types };
  return (emit: Emit<Columns>): RowRun<object> => {
    const collector = new Collector();
    let naming: Naming;
    const run = startChain<readonly unknown[], never>([
      (emit, next) => naming = new Naming({ ...options, header, indexed: true }, emit, next),
      typing(typeOptions, (typer) => collector.typer = typer),
      () => collector,
    ], ignore);
    return {
      push: asArrays(run.push, header === true || header === "auto"),
      express: (plan) => naming.express(plan),
      halt: run.halt,
      end() {
        run.end();
        emit(collector.finish(naming.columns ?? (typeof header === "object" ? header : [])));
      },
    };
  };
}

/** Takes records apart again, and with `emitsNames` puts a row of their names first. */
function asArrays(emit: (row: readonly unknown[]) => void, emitsNames: boolean): Emit<object> {
  let known: Set<string> | undefined;
  return (row) => {
    const names = namesOf(checkRow(row));
    if (!names) return emit(row as unknown[]);
    if (!known && emitsNames) emit(names);
    known ??= new Set();
    for (const name of names) known.add(name);
    const record = row instanceof CsvRow ? row.toObject() : row as Record<string, unknown>;
    const cells = [...known].map((name) => Object.hasOwn(record, name) ? record[name] : "");
    const provenance = Stamp.of(row);
    emit(provenance ? stamp(cells, provenance.with({ fields: provenance.layout.fields })) : cells);
  };
}
