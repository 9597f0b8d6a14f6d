import type { Plan, RowBuilder, RowRun } from "../fast/plan.ts";
import { rowBuilderFor } from "../fast/row_builder.ts";
import { quoted } from "../issues/create_issue.ts";
import { CsvError } from "../issues/csv_error.ts";
import { cellIssue, spellingOf } from "../row/cell_issue.ts";
import { CsvRow } from "../row/csv_row.ts";
import { isPosition, missingColumn, renamed, UniqueNames } from "../row/names.ts";
import {
  type Layout,
  type Provenance,
  ProvenanceTracker,
  type Untyped,
  withProvenance,
} from "../row/provenance.ts";
import { indexedShape, recordShape, type Shape } from "../row/shape.ts";
import type { Emit } from "../stage/converter.ts";
import { hasHeader, HEADER_SAMPLE } from "../table/header.ts";
import type { Absences, TypeOptions } from "../types/options.ts";
import { describe } from "../values/inspect.ts";
import type { HeaderOptions } from "./options.ts";

type Row = readonly unknown[];

/** Where a later stage takes `types`, its names are checked here: it may never see a row. */
type Options = HeaderOptions & Pick<TypeOptions, "types"> & Absences;

/** The most shapes that are kept for rows wider than the header. */
const CACHED_SHAPES = 64;

/** The run under `withHeaders`. */
export class RowNamer implements RowRun<Row> {
  /** The names of the columns that are kept, once the header has been read. */
  columns: readonly string[] | undefined;
  readonly #options: Options;
  readonly #emit: Emit<object>;
  readonly #next: RowRun<object> | undefined;
  readonly #tracker = new ProvenanceTracker();
  #held: (readonly [Row, Provenance])[] = [];
  /** The header's names, and then those made up for cells beyond it. */
  readonly #names: string[] = [];
  #uniqueNames: UniqueNames | undefined;
  #selected: readonly number[] | undefined;
  #untyped: Untyped | undefined;
  readonly #shapes = new Map<number, Shape>();
  #lastLayout: { from: Layout; shape: Shape; layout: Layout } | undefined;

  constructor(options: Options, emit: Emit<object>, next: RowRun<object> | undefined) {
    this.#options = options;
    this.#emit = emit;
    this.#next = next;
  }

  push(row: Row): void {
    if (!Array.isArray(row)) throw new TypeError(`expected rows as arrays, not ${describe(row)}`);
    if (!this.columns && row instanceof CsvRow) {
      throw new TypeError("these rows have names already");
    }
    const provenance = this.#tracker.next(row);
    if (this.columns) return this.#pass(row, provenance);
    this.#held.push([[...row], provenance]);
    if (this.#options.header !== "auto" || this.#held.length > HEADER_SAMPLE) this.end();
  }

  /** Reads the header from the rows that are held, if that is still to do. */
  end(): void {
    const held = this.#held;
    this.#held = [];
    if (!held[0]) return;
    const { header = true } = this.#options;
    const [row, provenance] = held[0];
    const spelling = spell(row, provenance);
    const isHeader = header === "auto"
      ? hasHeader(held.map((entry) => spell(...entry)))
      : header === true;
    this.#untyped = provenance.layout.untyped;
    const given = typeof header === "object" && header.length > 0
      ? header
      : isHeader
      ? spelling
      : spelling.map(() => "");
    this.#readHeader(given, provenance);
    for (const entry of held.slice(Number(isHeader))) this.#pass(...entry);
  }

  halt(): void {
    this.end();
  }

  rowBuilder(plan: Plan): RowBuilder | undefined {
    const width = plan.fields.length;
    const positions = this.#selected ?? plan.fields.map((_, position) => position);
    if (!this.columns || positions.some((at) => at >= width)) return undefined;
    if (positions.length < this.columns.length) return undefined;
    const shape = this.#shapeFor(positions.length);
    const { readers } = plan;
    return rowBuilderFor(this.#next, this.#emit, {
      ...plan,
      shape,
      fields: positions.map((at) => plan.fields[at]!),
      ...readers && { readers: positions.map((at) => readers[at]) },
      layout: this.#layoutFor(plan.layout, shape),
      // Only provenance keeps the order of names like `2024`.
      ...shape.keys?.some((name) => /^\d+$/.test(name)) && { provenanceOn: "all" },
    });
  }

