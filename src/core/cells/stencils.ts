// A stencil reads all the cells of one outline from their digits alone. It is cut by having the
// grammar read one cell, so it knows no spelling itself.

import { SAFE_DIGITS } from "./numbers.ts";
import { ByOutline } from "./outline.ts";
import { isDigit } from "./scripts.ts";

/** No amount or date that a stencil could read is longer. */
export const LONGEST_STENCIL = 64;

/** The stencils of one column. */
export class Stencils<Stencil> extends ByOutline<Stencil> {
  /** Whether they read nearly all of the last cells, so that no other way need be tried first. */
  suffice = false;
}

/** All the digits of a text as one number: 120050 for `$1,200.50`. */
export function digitsIn(text: string): number {
  let digits = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isDigit(code)) digits = 10 * digits + (code - 0x30);
  }
  return digits;
}

function countDigits(text: string): number {
  return text.replace(/\D/g, "").length;
}

/**
 * The stencil of an amount is what its digits are divided by: -100 for `(9,999.99)`. Both are exact,
 * so the quotient is the nearest number. It is NaN if `value` is no such quotient.
 */
export function divisorOf(outline: string, value: unknown): number {
  if (typeof value !== "number" || countDigits(outline) > SAFE_DIGITS) return NaN;
  const digits = digitsIn(outline);
  const places = digits === 0 ? 0 : Math.round(Math.log10(digits / Math.abs(value)));
  if (!(places >= 0 && places <= SAFE_DIGITS)) return NaN;
  const power = Number(`1e${places}`);
  return [power, -power].find((divisor) => Object.is(digits / divisor, value)) ?? NaN;
}
