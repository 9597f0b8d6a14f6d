import { copy } from "../../stream/helpers/strings.ts";
import type { Position } from "../issues/create_issue.ts";

export const LF = 0x0a;
export const CR = 0x0d;
const SPACE = 0x20;
const TAB = 0x09;

export function isPadding(code: number): boolean {
  return code === SPACE || code === TAB;
}

/** The length of the line end at `at`: LF, CR, CRLF or CR CR LF. */
export function lineEndLength(text: string, at: number): number {
  if (text.charCodeAt(at) === LF) return 1;
  if (text.startsWith("\n", at + 1)) return 2;
  return text.startsWith("\r\n", at + 1) ? 3 : 1;
}

const EXCERPT_BEFORE = 20;
const EXCERPT_AFTER = 40;

/** Turns offsets in one record into positions. Asked in order, it reads the record only once. */
export type Locator = (offset: number) => Position;

/** The record starts at `at`. */
export function locator(text: string, at: number, line: number, record: number): Locator {
  let lineStart = at;
  let column = 1;
  return (offset) => {
    while (at < offset) {
      const code = text.charCodeAt(at);
      if (code === LF || code === CR) {
        at += lineEndLength(text, at);
        lineStart = at;
        line++;
        column = 1;
      } else {
        at++;
        // The second half of a surrogate pair is no column of its own.
        if ((code & 0xfc00) !== 0xdc00) column++;
      }
    }
    const from = Math.max(lineStart, offset - EXCERPT_BEFORE);
    const excerpt = text.slice(from, offset + EXCERPT_AFTER).split(/[\r\n]/, 1)[0]!;
    return { line, column, record, excerpt: copy(excerpt) };
  };
}
