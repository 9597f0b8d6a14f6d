import { type Position, startOfRow } from "../issues/create_issue.ts";
import type { Locator } from "../tokens/locator.ts";
import { Records } from "../tokens/records.ts";
import { Scanner } from "../tokens/scanner.ts";
import { fieldOf, type Origin, type Provenance } from "./provenance.ts";

interface Rescan {
  readonly start: number;
  readonly block: Records;
  locate: Locator;
  offset: number;
}

/** For each text, the last record that was scanned again, as its cells are asked about one by one. */
const rescanned = /* @__PURE__ */ new WeakMap<Origin, Rescan>();

/** Rows keep no offsets of their cells. The rare question is answered by scanning once more. */
function rescan(row: Provenance): Rescan | undefined {
  const { origin, start, end } = row;
  if (origin?.text === undefined) return undefined;
  const last = rescanned.get(origin);
  if (last?.start === start && last.block.firstLine === row.line) return last;
  // The text grows until it holds the record, which spares a search through all that follows.
  for (let length = end === undefined ? 256 : end - start;; length *= 4) {
    const text = origin.text.slice(start, start + length);
    const final = end !== undefined || text.length < length;
    const block = new Records(
      text,
      origin.syntax,
      new Scanner(text, origin.syntax, { final }).scan(0, 1),
    );
    if (block.count === 0 && !final) continue;
    block.firstLine = row.line;
    block.firstRecord = row.record;
    if (block.count === 0) return undefined;
    const found = { start, block, locate: block.locator(0), offset: 0 };
    rescanned.set(origin, found);
    return found;
  }
}

/** Where a cell is, or where its record starts if the input is no longer at hand. */
export function positionOfCell(row: Provenance, cell?: number): Position {
  const found = rescan(row);
  if (!found) return startOfRow(row);
  const { block } = found;
  const field = cell === undefined ? Infinity : fieldOf(row, cell);
  const offset = field < block.width(0) ? block.offset(field) : 0;
  if (offset < found.offset) found.locate = block.locator(0);
  found.offset = offset;
  return found.locate(offset);
}

/** A cell as the file spells it, if the input is still at hand. */
export function spellingOf(row: Provenance, position: number): string | undefined {
  const block = rescan(row)?.block;
  const field = fieldOf(row, position);
  return block && field < block.width(0) ? block.cell(field) : undefined;
}

/** All the fields of a row's record, selected or not, if the input is still at hand. */
export function fieldsOf(row: Provenance): string[] | undefined {
  return rescan(row)?.block.cells(0);
}
