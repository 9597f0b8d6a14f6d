import { describe } from "../../stream/helpers/inspect.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import { createError } from "../issues/create_issue.ts";
import { Block } from "../tokens/block.ts";
import { breaksQuoting } from "../tokens/quote_faults.ts";
import type { Records } from "../tokens/records.ts";

/** Throws if a stray quote in a record that is skipped may have drawn rows into it. */
export function checkSkipped(block: Records, count: number): void {
  for (const notice of block.noticesOf(0, count)) {
    const { offset, index } = notice;
    if (
      breaksQuoting(notice) && /[\r\n]/.test(block.text.slice(block.start(index), block.end(index)))
    ) {
      throw createError(notice, block.locator(index)(offset));
    }
  }
}

/** Leaves out the first records. */
export function skipRecords(count: number): Converter<Block, Block> {
  return (emit) => {
    let left = count;
    return {
      borrows: true,
      push(block) {
        const from = Math.min(left, checkBlock(block).count);
        left -= from;
        checkSkipped(block, from);
        if (from < block.count) emit(block.slice(from));
      },
    };
  };
}

export function checkBlock(block: unknown): Block {
  if (block instanceof Block) return block;
  throw new TypeError(`expected token blocks, not ${describe(block)}; put tokenize() first`);
}
