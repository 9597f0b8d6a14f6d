/** Finds a mark with `indexOf`, and remembers the answer for as long as it holds. */
export class Finder {
  readonly #text: string;
  readonly #mark: string;
  #from = 0;
  #found: number;

  /** An empty mark is never found. */
  constructor(text: string, mark: string) {
    this.#text = text;
    this.#mark = mark;
    this.#found = mark === "" ? text.length : -1;
  }

  /** The first place at or after `from`, or else the text's length. */
  next(from: number): number {
    if (from > this.#found || from < this.#from) {
      const found = this.#text.indexOf(this.#mark, from);
      this.#found = found < 0 ? this.#text.length : found;
      this.#from = from;
    }
    return this.#found;
  }
}
