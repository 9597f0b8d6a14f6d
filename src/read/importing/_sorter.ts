import type { Issue } from "../../core/issues/csv_error.ts";
import { type Draft, finish } from "../../core/rows/draft.ts";
import { sizeOf } from "../../core/rows/provenance.ts";
import { fieldsOf } from "../../core/rows/rescan.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { Plan, RowBuilder } from "../../fast/rows/plan.ts";
import { finishedBuilder } from "../../fast/rows/row_builder.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import type { SkippedRow } from "./result.ts";

/** A row of data, before a schema has seen it. */
export interface Candidate {
  readonly line: number;
  /** Absent if they are wanted only of a row that is rejected. */
  readonly cells: string[] | undefined;
  readonly record: object;
  /** What rejects it. */
  readonly faults: Issue[] | undefined;
}

/** The most characters of skipped rows that wait for the records above them. */
const MOST_WAITING = 1 << 18;

/**
 * Puts all rows in the order of the file. A skipped row is known at once, while the records above it
 * may still be held as a sample.
 */
export class Sorter {
  readonly #emit: Emit<Candidate | SkippedRow>;
  readonly #wantsCells: boolean;
  #waiting: SkippedRow[] = [];
  #next = 0;
  #characters = 0;

  constructor(emit: Emit<Candidate | SkippedRow>, wantsCells: boolean) {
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

  take(draft: Draft): void {
    const { provenance, faults } = draft;
    const cells = this.#wantsCells ? fieldsOf(provenance) : undefined;
    this.#add({ line: provenance.line, cells, record: finish(draft), faults });
  }

  /** Ordinary records have no faults, and their lines and cells come straight from their block. */
  rowBuilder(plan: Plan): RowBuilder {
    let current: Block;
    let at = 0;
    const build = finishedBuilder(plan, (record) => {
      const cells = this.#wantsCells ? current.cells(at) : undefined;
      this.#add({ line: current.line(at), cells, record, faults: undefined });
      at++;
    });
    return (block, origin, from, to) => {
      current = block;
      at = from;
      return build(block, origin, from, to);
    };
  }

  /** Gives up the skipped rows above a line, or all of them. */
  release(line = Infinity): void {
    for (let row; (row = this.#waiting[this.#next]) && row.line < line; this.#next++) {
      this.#characters -= sizeOf(row.cells);
      this.#emit(row);
    }
    if (2 * this.#next < this.#waiting.length) return;
    this.#waiting = this.#waiting.slice(this.#next);
    this.#next = 0;
  }

  #add(candidate: Candidate): void {
    if (this.#characters > 0) this.release(candidate.line);
    this.#emit(candidate);
  }
}
