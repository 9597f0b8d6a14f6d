import { times } from "../../stream/helpers/numbers.ts";
import { provenMark } from "../cells/decimal_marks.ts";
import { hasHeader, HEADER_SAMPLE } from "../cells/header.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { Draft } from "../rows/draft.ts";
import { MOST_SAMPLED_CHARACTERS, MOST_SAMPLED_ROWS } from "../rows/first_records.ts";
import { sizeOf } from "../rows/provenance.ts";
import { fieldsOf } from "../rows/rescan.ts";
import type { Shape } from "../rows/shape.ts";

/** A column is text if most of this many first cells are words, so that the rest need no look. */
const GLANCE = 16;
/** A row that is narrower than this says nothing of a column beyond it. */
const BAND = 256;
/** Further columns add no proof of a decimal mark, only time. */
export const FIELDS_JUDGED = 1000;
const NO_WORD =
  /\d|^(?:true|false|[ -@[-`–—−…]*|#?n[./]?[ad]\.?|nan|nil|null|none|missing|unknown)$/i;

/** A column of a sample: its cells one by one, for as long as the visitor answers `true`. */
export type Cells = (visit: (text: unknown) => boolean) => void;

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
  /** The cells of its widest row. */
  width = 0;
  #focus: { readonly band: number; readonly rows: readonly Draft[] } | undefined;
  protected count = 0;
  protected characters = 0;

  constructor(first: Draft, settled: Syntax | undefined) {
    const { origin } = first.provenance;
    this.first = first;
    this.syntax = origin?.syntax ?? settled;
    this.isRebuilt = !origin;
  }

  /** Cells that `select` has dropped count, or the sample would grow. */
  add(row: Draft): void {
    if (this.count++ > 0) this.rows.push(row);
    this.width = Math.max(this.width, row.cells.length);
    this.characters += sizeOf(allCells(row));
  }

  get isFull(): boolean {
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

  /**
   * The cells of a column that say something of its type. `positionIn` finds it in a row's shape.
   * With `wantsAll`, a few cells may not stand for the rest.
   */
  column(
    positionIn: (shape: Shape) => number,
    _decimal: Decimal,
    nulls: ReadonlySet<string>,
    _wantsAll: boolean,
  ): string[] {
    const rows = this.#focus?.rows ?? this.drafts;
    return valuesAmong(
      (visit) => rows.every((row) => visit(evidenceIn(row)[positionIn(row.shape)])),
      nulls,
    );
  }

  /** The same by field, as columns that are not selected are evidence too. */
  fields(): string[][] {
    const rows = this.drafts.map(allEvidenceIn);
    const length = Math.max(0, ...rows.map((row) => row.length));
    return times(
      Math.min(length, FIELDS_JUDGED),
      (field) => valuesAmong((visit) => rows.every((row) => visit(row[field]))),
    );
  }
}

/** Trims the cells, and leaves out blank ones and nulls. */
export function valuesAmong(
  cells: Cells,
  nulls?: ReadonlySet<string>,
  mayBeWrapped = true,
): string[] {
  const values: string[] = [];
  let words = 0;
  cells((cell) => {
    if (typeof cell !== "string" || nulls?.has(cell)) return true;
    const value = cell.trim();
    const isText = 2 * words > GLANCE;
    if (
      value !== "" && (!isText || value[0] === "=") && values.push(value) <= GLANCE &&
      !NO_WORD.test(value)
    ) words++;
    return !isText || mayBeWrapped;
  });
  return values;
}

/** The cells of a row that is rejected may stand in the wrong columns, and so have no say. */
export function evidenceIn(row: Draft): readonly unknown[] {
  return row.faults ? [] : row.cells;
}

export function allEvidenceIn(row: Draft): readonly unknown[] {
  return row.faults ? [] : allCells(row);
}

/** The fields of a row's record, selected or not. */
function allCells({ cells, provenance }: Draft): readonly unknown[] {
  return provenance.layout.fields && fieldsOf(provenance) || cells;
}

/** The decimal mark that a row proves. A comma outranks a point, as it is the one that needs care. */
export function markIn(cells: readonly unknown[]): Decimal | undefined {
  const marks = cells.map((cell) => typeof cell === "string" && provenMark(cell));
  return marks.includes(",") ? "," : marks.includes(".") ? "." : undefined;
}
