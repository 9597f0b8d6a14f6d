import { countFilled, isBlank } from "../detect/_cell_kinds.ts";
import { countTitleRows } from "../detect/_title.ts";
import type { Block } from "../scan/_block.ts";
import { Repairer } from "./_repair.ts";

/** What the first records show about a table. */
export interface Findings {
  /** How many records of title to skip. */
  readonly skip: number;
  /** The columns up to the last that has a name or a value. */
  readonly used: number;
  readonly repairer: Repairer | undefined;
}

/** Records that suffice if they are all alike, and the most that are held otherwise. */
const FEW_RECORDS = 32;
const MOST_RECORDS = 1000;
const MOST_CHARACTERS = 1 << 18;

/** Holds the first blocks until they show where the table starts and what it is like. */
export class Survey {
  readonly blocks: Block[] = [];
  readonly #rows: string[][] = [];
  readonly #findsTitle: boolean;
  readonly #mayHaveHeader: boolean;
  readonly #repairs: boolean;
  #characters = 0;
  #isUniform = true;

  constructor(findsTitle: boolean, mayHaveHeader: boolean, repairs: boolean) {
    this.#mayHaveHeader = mayHaveHeader;
    this.#findsTitle = findsTitle;
    this.#repairs = repairs;
  }

  /** Looks at a block's records from `from` on, and says whether it has seen enough. */
  add(block: Block, from: number): boolean {
    for (let record = from; record < block.count; record++) {
      const row = block.cells(record);
      const first = this.#rows[0] ?? row;
      this.#isUniform &&= row.length === first.length && !row[0]!.startsWith("#") &&
        (row !== first || 2 * countFilled(row) > row.length);
      this.#rows.push(row);
      for (const cell of row) this.#characters += cell.length + 1;
      if (this.#isEnough(row)) return true;
    }
    return false;
  }

  get findings(): Findings {
    const skip = this.#findsTitle ? countTitleRows(this.#rows, this.#mayHaveHeader) : 0;
    const table = this.#rows.slice(skip).filter((row) => countFilled(row) > 0);
    const used = table.reduce((most, row) => Math.max(most, usedWidth(row, table[0]!)), 0);
    return {
      skip,
      used,
      repairer: this.#repairs ? new Repairer(table) : undefined,
    };
  }

  #isEnough(row: string[]): boolean {
    const count = this.#rows.length;
    if (count >= MOST_RECORDS || this.#characters >= MOST_CHARACTERS) return true;
    if (this.#repairs) return this.#isUniform && count >= 4 * FEW_RECORDS;
    return this.#findsTitle ? this.#isUniform && count >= FEW_RECORDS : countFilled(row) > 0;
  }
}

/** A cell beyond the header makes no column for the other rows. */
function usedWidth(row: string[], header: string[]): number {
  return Math.min(header.length, row.findLastIndex((cell) => !isBlank(cell)) + 1);
}
