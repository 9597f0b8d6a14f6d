import type { Plan, RowRun } from "../fast/plan.ts";
import { rowBuilderFor } from "../fast/row_builder.ts";
import { UniqueNames } from "../row/names.ts";
import { ProvenanceTracker, withProvenance } from "../row/provenance.ts";
import { ARRAY, checkRow, Unpacker } from "../row/shape.ts";
import type { Emit } from "../stage/converter.ts";
import { hasHeader, HEADER_SAMPLE } from "../table/header.ts";
import { mayGroupByPoints } from "./_doubt.ts";
import { isOpen } from "./_infer.ts";
import { toFormat } from "./decide_column.ts";
import { namesColumns, type TypeSettings } from "./options.ts";
import { TypedColumns, type Unpacked } from "./typed_columns.ts";

/** The bounds of the sample from which columns are settled. */
const SAMPLE_ROWS = 1000;
const SAMPLE_CHARACTERS = 1 << 18;

/** The converter under `inferTypes`. `onSettled` sees the columns before any row is emitted. */
export function typeConverter(
  options: TypeSettings,
  onSettled?: (typed: TypedColumns) => void,
) {
  const { types = true, transform, typeFacts } = options;
  const listed = typeof types === "object" ? Object.values(types) : [];
  const needsSample = types === "columns" ||
    listed.map(toFormat).some((format) => format && isOpen(format, options));
  const isByCell = types === true || types === "cells";
  const needsNames = namesColumns(types);
  const isPure = !transform && !listed.some((type) => typeof type === "function");

  return (emit: Emit<object>, next?: RowRun<object>): RowRun<object> => {
    const tracker = new ProvenanceTracker();
    const unpacker = new Unpacker();
    let sample: Unpacked[] = [];
    let characters = 0;
    let typed: TypedColumns | undefined;

    function settle(): void {
      const rows = sample;
      const first = rows[0];
      sample = [];
      if (!first) return;
      const isHeader = first.shape === ARRAY && !typeFacts &&
        (needsNames || types === "columns" && isHeaded(rows));
      const spelling = [...first.cells];
      const names = isHeader ? namesOf(spelling) : typeFacts?.names ?? first.shape.names;
      const settled = typed = new TypedColumns(
        options,
        first.provenance,
        names,
        typeFacts ? [] : rows.slice(+isHeader),
      );
      onSettled?.(settled);

      // Whether the first row is a header is for a later stage to say, so its spelling is kept.
      const isKept = isHeader || settled.convert(first);
      const empty = (at: number, name?: string) => settled.empty(at, name);
      const untyped = { cells: spelling, typed: [...first.cells], empty };
      const layout = { ...first.provenance.layout, untyped };
      const provenance = first.provenance.with(layout);
      if (isKept) emit(withProvenance(first.shape.build(first.cells), provenance));
      for (const row of rows.slice(1)) pass(row);
    }

    function pass(row: Unpacked): void {
      if (typed!.convert(row)) emit(withProvenance(row.shape.build(row.cells), row.provenance));
    }

    function push(row: object): void {
      const provenance = tracker.next(checkRow(row));
      const [cells, shape] = unpacker.unpack(row, provenance.layout.names);
      if (typed) return pass({ cells, shape, provenance });
      sample.push({ cells, shape, provenance });
      for (const cell of cells) characters += typeof cell === "string" ? cell.length + 1 : 1;
      const isSampled = needsSample ||
        isByCell && mayGroupByPoints(sample[0]!.provenance, options);
      if (
        !isSampled || typeFacts || sample.length > SAMPLE_ROWS || characters >= SAMPLE_CHARACTERS
      ) settle();
    }

    function rowBuilder(plan: Plan) {
      if (!typed || plan.readers) return undefined;
      const columns = typed.columnsOf(plan.shape, plan.fields.length).slice(0, plan.fields.length);
      const readers = columns.map((column) => column.reader);
      // Once typed, a row has no more use for its quoting.
      const provenanceOn = plan.provenanceOn === "quoted" && isByCell ? "none" : plan.provenanceOn;
      return rowBuilderFor(next, emit, { ...plan, readers, decimal: typed.decimal, provenanceOn });
    }

    // A row builder may read a cell twice, which a user's function must not see.
    return { push, end: settle, halt: settle, ...isPure && { rowBuilder } };
  };
}

function isHeaded(rows: readonly Unpacked[]): boolean {
  return rows.length > 1 &&
    hasHeader(rows.slice(0, HEADER_SAMPLE + 1).map(({ cells }) => cells.map(String)));
}

function namesOf(cells: readonly unknown[]): string[] {
  const given = cells.map(String);
  const uniqueNames = new UniqueNames(given);
  return given.map((name, position) => uniqueNames.name(name, position));
}
