import { DUMPED_NULL } from "../dialect/backslashes.ts";
import type { Block } from "../tokens/block.ts";
import { FIELD_END, FIELD_SIZE, RECORD_QUOTED, RECORD_SIZE } from "../tokens/layout.ts";
import { isPadding } from "../tokens/scanner.ts";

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

/** The quoted cells of a record, as a `Provenance` holds them. */
export function quotedCells(block: Block, record: number): string[] | undefined {
  if (block.records[RECORD_SIZE * record + RECORD_QUOTED] === 0) return undefined;
  const first = block.firstField(record);
  const quoted = new Array<string>(block.width(record));
  for (let at = 0; at < quoted.length; at++) {
    if (block.isQuoted(first + at)) quoted[at] = block.cell(first + at);
  }
  return quoted;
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
