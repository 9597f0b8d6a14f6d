import type { Block } from "../scan/_block.ts";
import {
  BOOLEAN,
  DATE,
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  MASK_WIDTH,
  NUMBER,
  QUOTED,
  RECORD_QUOTED,
  RECORD_SIZE,
  TEXT,
} from "../scan/_layout.ts";
import { isPadding } from "../scan/_portable.ts";
import { MISFIT, type Plan, type Reader } from "./_plan.ts";

/** The cells that a plan takes from the record whose fields start at `first`. */
export function readCells(
  block: Block,
  first: number,
  { fields, readers }: Plan,
): unknown[] | typeof MISFIT {
  const cells = new Array<unknown>(fields.length);
  for (let at = 0; at < fields.length; at++) {
    const field = first + fields[at]!;
    const reader = readers?.[at];
    const cell = reader ? readCell(block, field, reader) : block.cell(field);
    if (cell === MISFIT) return MISFIT;
    cells[at] = cell;
  }
  return cells;
}

/** A field's value: from the kernel if its flags allow, and else from the reader. */
export function readCell(block: Block, field: number, reader: Reader): unknown {
  const flags = block.fields[FIELD_SIZE * field + FIELD_FLAGS]!;
  const { shortcut } = reader;
  if (shortcut === "cell" && flags & (TEXT | QUOTED)) return block.cell(field);
  if (shortcut !== undefined && flags & (NUMBER | BOOLEAN | DATE)) {
    const value = block.kernel!.values[field]!;
    if (flags & DATE) return new Date(value);
    if (flags & NUMBER && shortcut !== "boolean") return value;
    if (flags & BOOLEAN && shortcut !== "number") return value === 1;
  }
  return reader.read(block.cell(field), (flags & QUOTED) !== 0);
}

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
