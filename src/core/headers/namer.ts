import { describe } from "../../stream/helpers/inspect.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { isBlank } from "../cells/filled.ts";
import { createError, createIssue, damageError, quoted } from "../issues/create_issue.ts";
import type { Draft } from "../rows/draft.ts";
import { isFatal } from "../rows/harm.ts";
import { positionIn, renamed } from "../rows/names.ts";
import type { Layout, Provenance, Untyped } from "../rows/provenance.ts";
import { positionOfCell, spellingOf } from "../rows/rescan.ts";
import { isIndexed, recordShape, type Shape } from "../rows/shape.ts";
import { contextOf } from "../rows/tracker.ts";
import { UNQUOTED_DELIMITER, widthFault } from "../rows/widths.ts";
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
        { code: "missing_column", cause, advice, missing },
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
  /** The width that rows are held to, unless the names are made up or an earlier stage has seen to it. */
  #width: number | undefined;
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
      const header = headerFor(this.#options, row);
      if (header === true || header === "auto") return this.readHeader(spelt(row), row, true);
      this.readHeader(listed(header, row), row, false);
    }
    if (this.checksWidth(row.cells.length)) this.#checkWidth(row);
    const { cells, provenance } = row;
    const { selected } = this;
    if (selected) {
      row.cells = selected.map((at) => at < cells.length ? cells[at] : this.#emptyAt(at));
    } else this.columns!.pad(row, this.#emptyAt);
    row.shape = this.shapeFor(cells.length);
    provenance.layout = this.layoutFor(provenance.layout, row.shape);
    this.#emit(row);
  }

  /** Whether rows of this width may be at fault, and so must come one by one. */
  checksWidth(width: number): boolean {
    return this.#width !== undefined && width !== this.#width;
  }

  #checkWidth({ cells, provenance }: Draft): void {
    const { strict, onIssue } = this.#options;
    const isHarmful = cells.slice(this.#width).some((cell) => !isBlank(String(cell ?? "")));
    if (!isHarmful && !strict) return;
    const finding = {
      ...widthFault(cells.length, this.#width!),
      isHarmful,
      advice: [UNQUOTED_DELIMITER],
    };
    const position = positionOfCell(provenance, this.#width);
    if (isFatal(finding, this.#options)) throw damageError(finding, position);
    onIssue?.(createIssue(finding, position));
  }

  /** `provenance` is that of the header if the names are the file's own, and else of the first row. */
  readHeader(header: readonly string[], { provenance }: Draft, isOwn: boolean): void {
    const { select, onHeader, onIssue } = this.#options;
    const { wishes, check, shapeOf } = this.#naming;
    const parsing = contextOf(provenance)?.parsing;
    if ((isOwn || header.some(Boolean)) && !parsing?.isWidthChecked) {
      this.#width = Math.max(header.length, parsing?.widths?.width ?? 0);
    }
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
    this.#settled.selected = this.selected;
    const kept = this.selected?.map((at) => names[at]!) ?? names;
    this.#settled.context = { ...this.#settled.context, names: kept, parsing: undefined };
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
      const decimals = from.decimals?.map((at) => this.columns!.names[Number(at)]!);
      this.#last = { from, shape, layout: { fields, headings, decimals, names: shape.names } };
    }
    return this.#last.layout;
  }

  readonly #emptyAt = (position: number): unknown =>
    this.#untyped ? this.#untyped.empty(position, this.columns!.names[position]) : "";
}

/** The option `header`, or else what `parseRows` was told of it. */
export function headerFor(
  { header }: HeaderOptions,
  first: Draft,
): NonNullable<HeaderOptions["header"]> {
  return header ?? contextOf(first.provenance)?.parsing?.header ?? true;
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
