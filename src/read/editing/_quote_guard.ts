// Sees to it that a new cell does not change what a broken quote takes in.
import { sameItems, times } from "../../stream/helpers/basics.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import type { Advice } from "../../core/issues/issues.ts";
import { rangeOf } from "../../core/rows/row_group.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import { breaksQuoting, isUnclosed } from "../../core/tokens/scanner.ts";
import { endOfLine } from "../chains/spans.ts";
import { cellError, type Edit, type Patch } from "./_patches.ts";

export class QuoteGuard {
  /** The lines of the records that have a quote which never closes, from the top down. */
  readonly #openLines = new Set<number>();

  /** The step behind the tokenizer. It also sees titles, and whatever else becomes no row. */
  readonly link: Converter<Block, Block> = (emit) => ({
    borrows: true,
    push: (block) => {
      for (const { index } of block.issues.filter(isUnclosed)) {
        this.#openLines.add(block.line(index));
      }
      emit(block);
    },
  });

  /** Throws if the patches of an edit would change other cells. */
  check(edit: Edit, patches: readonly Patch[]): void {
    const { block, first } = rangeOf(edit.group)!;
    const line = block.line(first + edit.row);
    if (edit.isDeleted) {
      this.#openLines.delete(line);
      return;
    }
    const [open = line] = this.#openLines.size > 0 ? this.#openLines : [];
    if (open < line && patches.some(({ text }) => text.includes(block.syntax.endQuote))) {
      const cause = `needs a quote, which would close the one that is open on line ${open}`;
      throw cellError(edit, { cause, advice: [MEND_FIRST] });
    }
    if (block.issuesOf(first + edit.row).some(breaksQuoting)) this.#checkDamaged(edit, patches);
  }

  /** It reads the row again as it is going to be. */
  #checkDamaged(edit: Edit, patches: readonly Patch[]): void {
    const { block, first } = rangeOf(edit.group)!;
    const record = first + edit.row;
    const after = scanText(patched(block, record, patches), block.syntax);
    const written = new Set(edit.cells.map(({ field }) => field));
    const width = Math.min(block.width(record), edit.added[0]?.field ?? Infinity);
    const others = (cells: string[]) =>
      times(width, (field) => written.has(field) ? "" : cells[field] ?? "");
    if (after.count !== 1 || !sameItems(others(block.cells(record)), others(after.cells(0)))) {
      const cause = "has a broken quote, and would be read in another way with the new cell";
      throw cellError(edit, { cause, advice: [MEND_FIRST] });
    }
    if (!after.issues.some(isUnclosed)) this.#openLines.delete(block.line(record));
  }
}

const MEND_FIRST: Advice = { action: "mend that quote first" };

function patched(block: Block, record: number, patches: readonly Patch[]): string {
  let text = "";
  let from = block.start(record);
  for (const patch of patches) {
    text += block.text.slice(from, patch.start) + patch.text;
    from = patch.end;
  }
  return text + block.text.slice(from, endOfLine(block, record));
}
