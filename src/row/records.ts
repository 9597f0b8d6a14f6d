import { DUMPED_NULL } from "../dialect/backslashes.ts";
import type { Block } from "../scan/block.ts";
import { FIELD_END, FIELD_SIZE, MASK_WIDTH, RECORD_QUOTED, RECORD_SIZE } from "../scan/layout.ts";
import { isPadding } from "../scan/portable.ts";

/** Whether a record is an empty line. One that holds `""` is not. */
export function isEmptyLine(block: Block, record: number): boolean {
  const first = block.firstField(record);
  return block.width(record) === 1 && block.isEmpty(first) && !block.isQuoted(first);
}

/**
 * Whether every cell is empty or padding. Quotes around padding, or around a lone cell, keep it.
 */
export function isBlankRecord(block: Block, record: number): boolean {
  const { text, fields } = block;
  const first = block.firstField(record);
  const end = block.firstField(record + 1);
  for (let field = first; field < end; field++) {
    if (block.isQuoted(field) && (!block.isEmpty(field) || end - first === 1)) return false;
    const stop = fields[FIELD_SIZE * field + FIELD_END]!;
    for (let at = fields[FIELD_SIZE * field]!; at < stop; at++) {
      if (!isPadding(text.charCodeAt(at))) return false;
    }
  }
  return true;
}

/** Which fields are quoted, as a `Provenance` holds it. */
export function quotedFields(block: Block, record: number): number | boolean[] {
  const mask = block.records[RECORD_SIZE * record + RECORD_QUOTED]!;
  if (mask < 1 << MASK_WIDTH) return mask;
  const first = block.firstField(record);
  const quoted = [];
  for (let at = 0; at < block.width(record); at++) quoted.push(block.isQuoted(first + at));
  return quoted;
}

/** Longer than any boolean or usual spelling of null. */
const LONGEST_WORD = 6;

/** Whether a quoted field of the record might be typed differently if it were not quoted. */
export function quotingMatters(block: Block, record: number): boolean {
  const { text, fields } = block;
  for (let field = block.firstField(record); field < block.firstField(record + 1); field++) {
    if (!block.isQuoted(field)) continue;
    const start = fields[FIELD_SIZE * field]!;
    if (fields[FIELD_SIZE * field + FIELD_END]! - start <= LONGEST_WORD) return true;
    // Digits, the minus sign and both decimal marks lie in this range.
    const code = text.charCodeAt(start);
    if (code >= 0x2c && code <= 0x39) return true;
  }
  return false;
}

/** A record's cells, with `null` for each that a dump marks so. */
export function cellsWithNulls(block: Block, record: number): string[] {
  const cells = block.cells(record);
  if (!block.syntax.backslashes) return cells;
  const first = block.firstField(record);
  const isNull = (field: number) =>
    !block.isQuoted(field) && block.text.startsWith(DUMPED_NULL, block.offset(field));
  return cells.map((cell, at) => cell === DUMPED_NULL && isNull(first + at) ? null! : cell);
}
