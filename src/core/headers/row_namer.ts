import type { Settled } from "../rows/settled.ts";
import type { Plan, RowBuilder, RowRun } from "../../fast/rows/plan.ts";
import { rowBuilderFor } from "../../fast/rows/row_builder.ts";
import { quoted } from "../issues/create_issue.ts";
import { cellIssue, spellingOf } from "../rows/cell_issue.ts";
import { CsvRow } from "../rows/csv_row.ts";
import { missingError } from "./missing_columns.ts";
import { positionIn, renamed, UniqueNames } from "../rows/names.ts";
import {
  type Layout,
  type Provenance,
  ProvenanceTracker,
  type Untyped,
  withProvenance,
} from "../rows/provenance.ts";
import { indexedShape, recordShape, type Shape } from "../rows/shape.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { hasHeader, hasValue, HEADER_SAMPLE, isRecord } from "../cells/header.ts";
import type { TypeSettings } from "../types/options.ts";
import { describe } from "../../stream/helpers/inspect.ts";
import type { HeaderOptions } from "./options.ts";
import { noHeaderError, respell, wantedNames } from "./wanted_names.ts";

type Row = readonly unknown[];

/** Where a later stage takes `types`, its names are checked here: it may never see a row. */
export interface NameSettings extends HeaderOptions, Pick<TypeSettings, "types" | "onAbsent"> {
  /** The header as it was found. In a later part of a file, it is given. */
  readonly onNames?: (names: readonly string[]) => void;
  readonly knownNames?: readonly string[] | undefined;
  /** How rows are built, if not as `indexed` says. */
  readonly shapeOf?: (names: readonly string[]) => Shape;
}

/** The most shapes that are kept for rows wider than the header. */
const CACHED_SHAPES = 64;

/** The run under `withHeaders`. */
export class RowNamer implements RowRun<Row> {
  /** The names of the columns that are kept, once the header has been read. */
  columns: readonly string[] | undefined;
  readonly #options: NameSettings;
  readonly #emit: Emit<object>;
  readonly #next: RowRun<object> | undefined;
  readonly #settled: Settled;
  readonly #tracker = new ProvenanceTracker();
  #held: (readonly [Row, Provenance])[] = [];
  /** The header's names, and then those made up for cells beyond it. */
  readonly #names: string[] = [];
  #uniqueNames: UniqueNames | undefined;
  #selected: readonly number[] | undefined;
  #untyped: Untyped | undefined;
  readonly #shapes = new Map<number, Shape>();
  #lastLayout: { from: Layout; shape: Shape; layout: Layout } | undefined;

  constructor(
    options: NameSettings,
    emit: Emit<object>,
    next: RowRun<object> | undefined,
    settled: Settled,
  ) {
    this.#settled = settled;
    this.#options = options.knownNames ? { ...options, header: options.knownNames } : options;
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
    if (this.#held.length > HEADER_SAMPLE || !this.#isInDoubt()) this.halt();
  }

  /** Whether the rows below have a say about the first. A header of words needs no second look. */
  #isInDoubt(): boolean {
    const { header = true, onIssue } = this.#options;
    if (header !== true) return header === "auto";
    return this.#held.length > 1 || onIssue !== undefined && hasValue(spell(...this.#held[0]!));
  }

  end(): void {
    this.halt();
    const { looseNames, header } = this.#options;
    if (!this.columns && looseNames && typeof header !== "object") {
      throw noHeaderError(this.#options);
    }
  }

  /** Reads the header from the rows that are held, if that is still to do. */
  halt(): void {
    const held = this.#held;
    this.#held = [];
    if (!held[0]) return;
    const { header = true } = this.#options;
    const [row, provenance] = held[0];
    const spelling = spell(row, provenance);
    const isHeader = header === "auto"
      ? hasHeader(held.map((entry) => spell(...entry)))
      : header === true;
    const isListed = typeof header === "object" && header.length > 0;
    if (this.#options.looseNames && !isHeader && !isListed) throw noHeaderError(this.#options);
    this.#untyped = provenance.layout.untyped;
    const given = isListed ? header : isHeader ? spelling : spelling.map(() => "");
    this.#options.onNames?.(given);
    if (
      header === true && this.#options.onIssue && isRecord(held.map((entry) => spell(...entry)))
    ) {
      const problem = "the first row is taken for names, but looks like the records below it; " +
        'if the file has no header, pass its names as header, or header: "auto"';
      this.#options.onIssue(cellIssue("suspect_header", problem, provenance, undefined));
    }
    this.#readHeader(given, provenance);
    for (const entry of held.slice(Number(isHeader))) this.#pass(...entry);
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
    });
  }

  #readHeader(given: readonly string[], provenance: Provenance): void {
    const { rename, select, onIssue } = this.#options;
    const named = given.map((name, position) => renamed(rename, name, position));
    const wishes = this.#options.looseNames ? respell(named, this.#options, provenance) : named;
    const uniqueNames = this.#uniqueNames = new UniqueNames(wishes);
    wishes.forEach((wanted, position) => {
      const name = this.#names[position] = uniqueNames.name(wanted, position);
      if (name === wanted || wanted.trim() === "") return;
      const problem = `the name ${quoted(wanted)} is repeated, so this column is ${quoted(name)}`;
      onIssue?.(cellIssue("duplicate_header", problem, provenance, position));
    });
    this.#checkWanted(provenance);
    const positionOf = (column: string | number) =>
      typeof column === "number" ? column : positionIn(this.#names, column);
    this.#selected = select && [...new Set(select.map(positionOf))];
    this.columns = this.#selected?.map((position) => this.#names[position]!) ?? [...this.#names];
    this.#settled.names = this.columns;
    this.#options.onHeader?.([...this.columns]);
  }

  #checkWanted(provenance: Provenance): void {
    const { select = [], onAbsent } = this.#options;
    const known = new Set(this.#names);
    const isAbsent = (column: string | number) =>
      typeof column === "number" ? column >= this.#names.length : !known.has(column);
    const types = wantedNames(this.#options).types.filter(isAbsent);
    if (onAbsent) types.splice(0).forEach(onAbsent);
    const missing = { types, select: select.filter(isAbsent) };
    if (types.length + missing.select.length > 0) {
      throw missingError(missing, this.#names, provenance);
    }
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
      const { indexed, shapeOf = indexed ? indexedShape : recordShape } = this.#options;
      shape = shapeOf(kept);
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
