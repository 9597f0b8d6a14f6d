import type { Steps } from "../../stream/helpers/steps.ts";
import { isEmptyValue } from "../cells/filled.ts";
import { hasHeader, HEADER_SAMPLE } from "../cells/header.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { Draft } from "../rows/draft.ts";
import { MOST_SAMPLED_CHARACTERS, MOST_SAMPLED_ROWS } from "../rows/first_records.ts";
import { sizeOf } from "../rows/provenance.ts";
import { fieldsOf } from "../rows/rescan.ts";
import type { Shape } from "../rows/shape.ts";
import type { ColumnCells, Visitor } from "./survey.ts";

/** A row that is narrower than this says nothing of a column beyond it. */
const BAND = 256;
const ROWS_PER_STEP = 4096;

/** Finds a column's cell in a row. */
export type CellFinder = (row: Draft) => unknown;

/** The first rows of a table, from which its columns are settled. */
export class Sample {
  readonly first: Draft;
  /** How the file is written, if the rows or the stages before have told. */
  readonly syntax: Syntax | undefined;
  /** Whether the rows have lost their provenance, or never had one. */
  readonly isRebuilt: boolean;
  /** The rows after the first, and whether that one has a say too. */
  readonly rows: Draft[] = [];
  countsFirst = true;
  /** Whether more rows may follow those that it has. */
  isCut = true;
  /** All its rows, and the cells of the widest. */
  count = 0;
  width = 0;
  /** The fields of its widest record, and whether `select` has left them all, in their order. */
  fieldCount = 0;
  hasAllFields = true;
  protected characters = 0;
  protected mayBeWrapped = false;
  #focus: { readonly band: number; readonly rows: readonly Draft[] } | undefined;
  readonly #allCells = new Map<Draft, readonly unknown[]>();

  constructor(first: Draft) {
    const { origin, context } = first.provenance;
    this.first = first;
    this.syntax = origin?.syntax ?? context?.syntax;
    this.isRebuilt = !origin;
  }

  /** Cells that `select` has dropped count, or the sample would grow. */
  add(row: Draft): void {
    const { cells, provenance, shape } = row;
    const fields = provenance.layout.fields && fieldsOf(provenance);
    if (fields) this.#allCells.set(row, fields);
    const all = fields ?? cells;
    if (this.count > 0) this.rows.push(row);
    this.count++;
    this.width = Math.max(this.width, cells.length);
    this.fieldCount = Math.max(this.fieldCount, all.length);
    if (fields || shape !== this.first.shape) this.hasAllFields = false;
    this.characters += sizeOf(all);
    this.mayBeWrapped ||= cells.some((cell) => typeof cell === "string" && cell.includes('="'));
  }

  isComplete(): boolean {
    return this.count > MOST_SAMPLED_ROWS || this.characters >= MOST_SAMPLED_CHARACTERS;
  }

  get isHeaded(): boolean {
    const rows = [this.first, ...this.rows.slice(0, HEADER_SAMPLE)];
    return rows.length > 1 && hasHeader(rows.map(({ cells }) => cells.map(String)));
  }

  get drafts(): Draft[] {
    return this.countsFirst ? [this.first, ...this.rows] : this.rows;
  }

  /** Has `column` pass over the rows that end far before a position, as one row may be very wide. */
  focusOn(position: number): void {
    const band = Math.floor(position / BAND);
    if (band === 0) this.#focus = undefined;
    else if (band !== this.#focus?.band) {
      this.#focus = { band, rows: this.drafts.filter(({ cells }) => cells.length > band * BAND) };
    }
  }

  fieldAt(position: number): number {
    return this.first.provenance.layout.fields?.[position] ?? position;
  }

  /** The cells of a column, which `positionIn` finds in a row's shape. */
  column(positionIn: (shape: Shape) => number): ColumnCells {
    const cellOf: CellFinder = ({ cells, shape }) => cells[positionIn(shape)];
    return this.#cells(cellOf, this.fieldOfColumn(positionIn), this.#focus?.rows);
  }

  /** The same by field, selected or not. */
  field(field: number): ColumnCells {
    return this.#cells((row) => (this.#allCells.get(row) ?? row.cells)[field], field);
  }

  /** Whether a field is in quotes wherever it holds anything. */
  isQuoted(field: number): boolean {
    return this.drafts.every((row) => {
      const cell = row.faults ? "" : (this.#allCells.get(row) ?? row.cells)[field];
      return isEmptyValue(cell) || row.provenance.quoted?.[field] === cell;
    });
  }

  /** A column's field in the records that are held in another form than drafts. */
  protected fieldOfColumn(_positionIn: (shape: Shape) => number): number | undefined {
    return undefined;
  }

  #cells(cellOf: CellFinder, field: number | undefined, rows?: readonly Draft[]): ColumnCells {
    return {
      length: this.count - (this.countsFirst ? 0 : 1),
      mayBeWrapped: this.mayBeWrapped,
      walk: (visitor, step) => this.walk(visitor, step, cellOf, field, rows),
    };
  }

  protected *walk(
    visitor: Visitor,
    step: number,
    cellOf: CellFinder,
    _field: number | undefined,
    rows: readonly Draft[] = this.drafts,
  ): Steps {
    for (let at = 0; at < rows.length; at += step) {
      if (!visitDraft(visitor, rows[at]!, cellOf)) return;
      if (at % ROWS_PER_STEP === ROWS_PER_STEP - 1) yield;
    }
  }
}

/** The cells of a row that is rejected may stand in the wrong columns, and so have no say. */
export function visitDraft(visitor: Visitor, row: Draft, cellOf: CellFinder): boolean {
  const cell = row.faults ? undefined : cellOf(row);
  if (typeof cell !== "string") return true;
  return visitor.visit(cell, 0, cell.length, 1);
}
