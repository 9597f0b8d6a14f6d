import type { Finding } from "../../core/issues/finding.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import type { RecordNotice } from "../../core/tokens/records.ts";
import type { Converter } from "../../stream/stages/converter.ts";

/** A record of one cell, read again as the line that the cell holds. */
export function unwrapped(block: Block, record: number, delimiter: string): Block {
  const syntax = {
    ...block.syntax,
    delimiter,
    found: { ...block.syntax.found, innerDelimiter: undefined },
  };
  const line = block.cell(block.firstField(record));
  return scanText(`${line}\n`, syntax).standFor(block, record);
}

/** Repairs a file in which detection has found the lines quoted whole. */
export const unwrapLines: Converter<Block, Block> = (emit) => ({
  borrows: true,
  push(block) {
    const delimiter = block.syntax?.found.innerDelimiter;
    if (!delimiter) return emit(block);
    for (let record = 0; record < block.count; record++) {
      const isWrapped = block.cells(record).slice(1).every((cell) => cell === "");
      if (!isWrapped) {
        const plain = block.slice(record, record + 1);
        plain.notices = plain.notices.map(asRepaired);
        emit(plain);
        continue;
      }
      const line = unwrapped(block, record, delimiter);
      line.notices = [...block.noticesOf(record).map(atStart), ...line.notices];
      emit(line);
    }
  },
});

const UNWRAPPED: Finding = {
  code: "repaired",
  cause: "the quotes around the lines are taken off",
};

function asRepaired(notice: RecordNotice): RecordNotice {
  const { kind, offset, index } = notice;
  return kind === "quoted lines" ? { ...UNWRAPPED, offset, index } : notice;
}

function atStart(notice: RecordNotice): RecordNotice {
  return { ...asRepaired(notice), offset: 0, index: 0 };
}
