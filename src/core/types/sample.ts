import { provenMark } from "../cells/decimal_marks.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Syntax } from "../dialect/syntax.ts";
import { fieldsOf } from "../rows/cell_issue.ts";
import { type Provenance, sizeOf } from "../rows/provenance.ts";
import type { Shape } from "../rows/shape.ts";

/** A row taken apart. */
export interface Unpacked {
  readonly cells: unknown[];
  readonly shape: Shape;
  readonly provenance: Provenance;
}

const MOST_ROWS = 1000;
const MOST_CHARACTERS = 1 << 18;

/** The first rows of a table, from which its columns are settled. */
export class Sample {
  readonly rows: Unpacked[] = [];
  /** How the file is written, if the rows or the stages before have told. */
  readonly syntax: Syntax | undefined;
  /** Whether the rows have lost their provenance, or never had one. */
  readonly isRebuilt: boolean;
  #characters = 0;

  constructor({ origin }: Provenance, settled: Syntax | undefined) {
    this.syntax = origin?.syntax ?? settled;
    this.isRebuilt = !origin;
  }

  /** Says whether the sample is full. Cells that `select` has dropped count, or it would grow. */
  add(row: Unpacked): boolean {
    const { cells, provenance } = row;
    const size = provenance.layout.fields &&
      (provenance.size || sizeOf(fieldsOf(provenance) ?? []));
    this.#characters += size || sizeOf(cells);
    return this.rows.push(row) > MOST_ROWS || this.#characters >= MOST_CHARACTERS;
  }
}

/** The decimal mark that a row proves. A comma outranks a point, as it is the one that needs care. */
export function markIn(cells: readonly unknown[]): Decimal | undefined {
  const marks = cells.map((cell) => typeof cell === "string" && provenMark(cell));
  return marks.includes(",") ? "," : marks.includes(".") ? "." : undefined;
}
