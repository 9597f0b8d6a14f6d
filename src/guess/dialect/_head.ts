import { startsNote } from "../../core/cells/notes.ts";

/** How far to look: lines that are not notes, and characters in them. */
export interface Depth {
  readonly lines: number;
  readonly characters: number;
}

/** Most files are plain at a glance. The longer look is for those that are not. */
export const GLANCE: Depth = { lines: 64, characters: 1 << 15 };
export const LONG_LOOK: Depth = { lines: 1000, characters: 1 << 17 };
/** The bound on everything, notes included. */
const MOST_CHARACTERS = 1 << 20;

const LINE_BREAK = /[\r\n]/g;

/** The start of a text as it arrives. Where a sample of it ends depends only on its content. */
export class TextHead {
  text = "";
  readonly #comment: string | undefined;
  /** The start of the first line not yet counted. */
  #at = 0;
  #lines = 0;
  #characters = 0;
  /** The text holds no line break from `#at` up to here. */
  #searched = 0;
  #unsearchedBreak = false;

  constructor(comment: string | undefined) {
    this.#comment = comment;
  }

  add(text: string): void {
    this.text += text;
    this.#unsearchedBreak ||= /[\r\n]/.test(text);
  }

  /** The sample for a depth, or `undefined` if the text does not reach that far yet. */
  sample(depth: Depth): string | undefined {
    const { text } = this;
    while (this.#lines < depth.lines) {
      const bound = Math.min(MOST_CHARACTERS, this.#at + depth.characters - this.#characters);
      const end = this.#nextBreak();
      const lineEnd = end < 0 ? text.length : end;
      if (lineEnd >= bound) {
        // A line that is cut would look ragged, so it is used only if there is little else.
        return text.slice(0, this.#lines > 1 ? this.#at : bound);
      }
      if (end < 0) return undefined;
      if (!this.#isNote(this.#at)) {
        if (end > this.#at) this.#lines++;
        this.#characters += end + 1 - this.#at;
      }
      this.#at = end + 1;
      this.#searched = this.#at;
    }
    return text.slice(0, this.#at);
  }

  #isNote(at: number): boolean {
    if (startsNote(this.text, at)) return true;
    return this.#comment !== undefined && this.text.startsWith(this.#comment, at);
  }

  #nextBreak(): number {
    if (!this.#unsearchedBreak) return -1;
    LINE_BREAK.lastIndex = this.#searched;
    const end = LINE_BREAK.test(this.text) ? LINE_BREAK.lastIndex - 1 : -1;
    if (end < 0) this.#searched = this.text.length;
    this.#unsearchedBreak = end >= 0;
    return end;
  }
}

export function endsLine(text: string, newline: string | undefined): boolean {
  return newline ? text.endsWith(newline) : /[\r\n]/.test(text.slice(-1));
}
