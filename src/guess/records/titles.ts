import type { Converter, Run } from "../../stream/stages/converter.ts";
import { countFilled, type Row } from "../../core/cells/filled.ts";
import { pass } from "../../core/issues/finding.ts";
import { sampleFirstRecords } from "../../core/rows/first_records.ts";
import { FEW_ROWS } from "../../core/rows/widths.ts";
import type { Block } from "../../core/tokens/block.ts";
import { findHead, showsHead, startOf, startsWithLetter } from "../tables/head.ts";
import { DamagedTitles } from "./_damaged_titles.ts";
import { DOUBTS } from "./_table_findings.ts";
import type { RecordConfig, TableState } from "./config.ts";
import { Inspector } from "./inspector.ts";

/** Leaves out the records that the caller has counted, and parts a title from what it has drawn in. */
export function skipCounted(options: RecordConfig): Converter<Block, Block> {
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
    return { borrows: true, push: (block) => titles.mend(block, take) };
  };
}

/** Whether rows show where a table starts, and also which of its columns are in use. */
export function showsTable(rows: readonly Row[]): boolean {
  return showsHead(rows) && rows.every(({ length }) => length === rows[0]!.length) &&
    2 * countFilled(rows[0]!) > rows[0]!.length;
}

/**
 * Takes the sample that a title is sought in. Most files start plainly, and so have none. That is seen
 * here without cutting out their cells, and their first row is then all the sample.
 */
export const sampleForTitle: Converter<Block, Block> = (emit, next, settled: TableState) => {
  let held: Block[] = [];
  let names: string[] | undefined;
  let start: string | undefined;
  let left = FEW_ROWS;
  let rest: Run<Block> | undefined;
  function release(run: Run<Block>): Run<Block> {
    rest = run;
    for (const block of held) run.push(block);
    held = [];
    return run;
  }
  function goesOnPlainly(block: Block): boolean {
    const from = names ? 0 : 1;
    names ??= block.cells(0);
    const count = Math.min(left, block.count);
    left -= count;
    if (!names.every(startsWithLetter) || block.endOfWidth(0, count, names.length) < count) {
      return false;
    }
    for (let record = from; record < count; record++) {
      const own = startOf(block.cell(block.firstField(record)));
      start ??= own;
      if (own !== start) return false;
    }
    return true;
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
        release(sampleFirstRecords(showsTable)(emit, next, settled)).push(block);
      } else if (left > 0) held.push(block.copy());
      else settle().push(block);
    },
    end: () => (rest ?? settle()).end?.(),
    halt: () => (rest ?? settle()).halt?.(),
  };
};

/** Leaves out the title that the sample shows. */
export function skipTitle(options: RecordConfig): Converter<Block, Block> {
  return (emit, _next, settled: TableState) => {
    let left: number | undefined;
    return {
      borrows: true,
      push(block) {
        if (left === undefined) {
          const sample = settled.sample!;
          const head = sample.length > 1 ? findHead(sample, { header: options.header }) : undefined;
          left = head?.start ?? 0;
          settled.hasHeader = head && head.end > head.start;
          sample.splice(0, left);
          const doubt = head?.doubt;
          if (doubt && doubt !== "units") new Inspector(options).at(block, 0, DOUBTS[doubt]);
        }
        const from = Math.min(left, block.count);
        left -= from;
        for (let record = 0; record < from; record++) {
          const inspector = new Inspector(options);
          inspector.leftOut(block, record, record + 1);
          inspector.title(block, record, pass("skipRows", 0, "to keep it"));
        }
        if (from < block.count) emit(block.slice(from));
      },
    };
  };
}
