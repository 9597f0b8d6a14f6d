import type { RowOptions } from "../../core/rows/options.ts";
import type { Settled } from "../../core/rows/settled.ts";
import { checkBlock } from "../../core/rows/skip_rows.ts";
import { Block } from "../../core/tokens/block.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import { countTitleRows } from "../tables/title.ts";
import { DamagedTitles } from "./_damaged_titles.ts";
import { Inspector } from "./inspector.ts";

type Options = Pick<RowOptions, "header" | "skipRows" | "onIssue">;

/** Leaves out the records that the caller has counted, and parts a title from what it has drawn in. */
export function skipCounted(options: Options): Converter<Block, Block> {
  return (emit) => {
    const { skipRows = 0 } = options;
    let left = skipRows === "auto" ? 0 : skipRows;
    const titles = new DamagedTitles(left, skipRows === "auto");
    function take(block: Block): void {
      const from = Math.min(left, block.count);
      left -= from;
      if (from > 0) new Inspector(options).leftOut(block, 0, from);
      if (from < block.count) emit(block.slice(from));
    }
    return { borrows: true, push: (block) => titles.mend(checkBlock(block), take) };
  };
}

/** Leaves out the title that the sample shows. */
export function skipTitle(options: Options): Converter<Block, Block> {
  return (emit, _next, settled: Settled) => {
    let left: number | undefined;
    return {
      borrows: true,
      push(block) {
        if (left === undefined) {
          left = countTitleRows(settled.sample!, typeof options.header !== "object");
          settled.sample!.splice(0, left);
        }
        const from = Math.min(left, block.count);
        left -= from;
        for (let record = 0; record < from; record++) {
          const inspector = new Inspector(options);
          inspector.leftOut(block, record, record + 1);
          inspector.title(block, record, "pass skipRows: 0 to keep it");
        }
        if (from < block.count) emit(block.slice(from));
      },
    };
  };
}
