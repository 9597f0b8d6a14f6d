import type { Emit } from "../../stream/stages/converter.ts";
import type { Settled } from "../settled.ts";
import type { Records } from "../tokens/records.ts";
import { isSkipped, skippingOf } from "./blank_records.ts";
import type { Draft } from "./draft.ts";
import type { RowSettings } from "./options.ts";
import { type Layout, type Origin, provenanceIn } from "./provenance.ts";
import type { Reporter } from "./reporter.ts";
import { ARRAY } from "./shape.ts";
import { keptWidth, type Widths, widthsOf } from "./widths.ts";

/** What a parser works with besides its options. */
export interface ParserParts<Found extends Records> {
  readonly emit: Emit<Draft>;
  readonly settled: Settled;
  readonly reporter: Reporter<Found>;
  /** Gives what the rows of these records share. */
  readonly originOf: (block: Found, from: number, to: number) => Origin;
}

/** Turns records into rows of strings. It alone says what a record means. */
export class RowParser<Found extends Records = Records> {
  readonly borrows = true;
  declare protected readonly options: RowSettings;
  declare protected readonly parts: ParserParts<Found>;
  protected layout: Layout = {};
  protected widths: Widths | undefined;

  constructor(options: RowSettings, parts: ParserParts<Found>) {
    this.options = options;
    this.parts = parts;
  }

  push(block: Found, from = 0, to = block.count): void {
    const { options, layout, parts: { emit, settled, reporter, originOf } } = this;

    const skipping = skippingOf(options);
    const origin = originOf(block, from, to);
    const widths = this.widths ??= settleWidths(settled, options);
    for (let record = from; record < to; record++) {
      if (isSkipped(block, record, skipping)) {
        reporter.blank(block, record, widths);
        continue;
      }
      widths.width ??= block.width(record);
      const faults = reporter.kept(block, record, widths);
      const provenance = provenanceIn(block, record, origin, layout);
      emit({ cells: this.cellsOf(block, record, widths), shape: ARRAY, provenance, faults });
    }
  }

  protected cellsOf(block: Found, record: number, widths: Widths): unknown[] {
    const cells = block.cells(record);
    if (cells.length > widths.used!) cells.length = keptWidth(block, record, widths);
    return cells;
  }
}

/** Takes the widths from the sample, unless an earlier converter has done so. */
export function settleWidths(settled: Settled, options: RowSettings): Widths {
  const { sample } = settled;
  settled.sample = undefined;
  settled.widths = sample ? settled.widths ?? widthsOf(sample, options) : {};
  return settled.widths;
}
