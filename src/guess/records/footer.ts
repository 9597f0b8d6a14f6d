import type { Converter } from "../../stream/stages/converter.ts";
import { splitError } from "../../core/issues/create_issue.ts";
import { isBlankRecord } from "../../core/rows/record_reader.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { RecordConfig } from "./config.ts";
import { Inspector } from "./inspector.ts";

/**
 * Holds back the last records that are not blank, so that they can be left out at the end. Each
 * block may come with a tag, which it keeps.
 */
export class Footer<Tag> {
  readonly #rows: number;
  readonly #emit: (block: Block, tag: Tag) => void;
  /** Each block starts with a record that is not blank, or else is all blank. */
  readonly #held: { block: Block; tag: Tag; counts: boolean }[] = [];
  #start = 0;
  #count = 0;

  constructor(rows: number, emit: (block: Block, tag: Tag) => void) {
    this.#rows = rows;
    this.#emit = emit;
  }

  push(block: Block, tag: Tag): void {
    const starts = [];
    for (let record = block.count - 1; record >= 0 && starts.length < this.#rows; record--) {
      if (!isBlankRecord(block, record)) starts.push(record);
    }
    this.#count += starts.length;
    const isAllHere = starts.length === this.#rows;
    this.#release(isAllHere);
    const before = block.slice(0, starts.at(-1));
    if (this.#start === this.#held.length) this.#emit(before, tag);
    else if (before.count > 0) this.#held.push({ block: before.copy(), tag, counts: false });
    while (starts.length > 0) {
      const from = starts.pop()!;
      this.#held.push({ block: block.slice(from, starts.at(-1)).copy(), tag, counts: true });
    }
  }

  /** For the last part of a file. */
  checkComplete(): void {
    if (this.#count >= this.#rows) return;
    throw splitError("the footer starts before the last part; plan fewer parts");
  }

  /** Gives up what is held, for it to be left out. */
  drop(): Block[] {
    const dropped = this.#held.splice(0).slice(this.#start);
    this.#start = 0;
    this.#count = 0;
    return dropped.map(({ block }) => block);
  }

  #release(all: boolean): void {
    while (this.#start < this.#held.length) {
      const next = this.#held[this.#start]!;
      if (!all && next.counts && this.#count <= this.#rows) break;
      this.#start++;
      if (next.counts) this.#count--;
      this.#emit(next.block, next.tag);
    }
    if (2 * this.#start < this.#held.length) return;
    this.#held.splice(0, this.#start);
    this.#start = 0;
  }
}

/** Leaves out the last rows of an input. */
export function footerConverter(
  rows: number,
  config: RecordConfig,
): Converter<Block, Block> {
  return (emit) => {
    const footer = new Footer<void>(rows, emit);
    const reporter = new Inspector(config);
    return {
      borrows: true,
      push: (block) => footer.push(block),
      end() {
        if (config.known) footer.checkComplete();
        for (const block of footer.drop()) reporter.leftOut(block);
      },
    };
  };
}
