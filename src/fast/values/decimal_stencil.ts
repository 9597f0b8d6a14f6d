import { isDigit } from "../../core/cells/scripts.ts";

/** The pieces of an exact decimal: text of its own, and stretches of the cell. */
export type DecimalStencil = readonly (string | { readonly from: number; readonly to: number })[];

const EXPONENT = /[\d.,]e[-+−]?\d/i;

/**
 * Finds where each character of `value` comes from, if it has just the outline's digits. It has
 * fewer for `007.50`, and more for `.5`.
 */
export function cutDecimalStencil(outline: string, value: unknown): DecimalStencil | undefined {
  if (typeof value !== "string" || EXPONENT.test(outline)) return undefined;
  if (value.replace(/\D/g, "") !== outline.replace(/\D/g, "")) return undefined;
  const pieces: (string | { from: number; to: number })[] = [];
  let at = 0;
  for (const character of value) {
    while (isDigit(character.charCodeAt(0)) && outline[at] !== character) at++;
    const last = pieces.at(-1);
    if (outline[at] !== character) pieces.push(character);
    else if (typeof last === "object" && last.to === at) last.to = ++at;
    else pieces.push({ from: at, to: ++at });
  }
  return pieces;
}

export function decimalBy(stencil: DecimalStencil, cell: string): string {
  let text = "";
  for (const piece of stencil) {
    text += typeof piece === "string" ? piece : cell.slice(piece.from, piece.to);
  }
  return text;
}
