import type { Converter } from "../../stream/stages/converter.ts";
import { extentOf, type Row } from "../../core/cells/filled.ts";
import type { Syntax } from "../../core/dialect/syntax.ts";
import { isSkipped, type RowState, skippingOf } from "../../core/rows/record_reader.ts";
import { FEW_ROWS, fits, type Widths, widthsOf } from "../../core/rows/widths.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import { Repairer, type Sketches, sketchesOf } from "./_repairer.ts";
import type { RecordConfig } from "./config.ts";

/** How often the records that a repair brings to light may be repaired in turn. */
const REPAIR_DEPTH = 8;

/** Rows that show what a table is like, if they are all alike. */
export const ROWS_FOR_REPAIR: number = 4 * FEW_ROWS;

/** The widths that a repair goes by. A split carries the sketches along with them, under this key. */
type Model = Widths & { readonly outlines?: Sketches };

/** Replaces each record that does not fit the table with a mended one, if there is one. */
export function repairRecords(options: RecordConfig): Converter<Block, Block> {
  return (emit, _next, settled: RowState) => {
    const skipping = skippingOf(options);
    let model: Model | undefined;
    let repairer: Repairer;

    /** `depth` counts the repairs that led to this block. Its first record was the one repaired. */
    function mend(block: Block, depth: number): void {
      const end = depth < REPAIR_DEPTH ? block.count : 0;
      let from = 0;
      for (let record = Math.min(depth, 1); record < end; record++) {
        const notices = block.noticesOf(record);
        const isSound = notices.length === 0 && fits(block, record, model!, options.strict);
        if (isSound || isSkipped(block, record, skipping)) continue;
        const mended = repairer.repair(block, record, notices);
        if (!mended) continue;
        if (from < record) emit(block.slice(from, record));
        mend(mended, depth + 1);
        from = record + 1;
      }
      if (from < block.count) emit(block.slice(from));
    }

    return {
      borrows: true,
      push(block) {
        if (!model) {
          model = options.known?.widths ?? modelOf(settled.sample!, block.syntax, options);
          settled.widths = model;
          repairer = new Repairer(model.outlines!);
        }
        mend(block, 0);
      },
    };
  };
}

function modelOf(sample: readonly Row[], syntax: Syntax, options: RecordConfig): Model {
  const widths = widthsOf(sample, options);
  const outlines = sketchesOf(withLinesUnwrapped(sample.filter(extentOf), syntax));
  return { ...widths, width: widths.width || outlines.length || undefined, outlines };
}

/** Lines that are quoted whole may be the most, and must not pass for a table of one column. */
function withLinesUnwrapped(rows: readonly Row[], syntax: Syntax): Row[] {
  const width = rows[0]?.length;
  return rows.map((row) => {
    if (row.length > 1) return row;
    const line = scanText(row[0]!, syntax);
    return line.count === 1 && line.width(0) === width ? line.cells(0) : row;
  });
}
