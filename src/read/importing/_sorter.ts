import type { Issue } from "../../core/issues/csv_error.ts";
import { type Draft, finish } from "../../core/rows/draft.ts";
import { sizeOf } from "../../core/rows/provenance.ts";
import { fieldsOf } from "../../core/rows/rescan.ts";
import type { Plan, RowBuilder } from "../../fast/rows/plan.ts";
import { finishedBuilder } from "../../fast/rows/row_builder.ts";
import type { Block } from "../../core/tokens/block.ts";
import { times } from "../../stream/helpers/numbers.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import type { SkippedRow } from "./result.ts";

/** Neighbouring rows of data, before a schema has seen them. An object for each would cost a third more time. */
export interface DataRows {
  readonly records: object[];
  readonly lines: number[];
  /** Empty if they are wanted only of a row that is rejected. */
  readonly cells: string[][];
  /** What rejects the row. One that has any comes alone. */
  readonly faults: Issue[] | undefined;
  /** Their headings, if those are not the first table's. */
  readonly header?: string[] | undefined;
}

/** The most characters of skipped rows that wait for the records above them. */
const MOST_WAITING = 1 << 18;

/**
 * Puts all rows in the order of the file. A skipped row is known at once, while the records above it
 * may still be held as a sample.
 */
export class Sorter {
  readonly #emit: Emit<DataRows | SkippedRow>;
  readonly #wantsCells: boolean;
  #waiting: SkippedRow[] = [];
  #next = 0;
  #characters = 0;

  constructor(emit: Emit<DataRows | SkippedRow>, wantsCells: boolean) {
    this.#emit = emit;
    this.#wantsCells = wantsCells;
  }

  /** Whether so many rows wait that the records above them must be given up. */
  get isFull(): boolean {
    return this.#characters > MOST_WAITING;
  }

  skip(row: SkippedRow): void {
    this.#waiting.push(row);
    this.#characters += sizeOf(row.cells);
  }

  take(draft: Draft, header: DataRows["header"]): void {
    const { provenance, faults } = draft;
    const cells = this.#wantsCells ? [fieldsOf(provenance)!] : [];
    this.#add({ records: [finish(draft)], lines: [provenance.line], cells, faults, header });
  }

  /** Ordinary records have no faults, and their lines and cells come straight from their block. */
  rowBuilder(plan: Plan, header: DataRows["header"]): RowBuilder {
    let records: object[] = [];
    const build = finishedBuilder(plan, (record) => void records.push(record));
    return (block, origin, from, to) => {
      records = [];
      const end = build(block, origin, from, to);
      const lines = linesOf(block, from, end);
      const cells = this.#wantsCells ? times(end - from, (at) => block.cells(from + at)) : [];
      if (end > from) this.#add({ records, lines, cells, faults: undefined, header });
      return end;
    };
  }

  /** Gives up the skipped rows above a line, or all of them. */
  release(line = Infinity): void {
    for (; this.#next < this.#waiting.length; this.#next++) {
      const row = this.#waiting[this.#next]!;
      if (row.line >= line) break;
      this.#characters -= sizeOf(row.cells);
      this.#emit(row);
    }
    if (2 * this.#next < this.#waiting.length) return;
    this.#waiting = this.#waiting.slice(this.#next);
    this.#next = 0;
  }

  /** No skipped row lies among them, as they come from one block of data. */
  #add(rows: DataRows): void {
    if (this.#characters > 0) this.release(rows.lines[0]);
    this.#emit(rows);
  }
}

function linesOf(block: Block, from: number, to: number): number[] {
  const lines = new Array<number>(to - from);
  for (let record = from; record < to; record++) lines[record - from] = block.line(record);
  return lines;
}
