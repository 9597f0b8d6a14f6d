import type { Emit } from "../../stream/stages/converter.ts";
import { DUMPED_NULL } from "../dialect/backslashes.ts";
import { Block } from "../tokens/block.ts";
import type { Draft } from "./draft.ts";
import type { RowSettings } from "./options.ts";
import { origins } from "./origins.ts";
import type { Layout } from "./provenance.ts";
import { Reporter } from "./reporter.ts";
import { RowParser } from "./row_parser.ts";
import type { Settled } from "./settled.ts";
import type { Widths } from "./widths.ts";

/** The parser of the stages. It also knows `select`, and the nulls of a database's dump. */
export class StreamParser extends RowParser<Block> {
  protected override layout: Layout = { fields: this.options.select };

  constructor(
    options: RowSettings,
    emit: Emit<Draft>,
    settled: Settled,
    reporter: Reporter<Block>,
  ) {
    super(options, { emit, settled, reporter, originOf: origins() });
  }

  protected override cellsOf(block: Block, record: number, widths: Widths): unknown[] {
    const cells = super.cellsOf(block, record, widths);
    for (let at = 0; block.syntax.backslashes && at < cells.length; at++) {
      if (cells[at] === DUMPED_NULL && isNull(block, block.firstField(record) + at)) {
        cells[at] = null;
      }
    }
    return this.options.select?.map((field) => field < cells.length ? cells[field] : "") ?? cells;
  }
}

function isNull(block: Block, field: number): boolean {
  return !block.isQuoted(field) && block.text.startsWith(DUMPED_NULL, block.offset(field));
}
