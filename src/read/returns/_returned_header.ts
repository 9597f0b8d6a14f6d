import { extentOf, type Row } from "../../core/cells/text.ts";
import type { IssueDetails } from "../../core/issues/issues.ts";
import { widthFault } from "../../core/rows/reporter.ts";
import {
  isNotesCell,
  isNotesHeading,
  isSurplusHeading,
  keysOf,
  notesIn,
  PROBLEMS,
  unguardInside,
} from "./format.ts";
import { faultsOfNotes } from "./unseen_faults.ts";

/** A record of a returned file, as its sender's own file would have had it. */
export interface OwnRecord {
  /** The positions of its own cells. */
  readonly positions: readonly number[];
  readonly faults: readonly IssueDetails[];
}

/** A header that `writeRejected` has written. It tells the sender's cells from those that were added. */
export class ReturnedHeader {
  readonly cells: Row;
  /** The sender's own headings, and what notes call their columns. */
  readonly names: string[];
  readonly keys: readonly string[];
  /** The heading of the notes, if the file has them. */
  readonly notes: string | undefined;
  readonly #own: readonly number[];
  readonly #surplus: readonly number[];
  readonly #notesAt: number;
  readonly #problemsAt: number;

  constructor(cells: Row) {
    const positions = [...cells.keys()];
    this.cells = cells;
    this.#notesAt = cells.findIndex(isNotesHeading);
    this.#problemsAt = cells.indexOf(PROBLEMS);
    this.#surplus = positions.filter((at) => isSurplusHeading(cells[at]!));
    this.#own = positions.filter((at) => !isSurplusHeading(cells[at]!) && !this.#isAdded(at));
    this.notes = cells[this.#notesAt];
    this.names = this.#own.map((at) => this.unguard(cells[at]!));
    this.keys = keysOf(this.names, this.names.length);
  }

  /** The header's own record. */
  get record(): OwnRecord {
    return { positions: this.#own, faults: [] };
  }

  /** Takes the guards out of the middle of a cell. A file without notes has none there. */
  readonly unguard = (text: string): string =>
    this.notes === undefined ? text : unguardInside(text);

  #isAdded(at: number): boolean {
    return at === this.#notesAt || at === this.#problemsAt;
  }

  /** A cell too many stays with the others, so that the row is too wide again. */
  recordOf(cells: Row): OwnRecord {
    const found = this.#notesAt < 0 ? -1 : cells.findLastIndex(isNotesCell);
    const hasWidth = cells.length === this.cells.length;
    if (found < 0 && !hasWidth) return this.#withoutNotes(cells);

    // A sender who mends `Smith,John` in an editor takes out a delimiter, and moves the added cells.
    const shift = found < 0 ? 0 : found - this.#notesAt;
    const positions = shift === 0 && hasWidth
      ? this.#ownIn(cells)
      : [...cells.keys()].filter((at) => at < shift || !this.#isAdded(at - shift));
    const notes = notesIn(cells[found] ?? "").slice(1);
    if (notes.length === 0) return { positions, faults: [] };
    const own = positions.map((at) => this.unguard(cells[at]!));
    return { positions, faults: faultsOfNotes(notes, own, this.keys) };
  }

  #ownIn(cells: Row): readonly number[] {
    const count = extentOf(this.#surplus.map((at) => cells[at]!));
    return count === 0 ? this.#own : [...this.#own, ...this.#surplus.slice(0, count)];
  }

  /** For a row of another width. Only in a file with notes is it plain that it has no added cell. */
  #withoutNotes(cells: Row): OwnRecord {
    const mayHoldProblem = this.notes === undefined && extentOf(cells) > 0 &&
      cells.length === this.#own.length;
    const fault = { ...widthFault(cells.length, this.cells.length), isHarmful: true };
    return { positions: [...cells.keys()], faults: mayHoldProblem ? [fault] : [] };
  }
}
