import type { Notice } from "../../core/issues/csv_error.ts";
import type { Block } from "../../core/tokens/block.ts";
import { Finder } from "../../core/tokens/finder.ts";
import { fieldOfSeveralLines, holdsRows, suspectQuote } from "./_runaway_quotes.ts";

const CONTROL_CHARACTERS = [
  ["\0", "a NUL character is kept as text; the file may be damaged, or in UTF-16 (pass encoding)"],
  ["\ufeff", "a byte-order mark is kept as text; files may have been joined end to end"],
] as const;

/**
 * Finds what is valid and yet likely to be wrong. It changes no row, so it runs only where someone
 * listens for issues.
 */
export class Inspector {
  #text: string | undefined;
  #finders: Finder[] = [];
  /** A character is reported once for each column. */
  readonly #reported = new Set<string>();

  /** The first record from `from` on that may need `inspect`, or else `to`. */
  nextDoubtful(block: Block, from: number, to: number, width: number): number {
    const control = Math.min(
      ...this.#findersFor(block).map((finder) => finder.next(block.start(from))),
    );
    const hasLongRecords = block.line(to) - block.line(from) > to - from ||
      block.isUnterminated(to - 1);
    if (control >= block.start(to) && !hasLongRecords) return to;
    for (let record = from; record < to; record++) {
      const isDoubtful = control < block.start(record + 1) ||
        fieldOfSeveralLines(block, record, width - 1) !== undefined;
      if (isDoubtful) return record;
    }
    return to;
  }

  /** `width` is the table's. */
  inspect(block: Block, record: number, width: number): Notice[] {
    const notices = this.#controlCharacters(block, record);
    const field = width > 1 ? fieldOfSeveralLines(block, record, width - 1) : undefined;
    if (field !== undefined && holdsRows(block, record, field, width)) {
      notices.push(suspectQuote(block, field));
    }
    return notices;
  }

  #controlCharacters(block: Block, record: number): Notice[] {
    const notices: Notice[] = [];
    const first = block.firstField(record);
    const end = block.contentEnd(record);
    this.#findersFor(block).forEach((finder, kind) => {
      if (finder.next(block.start(record)) >= end) return;
      const [character, problem] = CONTROL_CHARACTERS[kind]!;
      for (let column = 0; column < block.width(record); column++) {
        const key = character + column;
        if (this.#reported.has(key) || !block.cell(first + column).includes(character)) continue;
        this.#reported.add(key);
        const offset = finder.next(block.offset(first + column));
        notices.push({ code: "control_character", problem, offset });
      }
    });
    return notices;
  }

  #findersFor({ text }: Block): Finder[] {
    if (text !== this.#text) {
      this.#finders = CONTROL_CHARACTERS.map(([one]) => new Finder(text, one));
    }
    this.#text = text;
    return this.#finders;
  }
}
