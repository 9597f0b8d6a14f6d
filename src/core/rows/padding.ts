import { createError, type RowPlace, START, startOfRow } from "../issues/create_issue.ts";
import type { RowGroup } from "./row_group.ts";

/** The cells that may be made up before any input has paid for them. */
const RESERVE = 1 << 20;

/**
 * The account of the cells that are made up for short rows. A wide header over many short rows would
 * else take memory and time as the square of the input's size.
 */
export class Padding {
  /** How many cells one unit of input pays for. */
  readonly #rate: number;
  readonly #mostSaved: number;
  #credit = RESERVE;

  /** Credit beyond `mostSaved` lapses, so that it cannot all be spent at once. */
  constructor(rate: number, mostSaved = RESERVE) {
    this.#rate = rate;
    this.#mostSaved = mostSaved;
  }

  earn(size: number): void {
    this.#credit = Math.min(this.#credit + this.#rate * size, this.#mostSaved);
  }

  /** Books rows that each lack some cells, if their own cells pay for those. */
  paysFor({ count, width }: RowGroup, lacking: number): boolean {
    const left = width - lacking / this.#rate;
    if (left >= 0) this.earn(count * left);
    return left >= 0;
  }

  /** Throws `limit_exceeded` at this row if the input so far has not paid for the cells. */
  spend(cells: number, row: RowPlace = START): void {
    this.#credit -= cells;
    if (this.#credit >= 0) return;
    throw createError({
      code: "limit_exceeded",
      cause: "the rows lack far more cells than they have",
      advice: [
        { action: "check the header and the widest row" },
        { action: "name the columns that you need in", option: "select" },
      ],
    }, startOfRow(row));
  }
}
