import type { Brief } from "../../core/brief.ts";
import { pass } from "../../core/issues/finding.ts";
import { sampleFirstRecords } from "../../core/rows/first_records.ts";
import type { RowOptions } from "../../core/rows/options.ts";
import { checkBlock } from "../../core/rows/skip_rows.ts";
import { FEW_ROWS } from "../../core/rows/widths.ts";
import type { Settled } from "../../core/settled.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { Converter, Run } from "../../stream/stages/converter.ts";
import { countTitleRows, startsLikeName, startsPlainly } from "../tables/title.ts";
import { DamagedTitles } from "./_damaged_titles.ts";
import { Inspector } from "./inspector.ts";

type Options = Pick<RowOptions, "header" | "skipRows" | "onIssue">;

/** Leaves out the records that the caller has counted, and parts a title from what it has drawn in. */
export function skipCounted(options: Options, brief: Brief): Converter<Block, Block> {
  return (emit) => {
    const { skipRows = 0 } = options;
    let left = skipRows === "auto" ? 0 : skipRows;
    const titles = new DamagedTitles(left, skipRows === "auto");
    function take(block: Block): void {
      const from = Math.min(left, block.count);
      left -= from;
      if (from > 0) new Inspector(options, brief).leftOut(block, 0, from);
      if (from < block.count) emit(block.slice(from));
    }
    return { borrows: true, push: (block) => titles.mend(checkBlock(block), take) };
  };
}

/**
 * Takes the sample that a title is sought in. Under a full row of words, rows of its width show that
 * there is none. Their cells then need not be cut out, and that row is all the sample.
 */
export const sampleForTitle: Converter<Block, Block> = (emit, next, settled: Settled) => {
  let held: Block[] = [];
  let names: string[] | undefined;
  let left = FEW_ROWS;
  let rest: Run<Block> | undefined;
  function release(run: Run<Block>): Run<Block> {
    rest = run;
    for (const block of held) run.push(block);
    held = [];
    return run;
  }
  function goesOnPlainly(block: Block): boolean {
    if (!names) {
      names = block.cells(0);
      if (!names.every(startsLikeName)) return false;
    }
    const count = Math.min(left, block.count);
    left -= count;
    return block.endOfWidth(0, count, names.length) === count;
  }

  function settle(): Run<Block> {
    settled.sample = names ? [names] : [];
    settled.widths = undefined;
    return release({ push: emit });
  }
  return {
    borrows: true,
    push(block) {
      if (rest) return rest.push(block);
      if (!goesOnPlainly(block)) {
        release(sampleFirstRecords(startsPlainly)(emit, next, settled)).push(block);
      } else if (left > 0) held.push(block.copy());
      else settle().push(block);
    },
    end: () => (rest ?? settle()).end?.(),
    halt: () => (rest ?? settle()).halt?.(),
  };
};

/** Leaves out the title that the sample shows. */
export function skipTitle(options: Options, brief: Brief): Converter<Block, Block> {
  return (emit, _next, settled: Settled) => {
    let left: number | undefined;
    return {
      borrows: true,
      push(block) {
        if (left === undefined) {
          const sample = settled.sample!;
          const mayHaveHeader = typeof options.header !== "object";
          left = sample.length > 1 ? countTitleRows(sample, mayHaveHeader) : 0;
          sample.splice(0, left);
        }
        const from = Math.min(left, block.count);
        left -= from;
        for (let record = 0; record < from; record++) {
          const inspector = new Inspector(options, brief);
          inspector.leftOut(block, record, record + 1);
          inspector.title(block, record, pass("skipRows", 0, "to keep it"));
        }
        if (from < block.count) emit(block.slice(from));
      },
    };
  };
}
