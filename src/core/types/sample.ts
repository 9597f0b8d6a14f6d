import { provenMark } from "../cells/decimal_marks.ts";
import { hasHeader, HEADER_SAMPLE } from "../cells/header.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Syntax } from "../dialect/syntax.ts";
import { fieldsOf } from "../rows/cell_issue.ts";
import type { Draft } from "../rows/draft.ts";
import { MOST_SAMPLED_CHARACTERS, MOST_SAMPLED_ROWS } from "../rows/first_records.ts";
import { sizeOf } from "../rows/provenance.ts";

/** The first rows of a table, from which its columns are settled. */
export class Sample {
  readonly first: Draft;
  readonly parts: Draft[] = [];
  /** How the file is written, if the rows or the stages before have told. */
  readonly syntax: Syntax | undefined;
  /** Whether the rows have lost their provenance, or never had one. */
  readonly isRebuilt: boolean;
  #characters = 0;

  constructor(first: Draft, settled: Syntax | undefined) {
    const { origin } = first.provenance;
    this.first = first;
    this.syntax = origin?.syntax ?? settled;
    this.isRebuilt = !origin;
  }

  /** Says whether the sample is full. Cells that `select` has dropped count, or it would grow. */
  add(row: Draft): boolean {
    this.#characters += sizeOf(allCells(row));
    return this.parts.push(row) > MOST_SAMPLED_ROWS || this.#characters >= MOST_SAMPLED_CHARACTERS;
  }

  get isHeaded(): boolean {
    const rows = this.parts.slice(0, HEADER_SAMPLE + 1).map(({ cells }) => cells.map(String));
    return rows.length > 1 && hasHeader(rows);
  }
}

/** The fields of a row's record, selected or not. */
export function allCells({ cells, provenance }: Draft): readonly unknown[] {
  return provenance.layout.fields && fieldsOf(provenance) || cells;
}

/** The decimal mark that a row proves. A comma outranks a point, as it is the one that needs care. */
export function markIn(cells: readonly unknown[]): Decimal | undefined {
  const marks = cells.map((cell) => typeof cell === "string" && provenMark(cell));
  return marks.includes(",") ? "," : marks.includes(".") ? "." : undefined;
}
