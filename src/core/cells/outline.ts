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
