import { type CellKind, isValue } from "../../core/cells/kinds.ts";
import { mostCommon } from "../../stream/helpers/most_common.ts";
import { times } from "../../stream/helpers/numbers.ts";
import type { Line } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";

/** The share of a column's cells that must be of a kind for the column to be. */
const MOST = 0.6;
const SAMPLE_ROWS = 16;
/** Rows without any value that may lie between those of a sample. */
const MOST_ROWS_SEARCHED = 48;

/** The kind of value that each column of some rows holds, if it holds values. */
export class ValueColumns {
  readonly kinds: readonly (CellKind | undefined)[];
  readonly count: number;

  constructor(rows: readonly Line[]) {
    const kindsByRow = rows.map((row) => row.kinds);
    const width = Math.max(0, ...kindsByRow.map((kinds) => kinds.length));
    this.kinds = times(width, (column) => {
      const values: CellKind[] = [];
      let words = 0;
      for (const kinds of kindsByRow) {
        const kind = kinds[column];
        if (kind === "word") words++;
        else if (isValue(kind)) values.push(kind!);
      }
      return values.length < MOST * (values.length + words) ? undefined : mostCommon(values);
    });
    this.count = this.kinds.filter(Boolean).length;
  }

  /** How many of a row's cells could name these columns: words, and years above amounts. */
  names(line: Line): number {
    const namesPeriods = this.#namesPeriods(line);
    return line.count((kind, at) => {
      if (this.kinds[at] === undefined) return false;
      return kind === "word" || (namesPeriods && this.#isOdd(kind, at));
    });
  }

  /** How many of a row's cells are values like those of their column. */
  values(line: Line): number {
    const namesPeriods = this.#namesPeriods(line);
    return line.count((kind, at) =>
      this.kinds[at] !== undefined && isValue(kind) && !(namesPeriods && this.#isOdd(kind, at))
    );
  }

  /** Whether each of its columns holds values just if the same column of the others does. */
  agreeWith(others: ValueColumns): boolean {
    return this.kinds.every((kind, at) => !kind === !others.kinds[at]);
  }

  /** For `Item,2023,2024`. An amount may look like a year, but hardly all of a row's. */
  #namesPeriods(line: Line): boolean {
    const periods = line.count((kind, at) => this.#isOdd(kind, at));
    return periods > 0 &&
      periods > 3 * line.count((kind, at) => kind === "number" && this.kinds[at] === "number");
  }

  #isOdd(kind: CellKind, column: number): boolean {
    return this.kinds[column] === "number" && (kind === "period" || kind === "time");
  }
}

/** The first rows with values from `from` on. They end where another header may start. */
export function rowsWithValues(lines: Lines, from: number): Line[] {
  const rows: Line[] = [];
  let searched = 0;
  for (const [line] of lines.filled(from)) {
    const hasValues = line.filled > 1 && line.kinds.some(isValue);
    if (hasValues) rows.push(line);
    else if (line.count((kind) => kind === "word") > 1 && rows.some(hasAmounts)) break;
    searched++;
    if (rows.length === SAMPLE_ROWS || searched === MOST_ROWS_SEARCHED) break;
  }
  return rows;
}

function hasAmounts(line: Line): boolean {
  return 2 * line.count((kind) => kind === "number" || kind === "time") >= line.filled;
}
