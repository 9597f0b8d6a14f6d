import type { Brief } from "../../core/brief.ts";
import type { Draft } from "../../core/rows/draft.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { TypeOptions } from "../../core/types/options.ts";
import { TypedColumns } from "../../core/types/typed_columns.ts";
import { BlockSample } from "./_block_sample.ts";

/** The cells are checked early, and again before they take up much memory. */
const CHECKS = [{ rows: 2000, characters: 1 << 21 }, { rows: 100_000, characters: 1 << 23 }];

/** A sample of all the rows. It ends early only if the file will be refused for its size or its faults. */
export class WholeSample extends BlockSample {
  readonly #options: TypeOptions;
  readonly #brief: Brief;
  #rejected = 0;
  #checks = 0;
  #isHopeless = false;

  constructor(first: Draft, options: TypeOptions, brief: Brief) {
    super(first, options);
    this.#options = options;
    this.#brief = brief;
  }

  override add(row: Draft): void {
    if (row.faults) this.#rejected++;
    super.add(row);
  }

  protected override take(block: Block, from: number, to: number): number {
    this.count += to - from;
    this.characters += block.start(to) - block.start(from);
    return to;
  }

  override isComplete(): boolean {
    const { rows, faults } = this.#brief.wholeUpTo!;
    const check = CHECKS[this.#checks];
    if (check && (this.count > check.rows || this.characters > check.characters)) {
      this.#checks++;
      const columns = new TypedColumns(this.#options, this.#brief, this, this.first.shape.names);
      this.#isHopeless = columns.countMisfits() > faults;
    }
    return this.#isHopeless || this.count > rows || this.#rejected > faults;
  }
}