  #readHeader(given: readonly string[], provenance: Provenance): void {
    const { rename, select, onIssue } = this.#options;
    const wishes = given.map((name, position) => renamed(rename, name, position));
    const uniqueNames = this.#uniqueNames = new UniqueNames(wishes);
    wishes.forEach((wanted, position) => {
      const name = this.#names[position] = uniqueNames.name(wanted, position);
      if (name === wanted || wanted.trim() === "") return;
      const problem = `the name ${quoted(wanted)} is repeated, so this column is ${quoted(name)}`;
      onIssue?.(cellIssue("duplicate_header", problem, provenance, position));
    });
    this.#selected = select && [...new Set(select.map((column) => this.#find(column, provenance)))];
    this.columns = this.#selected?.map((position) => this.#names[position]!) ?? [...this.#names];
    this.#checkTypes(this.columns, provenance);
  }

  #checkTypes(columns: readonly string[], provenance: Provenance): void {
    const { types, onAbsent } = this.#options;
    if (typeof types !== "object") return;
    const known = new Set(columns);
    for (const [key, type] of Object.entries(types)) {
      if (type === undefined || isPosition(key) || known.has(key)) continue;
      const problem = missingColumn("types", key, columns);
      if (onAbsent) onAbsent(key);
      else throw new CsvError(cellIssue("invalid_options", problem, provenance, undefined));
    }
  }

  #find(column: string | number, provenance: Provenance): number {
    const position = typeof column === "number" ? column : this.#names.indexOf(column);
    if (position >= 0 && position < this.#names.length) return position;
    const problem = missingColumn("select", column, this.#names);
    throw new CsvError(cellIssue("invalid_options", problem, provenance, undefined));
  }

  #pass(row: Row, provenance: Provenance): void {
    const selected = this.#selected;
    const width = selected?.length ?? Math.max(row.length, this.columns!.length);
    const cells = [];
    for (let at = 0; at < width; at++) {
      const position = selected?.[at] ?? at;
      if (position < row.length) cells.push(row[position]);
      else cells.push(this.#untyped ? this.#untyped.empty(position, this.#names[position]) : "");
    }
    const shape = this.#shapeFor(width);
    this.#emit(
      withProvenance(
        shape.build(cells),
        provenance.with(this.#layoutFor(provenance.layout, shape)),
      ),
    );
  }

  #shapeFor(width: number): Shape {
    let shape = this.#shapes.get(width);
    if (!shape) {
      const names = this.#names;
      while (names.length < width) names.push(this.#uniqueNames!.name("", names.length));
      const kept = this.#selected ? this.columns! : names.slice(0, width);
      shape = this.#options.indexed ? indexedShape(kept) : recordShape(kept);
      if (this.#shapes.size < CACHED_SHAPES) this.#shapes.set(width, shape);
    }
    return shape;
  }

  #layoutFor(from: Layout, shape: Shape): Layout {
    if (this.#lastLayout?.from !== from || this.#lastLayout.shape !== shape) {
      const fields = this.#selected?.map((at) => from.fields?.[at] ?? at) ?? from.fields;
      this.#lastLayout = { from, shape, layout: { fields, names: shape.names } };
    }
    return this.#lastLayout.layout;
  }
}

/** A row's cells as text, as they were spelt before any typing. */
function spell(row: Row, provenance: Provenance): string[] {
  const { untyped } = provenance.layout;
  return row.map((cell, position) => {
    // A name that a stage in between has changed stands, unless typing itself changed it.
    if (typeof cell === "string" && cell !== untyped?.typed[position]) return cell;
    return String(untyped?.cells[position] ?? spellingOf(provenance, position) ?? cell ?? "");
  });
}
