import { countFilled } from "../../core/cells/filled.ts";
import type { Block } from "../../core/tokens/block.ts";
import { withTitleApart } from "./_runaway_quotes.ts";

/** The last record that may be found to be a title with a stray quote. */
const LAST_DAMAGED_TITLE = 16;

/** Parts a title such as `"Acme" stock list` from the rows that its quote has drawn in. */
export class DamagedTitles {
  /** Records that the caller has said to skip, and that are still to come. */
  #skipped: number;
  /** Whether a title is sought, and no record so far has had two cells. */
  #isInTitle: boolean;

  constructor(skipped: number, findsTitle: boolean) {
    this.#skipped = skipped;
    this.#isInTitle = findsTitle;
  }

  /** Hands a block on, in parts if it holds such a title. */
  mend(block: Block, emit: (block: Block) => void): void {
    let from = 0;
    for (let record = 0; record < block.count && this.#mayBeTitle(block, record); record++) {
      const title = withTitleApart(block, record, this.#skipped > 0);
      if (!title) {
        this.#pass(block, record);
        continue;
      }
      this.#pass(title, 0);
      emit(block.slice(from, record));
      emit(title.slice(0, 1));
      this.mend(title.slice(1), emit);
      from = record + 1;
    }
    emit(block.slice(from));
  }

  #mayBeTitle(block: Block, record: number): boolean {
    if (this.#skipped > 0) return true;
    return this.#isInTitle && block.firstRecord + record <= LAST_DAMAGED_TITLE;
  }

  #pass(block: Block, record: number): void {
    if (this.#skipped > 0) this.#skipped--;
    else this.#isInTitle &&= countFilled(block.cells(record)) < 2;
  }
}
