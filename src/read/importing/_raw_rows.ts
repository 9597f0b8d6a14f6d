// The text of each row as the file has it. Later steps may rebuild a block, so it is taken as soon as
// it is scanned, and found again by its line.
import { Queue } from "../../stream/helpers/basics.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import { isSkipped, runawayField, skippingOf } from "../../core/rows/record_reader.ts";
import type { Block } from "../../core/tokens/block.ts";
import type { ReadConfig } from "../chains/config.ts";
import { endOfLine } from "../chains/spans.ts";
import type { SkippedRow } from "./options.ts";

interface RawRecord {
  readonly line: number;
  readonly text: string;
  /** Whether a broken quote has joined lines, which may be read as several rows after all. */
  readonly mayComeApart: boolean;
}

const LINE_BREAK = /(\r\r\n|\r\n|\n|\r)/;

export class RawRows {
  /** The record of the last row that was asked for, and those below it. */
  #current: RawRecord | undefined;
  readonly #below = new Queue<RawRecord>();

  /** The step behind the tokenizer. */
  link(config: ReadConfig): Converter<Block, Block> {
    const skipping = skippingOf({ ...config, select: undefined });
    return (emit) => ({
      borrows: true,
      push: (block) => {
        for (let record = 0; record < block.count; record++) {
          if (!isSkipped(block, record, skipping)) this.#add(block, record);
        }
        emit(block);
      },
    });
  }

  #add(block: Block, record: number): void {
    this.#below.add({
      line: block.line(record),
      text: block.text.slice(block.start(record), endOfLine(block, record)),
      mayComeApart: runawayField(block, record) !== undefined,
    });
  }

  /** Rows must be asked for in their order. */
  textOf({ line, cells }: Pick<SkippedRow, "line" | "cells">): string {
    while ((this.#below.first?.line ?? Infinity) <= line) this.#current = this.#below.take();
    const record = this.#current!;
    if (!record.mayComeApart) return record.text;
    // Lines and the breaks between them take turns in these lists.
    const first = 2 * (line - record.line);
    const count = cells.join(",").split(LINE_BREAK).length;
    return record.text.split(LINE_BREAK).slice(first, first + count).join("");
  }
}
