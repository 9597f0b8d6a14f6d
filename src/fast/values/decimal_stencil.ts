// The stencil of an exact decimal is the value of its outline: `-9999.90` for `($9,999.90)`. A cell's
// digits take the places of that one's.

import { isDigit } from "../../core/cells/scripts.ts";

const EXPONENT = /[\d.,]e[-+−]?\d/i;

/** There is none unless `value` has just the outline's digits. It has fewer for `007.50`, and more for `.5`. */
export function cutDecimalStencil(outline: string, value: unknown): string | undefined {
  if (typeof value !== "string" || EXPONENT.test(outline)) return undefined;
  return value.replace(/\D/g, "") === outline.replace(/\D/g, "") ? value : undefined;
}

export function decimalBy(stencil: string, cell: string): string {
  const codes = new Array<number>(stencil.length);
  for (let at = 0, from = 0; at < stencil.length; at++) {
    const code = stencil.charCodeAt(at);
    if (isDigit(code)) {
      while (!isDigit(cell.charCodeAt(from))) from++;
      codes[at] = cell.charCodeAt(from++);
    } else codes[at] = code;
  }
  return String.fromCharCode(...codes);
}

/** The same from bytes to bytes: from the cell at `from` in the input to `to` in the output. */
export function copyDecimal(
  stencil: string,
  input: Uint8Array,
  from: number,
  output: Uint8Array,
  to: number,
): void {
  for (let at = 0; at < stencil.length; at++) {
    const code = stencil.charCodeAt(at);
    if (isDigit(code)) {
      while (!isDigit(input[from]!)) from++;
      output[to + at] = input[from++]!;
    } else output[to + at] = code;
  }
}
