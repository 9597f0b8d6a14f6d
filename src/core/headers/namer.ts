import { describe } from "../../stream/helpers/inspect.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { createError, createIssue, quoted } from "../issues/create_issue.ts";
import type { Draft } from "../rows/draft.ts";
import { positionIn, renamed } from "../rows/names.ts";
import type { Layout, Provenance, Untyped } from "../rows/provenance.ts";
import { positionOfCell, spellingOf } from "../rows/rescan.ts";
import { isIndexed, recordShape, type Shape } from "../rows/shape.ts";
import type { Settled } from "../settled.ts";
import { ColumnNames, listed, type ShapeOf } from "./column_names.ts";
import type { HeaderOptions } from "./options.ts";

/** How a header becomes the names of records. The main entry has more ways than the core. */
export interface Naming {
  /** The names that the columns are to have, before they are made unique. */
  wishes(header: readonly string[], provenance: Provenance): string[];
  /** Throws for what the names lack. `missing` has those columns of `select`. */
  check(names: readonly string[], missing: (string | number)[], header: Provenance): void;
  readonly shapeOf: ShapeOf;
}

export function plainNaming({ rename }: HeaderOptions): Naming {
  return {
    wishes: (header) => header.map((name, position) => renamed(rename, name, position)),
    check(_names, columns, header) {
      const missing = columns.map(String);
      if (missing.length === 0) return;
      const cause = `the header lacks ${missing.map(quoted).join(", ")}`;
      const advice = [{ action: "check", option: "select" }];
      throw createError(
        { code: "invalid_options", cause, advice, missing },
        positionOfCell(header),
      );
    },
    shapeOf: recordShape,
  };
}

/** Takes the first row for the names, unless they are given, and makes records of the others. */
export class Namer {
  /** Absent until the header has been read. */
  columns: ColumnNames | undefined;
  /** The positions of the columns that are kept, unless all are. */
  selected: readonly number[] | undefined;
  readonly #options: HeaderOptions;
  readonly #naming: Naming;
  readonly #emit: Emit<Draft>;
  readonly #settled: Settled;
  #header: readonly string[] = [];
  #selectedShape: Shape | undefined;
  #untyped: Untyped | undefined;
  #last: { from: Layout; shape: Shape; layout: Layout } | undefined;

  constructor(
    options: HeaderOptions,
    emit: Emit<Draft>,
    settled: Settled,
    naming = plainNaming(options),
  ) {
    this.#options = options;
    this.#naming = naming;
    this.#emit = emit;
    this.#settled = settled;
    if (settled.context?.names) settled.context = { ...settled.context, names: undefined };
  }

  push(row: Draft): void {
    if (!this.columns) {
      const { header = true } = this.#options;
      if (header === true) return this.readHeader(spelt(row), row);
      this.readHeader(listed(header, row), row);
    }
    const { cells, provenance } = row;
    const { selected } = this;
    if (selected) {
      row.cells = selected.map((at) => at < cells.length ? cells[at] : this.#emptyAt(at));
    } else this.columns!.pad(row, this.#emptyAt);
    row.shape = this.shapeFor(cells.length);
    provenance.layout = this.layoutFor(provenance.layout, row.shape);
    this.#emit(row);
  }

  /** `provenance` is that of the header, or of the first row if the names are not the file's. */
  readHeader(header: readonly string[], { provenance }: Draft): void {
    const { select, onHeader, onIssue } = this.#options;
    const { wishes, check, shapeOf } = this.#naming;
    this.#header = header;
    this.#settled.header = header;
    this.columns = new ColumnNames(
      wishes(header, provenance),
      shapeOf,
      (finding, position) => onIssue?.(createIssue(finding, positionOfCell(provenance, position))),
    );
    const names = [...this.columns.names];
    check(names, select?.filter((column) => findColumn(names, column) < 0) ?? [], provenance);
    this.selected = select && [...new Set(select.map((column) => findColumn(names, column)))];
    const kept = this.selected?.map((at) => names[at]!) ?? names;
    this.#settled.context = { ...this.#settled.context, names: kept };
    if (select) this.#selectedShape = shapeOf(kept);
    this.#untyped = provenance.layout.untyped;
    onHeader?.([...kept]);
  }

  shapeFor(width: number): Shape {
    return this.#selectedShape ?? this.columns!.shapeFor(width);
  }

  layoutFor(from: Layout, shape: Shape): Layout {
    if (this.#last?.from !== from || this.#last.shape !== shape) {
      const fields = this.selected?.map((at) => from.fields?.[at] ?? at) ?? from.fields;
      const headings = this.selected?.map((at) => this.#header[at]!) ?? this.#header;
      this.#last = { from, shape, layout: { fields, headings, names: shape.names } };
    }
    return this.#last.layout;
  }

  readonly #emptyAt = (position: number): unknown =>
    this.#untyped ? this.#untyped.empty(position, this.columns!.names[position]) : "";
}

/** The position of an entry of `select`, or -1. */
function findColumn(names: readonly string[], column: string | number): number {
  if (typeof column === "string") return positionIn(names, column);
  return column < names.length ? column : -1;
}

/** Throws unless a row can be given names. */
export function checkUnnamed(row: object): void {
  if (!Array.isArray(row)) throw new TypeError(`expected rows as arrays, not ${describe(row)}`);
  if (isIndexed(row)) throw new TypeError("these rows have names already");
}

/** A row's cells as text, as they were spelt before any typing. */
export function spelt({ cells, provenance }: Draft): string[] {
  const { untyped } = provenance.layout;
  return cells.map((cell, position) => {
    // A name that a stage in between has changed stands, unless typing itself changed it.
    if (typeof cell === "string" && cell !== untyped?.typed[position]) return cell;
    return String(untyped?.cells[position] ?? spellingOf(provenance, position) ?? cell ?? "");
  });
}
