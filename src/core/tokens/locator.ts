import type { Position } from "../issues/create_issue.ts";
import { copy } from "../../stream/helpers/strings.ts";

export const LF = 0x0a;
export const CR = 0x0d;

/** The length of the line end at `at`: LF, CR, CRLF or CR CR LF. */
export function lineEndLength(text: string, at: number): number {
  if (text.charCodeAt(at) === LF) return 1;
  return text.startsWith("\n", at + 1) ? 2 : text.startsWith("\r\n", at + 1) ? 3 : 1;
}

const EXCERPT_BEFORE = 20;
const EXCERPT_AFTER = 40;

/** Turns offsets in one record into positions. Asked in order, it reads the record only once. */
export class Locator {
  readonly #text: string;
  readonly #record: number;
  #at: number;
  #lineStart: number;
  #line: number;
  #column = 1;

  constructor(text: string, start: number, line: number, record: number) {
    this.#text = text;
    this.#at = this.#lineStart = start;
    this.#line = line;
    this.#record = record;
  }

  locate(offset: number): Position {
    const text = this.#text;
    while (this.#at < offset) {
      const code = text.charCodeAt(this.#at);
      if (code === LF || code === CR) {
        this.#lineStart = this.#at += lineEndLength(text, this.#at);
        this.#line++;
        this.#column = 1;
      } else {
        this.#at++;
        // The second half of a surrogate pair is no column of its own.
        if ((code & 0xfc00) !== 0xdc00) this.#column++;
      }
    }
    const from = Math.max(this.#lineStart, offset - EXCERPT_BEFORE);
    const excerpt = text.slice(from, offset + EXCERPT_AFTER).split(/[\r\n]/, 1)[0]!;
    return { line: this.#line, column: this.#column, record: this.#record, excerpt: copy(excerpt) };
  }
}
