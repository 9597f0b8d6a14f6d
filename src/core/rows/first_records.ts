import { countFilled, extentOf } from "../cells/kinds.ts";
import { startsNote } from "../cells/notes.ts";
import type { Block } from "../tokens/block.ts";
import { countTitleRows } from "../../guess/tables/title.ts";
import { type Outlines, outlinesOf } from "../../guess/records/_repairer.ts";

/** What the first records show about a table. */
export interface Findings {
  /** How many records of title to skip. */
  readonly skip: number;
  /** The columns up to the last that has a name or a value. */
  readonly used: number;
  /** The width of all rows under the header, if a delimiter at the end makes it differ by one. */
  readonly rowWidth: number | undefined;
  readonly outlines: Outlines | undefined;
}

/** What the first records are to show. */
export interface Questions {
  readonly findsTitle: boolean;
  /** The header, if the caller has given it, so that the text has none. */
  readonly names: readonly string[] | undefined;
  readonly repairs: boolean;
  readonly findsRowWidth: boolean;
}

/** Records that suffice if they are all alike, and the most that are held otherwise. */
const FEW_RECORDS = 32;
const MOST_RECORDS = 1000;
const MOST_CHARACTERS = 1 << 18;

/** Holds the first blocks until they show where the table starts and what it is like. */
export class FirstRecords {
  readonly blocks: Block[] = [];
  readonly #rows: string[][] = [];
  readonly #questions: Questions;
  #characters = 0;
  #isUniform = true;

  constructor(questions: Questions) {
    this.#questions = questions;
  }

  /** Looks at a block's records from `from` on, and says whether it has seen enough. */
  add(block: Block, from: number): boolean {
    for (let record = from; record < block.count; record++) {
      const row = block.cells(record);
      const first = this.#rows[0] ?? row;
      this.#isUniform &&= row.length === first.length && !startsNote(row[0]!) &&
        (row !== first || 2 * countFilled(row) > row.length);
      this.#rows.push(row);
      for (const cell of row) this.#characters += cell.length + 1;
      if (this.#isEnough(row)) return true;
    }
    return false;
  }

  get findings(): Findings {
    const skip = this.#questions.findsTitle
      ? countTitleRows(this.#rows, !this.#questions.names)
      : 0;
    const table = this.#rows.slice(skip).filter((row) => countFilled(row) > 0);
    const used = table.reduce((most, row) => Math.max(most, usedWidth(row, table[0]!)), 0);
    return {
      skip,
      used,
      rowWidth: rowWidth(this.#withHeader(table)),
      outlines: this.#questions.repairs ? outlinesOf(table) : undefined,
    };
  }

  #withHeader(table: readonly string[][]): readonly (readonly string[])[] {
    return this.#questions.names ? [this.#questions.names, ...table] : table;
  }

  #isEnough(row: string[]): boolean {
    const count = this.#rows.length;
    if (count >= MOST_RECORDS || this.#characters >= MOST_CHARACTERS) return true;
    if (this.#questions.repairs) return this.#isUniform && count >= 4 * FEW_RECORDS;
    if (this.#questions.findsTitle) return this.#isUniform && count >= FEW_RECORDS;
    if (!this.#questions.findsRowWidth) return countFilled(row) > 0;
    const table = this.#withHeader(this.#rows.filter((row) => countFilled(row) > 0));
    return table.length >= FEW_RECORDS || table.length > 1 && rowWidth(table) === undefined;
  }
}

/** A cell beyond the header makes no column for the other rows. */
function usedWidth(row: string[], header: string[]): number {
  return Math.min(header.length, extentOf(row));
}

function rowWidth([header, first, ...rest]: readonly (readonly string[])[]): number | undefined {
  if (!header || !first || Math.abs(first.length - header.length) !== 1) return undefined;
  const areEven = rest.slice(0, FEW_RECORDS - 2).every((row) => row.length === first.length);
  return areEven ? first.length : undefined;
}
