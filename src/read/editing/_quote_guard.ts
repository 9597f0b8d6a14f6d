import { sameItems } from "../../stream/helpers/basics.ts";
import type { Advice } from "../../core/issues/issues.ts";
import { rangeOf } from "../../core/rows/row_group.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import { breaksQuoting, isUnclosed } from "../../core/tokens/scanner.ts";
import { endOfLine } from "../chains/spans.ts";
import { cellError, type NewCell, type Patch, type Place } from "./_patches.ts";

/** Sees to it that a new cell does not change what a broken quote takes in. */
export class QuoteGuard {
  /** The line of a quote that never closes, which any quote below it would. */
  #openLine: number | undefined;

  /** It must see each row that has patches or issues. `written` are the fields that are set. */
  check(place: Place, patches: readonly Patch[], written: readonly NewCell[]): void {
    const { block, first } = rangeOf(place.group)!;
    const record = first + place.row;
    const { endQuote } = block.syntax;
    if (this.#openLine && patches.some(({ text }) => text.includes(endQuote))) {
      const cause =
        `needs a quote, which would close the one that is open on line ${this.#openLine}`;
      throw cellError(place, { cause, advice: [MEND_FIRST] });
    }
    if (!block.issuesOf(record).some(breaksQuoting)) return;
    const after = scanText(patched(block, record, patches), block.syntax);
    const others = (cells: string[]) =>
      cells.slice(0, place.group.layout.headings?.length)
        .map((cell, field) => written.some((one) => one.field === field) ? "" : cell);
    const before = others(block.cells(record));
    if (!sameItems(before, others(after.cells(0)).slice(0, before.length))) {
      const cause = "has a broken quote, and would be read in another way with the new cell";
      throw cellError(place, { cause, advice: [MEND_FIRST] });
    }
    if (after.issues.some(isUnclosed)) this.#openLine ??= block.line(record);
  }
}

const MEND_FIRST: Advice = { action: "set the damaged cell too" };

function patched(block: Block, record: number, patches: readonly Patch[]): string {
  let text = "";
  let from = block.start(record);
  for (const patch of patches) {
    text += block.text.slice(from, patch.start) + patch.text;
    from = patch.end;
  }
  return text + block.text.slice(from, endOfLine(block, record));
}
