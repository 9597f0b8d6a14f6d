// Takes the guards against formulas off the cells of blocks.
import { partitionPoint } from "../../stream/helpers/basics.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import { Block } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE, RECORD_SIZE } from "../../core/tokens/layout.ts";

/** Takes the guards against formulas out of the text, so that nothing after it has to know of them. */
export function unguardBlocks(unguard: (cell: string) => string): Converter<Block, Block> {
  return (emit) => ({
    borrows: true,
    push(block) {
      const own = block.text.slice(block.start(0), block.start(block.count));
      const offsets = mayHoldGuard(own) ? guardsIn(block, unguard) : [];
      emit(offsets.length > 0 ? without(block, offsets) : block);
    },
  });
}

/** The apostrophes of prose stand before a letter or a space. */
function mayHoldGuard(text: string): boolean {
  for (let at = text.indexOf("'"); at >= 0; at = text.indexOf("'", at + 1)) {
    if (/[^\w ]/.test(text.charAt(at + 1))) return true;
  }
  return false;
}

/** The offset of each character that belongs to a guard. */
function guardsIn(block: Block, unguard: (cell: string) => string): number[] {
  const { endQuote, escape } = block.syntax;
  const offsets: number[] = [];
  for (let field = block.firstField(0); field < block.firstField(block.count); field++) {
    const start = block.fields[FIELD_SIZE * field]!;
    if (block.text[start] !== "'" && endQuote !== "'") continue;
    const cell = block.cell(field);
    if (unguard(cell) === cell) continue;
    // Where the apostrophe is also the quote, it is escaped.
    const length = endQuote === "'" && block.isQuoted(field) ? escape.length + 1 : 1;
    for (let at = 0; at < length; at++) offsets.push(start + at);
  }
  return offsets;
}

function without(block: Block, offsets: readonly number[]): Block {
  const moved = (offset: number) =>
    offset - partitionPoint(offsets.length, (at) => offsets[at]! < offset);
  const starts = [0, ...offsets.map((offset) => offset + 1)];
  const text = starts.map((start, at) => block.text.slice(start, offsets[at])).join("");

  const { fields, records, count } = block.copy();
  for (let at = 0; at < fields.length; at += FIELD_SIZE) {
    fields[at] = moved(fields[at]!);
    fields[at + FIELD_END] = moved(fields[at + FIELD_END]!);
  }
  for (let at = 0; at < records.length; at += RECORD_SIZE) records[at] = moved(records[at]!);
  const issues = block.issues.map((issue) => ({ ...issue, offset: moved(issue.offset) }));

  const result = new Block(text, block.syntax, { fields, records, count, issues });
  result.firstLine = block.firstLine;
  result.firstRecord = block.firstRecord;
  return result;
}
