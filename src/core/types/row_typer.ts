import type { Decimal } from "../dialect/dialect.ts";
import type { Settled } from "../rows/settled.ts";
import type { Plan, RowRun } from "../../fast/rows/plan.ts";
import { rowBuilderFor } from "../../fast/rows/row_builder.ts";
import { UniqueNames } from "../rows/names.ts";
import { ProvenanceTracker, withProvenance } from "../rows/provenance.ts";
import { ARRAY, checkRow, Unpacker } from "../rows/shape.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { hasHeader, HEADER_SAMPLE } from "../cells/header.ts";
import { mayGroupByPoints } from "./_doubt.ts";
import { isOpen } from "./_infer.ts";
import { markIn, Sample, type Unpacked } from "./sample.ts";
import { toFormat } from "./decide_column.ts";
import { namesColumns, type TypeSettings } from "./options.ts";
import { TypedColumns } from "./typed_columns.ts";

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

  const isMarkOpen = isByCell && options.decimal === undefined;

  return (emit: Emit<object>, next: RowRun<object> | undefined, run: Settled): RowRun<object> => {
    const tracker = new ProvenanceTracker();
    const unpacker = new Unpacker();
    let sample: Sample | undefined;
    let typed: TypedColumns | undefined;
    /** For rows of no known file, which pass unheld until one has a number with a mark. */
    let awaitsMark = false;
    let provenMark: Decimal | undefined;

    function settle(): void {
      const taken = sample;
      sample = undefined;
      if (!taken) return;
      const { rows } = taken;
      const first = rows[0]!;
      const isHeader = first.shape === ARRAY && !typeFacts &&
        (needsNames || types === "columns" && isHeaded(rows));
      const spelling = [...first.cells];
      const names = isHeader ? namesOf(spelling) : typeFacts?.names ?? first.shape.names;
      const settled = typed = new TypedColumns(
        options,
        taken,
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

    function push(given: object): void {
      const provenance = tracker.next(checkRow(given));
      const [cells, shape] = unpacker.unpack(given, provenance.layout.names ?? run.names);
      const row = { cells, shape, provenance };
      if (awaitsMark && cells.some(hasMark)) [typed, awaitsMark] = [undefined, false];
      if (typed) return pass(row);
      sample ??= new Sample(provenance, run.syntax);
      if (sample.add(row) || typeFacts || !needsSample && !needsMore(sample, cells)) settle();
    }

    /** Typing cell by cell needs a sample only while the decimal mark is in doubt. */
    function needsMore({ syntax, isRebuilt, rows }: Sample, cells: readonly unknown[]): boolean {
      if (!isMarkOpen) return false;
      if (syntax) return mayGroupByPoints(syntax, options) || isRebuilt && syntax.decimal === ",";
      awaitsMark = rows.length === 1 && !cells.some(hasMark);
      return !awaitsMark && (provenMark ??= markIn(cells)) !== ".";
    }

    function rowBuilder(plan: Plan) {
      if (!typed || plan.readers) return undefined;
      const columns = typed.columnsOf(plan.shape, plan.fields.length).slice(0, plan.fields.length);
      const readers = columns.map((column) => column.reader);
      return rowBuilderFor(next, emit, { ...plan, readers, decimal: typed.decimal });
    }

    // A row builder may read a cell twice, which a user's function must not see.
    return { push, end: settle, halt: settle, ...isPure && { rowBuilder } };
  };
}

function hasMark(cell: unknown): boolean {
  return typeof cell === "string" && /^-?\d*[.,]\d+$/.test(cell);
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
