import { MISFIT, type Reader } from "../../core/types/cell_reader.ts";
import type { Block } from "../../core/tokens/block.ts";
import {
  BOOLEAN,
  DATE,
  FIELD_FLAGS,
  FIELD_SIZE,
  NUMBER,
  QUOTED,
  TEXT,
} from "../../core/tokens/layout.ts";
import type { Plan } from "./plan.ts";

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
