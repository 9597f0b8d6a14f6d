// A trace has no offsets of its cells. The rare question about one is answered by scanning again.
import { type Position, startOfRow } from "../issues/create_issue.ts";
import type { Locator } from "../tokens/locator.ts";
import { type RecordRange, Records } from "../tokens/records.ts";
import { Scanner } from "../tokens/scanner.ts";
import { NO_FIELD, type Origin, rangeOf, type RowGroup, type RowTrace } from "./row_group.ts";

interface Rescan {
  readonly start: number;
  readonly block: Records;
  locate: Locator;
  offset: number;
}

/** For each text, the last record that was scanned again, as its cells are asked about one by one. */
const rescanned = /* @__PURE__ */ new WeakMap<Origin, Rescan>();

function rescan(row: RowTrace): Rescan | undefined {
  const { origin, start, end } = row;
  if (origin?.text === undefined) return undefined;
  const last = rescanned.get(origin);
  if (last?.start === start && last.block.firstLine === row.line) return last;

  const { syntax } = origin;
  const text = start < end ? origin.text.slice(start, end) : syntax.newline || "\n";
  const block = new Records(text, syntax, new Scanner(text, syntax, { final: true }).scan(0, 1));
  if (block.count === 0) return undefined;
  block.firstLine = row.line;
  block.firstRecord = row.record;
  const found = { start, block, locate: block.locator(0), offset: 0 };
  rescanned.set(origin, found);
  return found;
}

/** A position beyond the layout is that of a cell which the row has lost on its way. */
function fieldOf({ layout }: RowTrace, position: number): number {
  const field = layout.fields[position] ?? position;
  return field === NO_FIELD ? Infinity : field;
}

/** Where a cell is, or where its record starts if the input is no longer at hand. */
export function positionOfCell(row: RowTrace, position?: number): Position {
  return positionOfField(row, position === undefined ? Infinity : fieldOf(row, position));
}

export function positionOfField(row: RowTrace, field: number): Position {
  const found = rescan(row);
  if (!found) return startOfRow(row);
  const { block } = found;
  const offset = field < block.width(0) ? block.offset(field) : 0;
  if (offset < found.offset) found.locate = block.locator(0);
  found.offset = offset;
  return found.locate(offset);
}

/** A cell as the file spells it, if the input is still at hand. */
export function spellingOf(row: RowTrace, position: number): string | undefined {
  const block = rescan(row)?.block;
  const field = fieldOf(row, position);
  return block && field < block.width(0) ? block.cell(field) : undefined;
}

/** The records of some rows, with the fields that are not selected too, if the input is still at hand. */
export function recordsOf({ source }: RowGroup): RecordRange | undefined {
  if ("block" in source) return source;
  const block = rescan(source)?.block;
  return block && { block, first: 0 };
}

/** All the fields of a row's record, for rows that are still in their block. */
export function fieldsOf(group: RowGroup, row: number): string[] {
  const { block, first } = rangeOf(group)!;
  return block.cells(first + row);
}

/** What the file calls a cell's column. `key` is its name, or else its position. */
export function headingOf({ layout }: RowTrace, position: number, key: string | number): string {
  const heading = layout.headings?.[position]?.trim();
  return heading || (typeof key === "string" ? key : `column ${key + 1}`);
}
