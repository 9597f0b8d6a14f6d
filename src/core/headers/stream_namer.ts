import { describe } from "../../stream/helpers/inspect.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { createError, type Position, quoted } from "../issues/create_issue.ts";
import type { Draft } from "../rows/draft.ts";
import { positionIn, renamed } from "../rows/names.ts";
import type { Layout, Provenance, Untyped } from "../rows/provenance.ts";
import { positionOfCell, spellingOf } from "../rows/rescan.ts";
import type { Settled } from "../rows/settled.ts";
import { isIndexed, type Shape } from "../rows/shape.ts";
import type { HeaderOptions } from "./options.ts";
import { RowNamer } from "./row_namer.ts";

/** The namer of the stages. It also renames and selects, and takes rows that have been typed. */
export class StreamNamer extends RowNamer {
  /** The positions of the columns that are kept, unless all are. */
  protected selected: readonly number[] | undefined;
  readonly #options: HeaderOptions;
  readonly #settled: Settled;
  #header: readonly string[] = [];
  #selectedShape: Shape | undefined;
  #untyped: Untyped | undefined;
  #last: { from: Layout; shape: Shape; layout: Layout } | undefined;

  constructor(options: HeaderOptions, emit: Emit<Draft>, settled: Settled) {
    super(options, emit);
    this.#options = options;
    this.#settled = settled;
    if (settled.context?.names) settled.context = { ...settled.context, names: undefined };
  }

  protected override readHeader(given: readonly string[], row: Draft): void {
    const { select, onHeader } = this.#options;
    const header = this.#header = this.#settled.header = given === row.cells ? spelt(row) : given;
    super.readHeader(this.wishes(header, row.provenance), row);
    const names = [...this.names!];
    const positionOf = (column: string | number) =>
      typeof column === "string" ? positionIn(names, column) : column < names.length ? column : -1;
    this.checkNames(
      names,
      select?.filter((column) => positionOf(column) < 0) ?? [],
      row.provenance,
    );
    this.selected = select && [...new Set(select.map(positionOf))];
    const kept = this.selected?.map((at) => names[at]!) ?? names;
    this.#settled.context = { ...this.#settled.context, names: kept };
    if (select) this.#selectedShape = this.shapeOf(kept);
    this.#untyped = row.provenance.layout.untyped;
    onHeader?.([...kept]);
  }

  /** The names that the columns are to have, before they are made unique. */
  protected wishes(header: readonly string[], _provenance: Provenance): string[] {
    return header.map((name, position) => renamed(this.#options.rename, name, position));
  }

  /** `select` has those of its columns that the header lacks. */
  protected checkNames(
    _names: readonly string[],
    select: (string | number)[],
    header: Provenance,
  ): void {
    const missing = select.map(String);
    if (missing.length === 0) return;
    const cause = `the header lacks ${missing.map(quoted).join(", ")}`;
    const advice = [{ action: "check", option: "select" }];
    throw createError({ code: "invalid_options", cause, advice, missing }, positionOfCell(header));
  }

  protected override arrange(row: Draft): void {
    const { cells, provenance } = row;
    const { selected } = this;
    if (selected) {
      row.cells = selected.map((at) => at < cells.length ? cells[at] : this.emptyAt(at));
    } else this.pad(row);
    row.shape = this.shapeFor(cells.length);
    provenance.layout = this.layoutFor(provenance.layout, row.shape);
  }

  protected override shapeFor(width: number): Shape {
    return this.#selectedShape ?? super.shapeFor(width);
  }

  protected override placeOf(row: Provenance, position: number): Position {
    return positionOfCell(row, position);
  }

  protected layoutFor(from: Layout, shape: Shape): Layout {
    if (this.#last?.from !== from || this.#last.shape !== shape) {
      const fields = this.selected?.map((at) => from.fields?.[at] ?? at) ?? from.fields;
      const headings = this.selected?.map((at) => this.#header[at]!) ?? this.#header;
      this.#last = { from, shape, layout: { fields, headings, names: shape.names } };
    }
    return this.#last.layout;
  }

  protected override emptyAt(position: number): unknown {
    return this.#untyped ? this.#untyped.empty(position, this.names![position]) : "";
  }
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
