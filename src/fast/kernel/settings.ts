import type { Syntax } from "../../core/dialect/syntax.ts";
import { WINDOW } from "../../core/tokens/layout.ts";
import type { Limits } from "../../core/tokens/scanner.ts";
import { UNUSED } from "./memory_layout.ts";

/** A dialect and limits as the kernel takes them. */
export interface KernelSettings {
  /** The arguments of its `scan`. */
  readonly codes: readonly number[];
  readonly trims: boolean;
}

/** A line end's length, and in the lowest byte its first character. 0 stands for any line end. */
const NEWLINES = new Map([["", 0], ["\n", 0x10a], ["\r", 0x10d], ["\r\n", 0x20d]]);

/** Gives `undefined` for a dialect that only the portable scanner reads. */
export function kernelSettings(syntax: Syntax, limits: Limits): KernelSettings | undefined {
  const { delimiter, quote, endQuote, escape, comment } = syntax;
  const newline = NEWLINES.get(syntax.newline);
  const codes = [delimiter, quote, escape === endQuote ? "" : escape, comment.slice(0, 1)].map(
    byteOf,
  );
  // Where spaces are both the padding and the delimiter, a run of them counts as one.
  if (syntax.trim && delimiter === " ") return;
  if (newline === undefined || quote !== endQuote || codes.includes(-1)) return;
  codes.push(newline, Math.min(limits.maxRecordSize, WINDOW), Math.min(limits.maxColumns, WINDOW));
  return { codes, trims: syntax.trim };
}

/** -1 for a mark that is not one byte. */
function byteOf(mark: string): number {
  if (mark === "") return UNUSED;
  const isByte = mark.length === 1 && mark < "\x80" && mark !== "\r" && mark !== "\n";
  return isByte ? mark.charCodeAt(0) : -1;
}
