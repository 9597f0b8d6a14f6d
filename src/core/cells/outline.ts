import { isDigit } from "./scripts.ts";

/** Text, or whatever else gives its characters one by one. */
export interface Characters {
  charCodeAt(offset: number): number;
}

const [ZERO, NINE] = [0x30, 0x39];
const PRIME = 16_777_619;

/**
 * A number that cells share if they differ only in their digits, as `$1,200.55` and `$3,471.09` do.
 * It does tell a zero from other digits at both ends. Such cells are spelt alike, so the grammar
 * need see only one of them.
 *
 * It runs for every cell of a column, so it makes no string. It is a hash of 30 bits, and so may
 * only stand in for a look at a cell, never for reading it.
 */
export function outlineOf(text: Characters, start: number, end: number): number {
  let hash = 0;
  let lastDigit = 0;
  for (let at = start; at < end; at++) {
    let code = text.charCodeAt(at);
    if (isDigit(code)) {
      const isFirst = lastDigit === 0;
      lastDigit = code;
      if (!isFirst || code !== ZERO) code = NINE;
    }
    hash = Math.imul(hash ^ code, PRIME);
  }
  return (lastDigit === ZERO ? ~hash : hash) >> 2;
}

/** The text that stands for all of a cell's outline: `$9,999.90` for `$1,200.50`. */
export function outlineText(cell: string): string {
  const [first, last] = endDigitsOf(cell);
  let outline = "";
  for (let at = 0; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    const isEndZero = code === ZERO && (at === first || at === last);
    outline += isDigit(code) && !isEndZero ? "9" : cell[at];
  }
  return outline;
}

/** Where the first digit and the last one stand, or -1. */
function endDigitsOf(text: string): [first: number, last: number] {
  let last = text.length - 1;
  while (last >= 0 && !isDigit(text.charCodeAt(last))) last--;
  let first = Math.min(0, last);
  while (first < last && !isDigit(text.charCodeAt(first))) first++;
  return [first, last];
}

interface Entry<Value> {
  readonly outline: string;
  readonly first: number;
  readonly last: number;
  readonly value: Value;
}

const MOST_ENTRIES = 1024;

/** Keeps what was found out about each outline. It compares the characters, so it never errs. */
export class ByOutline<Value> {
  readonly #find: (outline: string) => Value;
  readonly #entries = new Map<number, Entry<Value>>();

  /** `find` gets the text that `outlineText` gives. */
  constructor(find: (outline: string) => Value) {
    this.#find = find;
  }

  get(text: string, start = 0, end: number = text.length): Value {
    const hash = outlineOf(text, start, end);
    const known = this.#entries.get(hash);
    if (known && hasOutline(text, start, end, known)) return known.value;
    const outline = outlineText(text.slice(start, end));
    const [first, last] = endDigitsOf(outline);
    const value = this.#find(outline);
    if (this.#entries.size === MOST_ENTRIES) this.#entries.clear();
    this.#entries.set(hash, { outline, first, last, value });
    return value;
  }
}

function hasOutline(text: string, start: number, end: number, entry: Entry<unknown>): boolean {
  const { outline, first, last } = entry;
  if (end - start !== outline.length) return false;
  for (let at = 0; at < outline.length; at++) {
    const code = text.charCodeAt(start + at);
    const wanted = outline.charCodeAt(at);
    if (code === wanted) continue;
    if (wanted !== NINE || !isDigit(code)) return false;
    if (code === ZERO && (at === first || at === last)) return false;
  }
  return true;
}
