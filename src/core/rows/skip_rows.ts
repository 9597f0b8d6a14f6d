import { describe } from "../../stream/helpers/inspect.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import { Block } from "../tokens/block.ts";
import { isAboutQuotes } from "../tokens/quote_faults.ts";
import type { Records } from "../tokens/records.ts";
import type { RowConfig } from "./options.ts";
import { Reporter } from "./reporter.ts";
import { runawayField, titleApart } from "./title_quotes.ts";

type Options = Pick<RowConfig, "skipRows" | "strict" | "onIssue">;

/** Makes a function that takes each block, and hands it on from the first record that is not skipped. */
export function skipper<Found extends Records>(
  options: Options,
  take: (block: Found, from: number) => void,
): (block: Found) => void {
  let left = Number(options.skipRows ?? 0);
  function skip(block: Found, record = 0): void {
    for (; left > 0 && record < block.count; record++) {
      left--;
      const lines = titleApart(block, record);
      if (lines) skip(lines, 1);
      else if (runawayField(block, record) !== undefined) {
        // It may have drawn rows in, which are skipped with it.
        new Reporter(options).report(block, record, block.noticesOf(record).filter(isAboutQuotes));
      }
    }
    if (record < block.count) take(block, record);
  }
  return skip;
}

/** Leaves out the first records. */
export function skipRecords(options: Options): Converter<Block, Block> {
  return (emit) => {
    const skip = skipper<Block>(options, (block, from) => emit(block.slice(from)));
    return { borrows: true, push: (block) => skip(checkBlock(block)) };
  };
}

export function checkBlock(block: unknown): Block {
  if (block instanceof Block) return block;
  throw new TypeError(`expected token blocks, not ${describe(block)}; put tokenize() first`);
}
