// Where fields and records end in the text, to the character.
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { Records } from "../../core/tokens/records.ts";

/** Where a field ends, behind its closing quote if it has one. */
export function endOfField(block: Records, field: number): number {
  const end = block.fields[FIELD_SIZE * field + FIELD_END]!;
  const { endQuote } = block.syntax;
  const isClosed = block.isQuoted(field) && block.text.startsWith(endQuote, end);
  return isClosed ? end + endQuote.length : end;
}

/** Where a record's line end starts, behind any padding. */
export function endOfLine(block: Records, record: number): number {
  const { text, syntax: { newline } } = block;
  const endsLine = (at: number) =>
    newline ? text.startsWith(newline, at) : /[\r\n]/.test(text[at]!);
  let at = endOfField(block, block.firstField(record + 1) - 1);
  while (at < text.length && !endsLine(at)) at++;
  return at;
}
