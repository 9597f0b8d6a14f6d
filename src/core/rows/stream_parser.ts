import type { Emit } from "../../stream/stages/converter.ts";
import type { Block } from "../tokens/block.ts";
import type { Draft } from "./draft.ts";
import type { RowSettings } from "./options.ts";
import { origins } from "./origins.ts";
import type { Layout } from "./provenance.ts";
import type { Reporter } from "./reporter.ts";
import { RowParser } from "./row_parser.ts";
import type { Settled } from "./settled.ts";
import type { Widths } from "./widths.ts";

/** The parser of the stages. It also knows `select`. */
export class StreamParser extends RowParser<Block> {
  protected override layout: Layout = { fields: this.options.select };

  constructor(
    options: RowSettings,
    emit: Emit<Draft>,
    settled: Settled,
    reporter: Reporter<Block>,
  ) {
    super(options, { emit, settled, reporter, originOf: origins(options.keepsText) });
  }

  protected override cellsOf(block: Block, record: number, widths: Widths): unknown[] {
    const cells = this.allCellsOf(block, record, widths);
    return this.options.select?.map((field) => field < cells.length ? cells[field] : "") ?? cells;
  }

  protected allCellsOf(block: Block, record: number, widths: Widths): unknown[] {
    return super.cellsOf(block, record, widths);
  }
}
