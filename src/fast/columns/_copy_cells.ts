// The loops that copy what the kernel has found, down one column whose fields lie `step` apart.
// They take nothing that belongs to one run, so the engine keeps their optimised code between runs.
import type { Block } from "../../core/tokens/block.ts";
import { BOOLEAN, DATE, FIELD_FLAGS, FIELD_SIZE, NUMBER } from "../../core/tokens/layout.ts";

export function copyText(list: unknown[], block: Block, field: number, step: number): number {
  for (let at = 0; at < list.length; at++, field += step) list[at] = block.cell(field);
  return list.length;
}

/** Returns how many it has copied before a cell that is not flagged. */
export function copyNumbers(
  target: Float64Array,
  row: number,
  most: number,
  { fields, kernel }: Block,
  field: number,
  step: number,
): number {
  const { values } = kernel!;
  let count = 0;
  for (
    ;
    count < most && fields[FIELD_SIZE * field + FIELD_FLAGS]! & NUMBER;
    count++, field += step
  ) {
    target[row + count] = values[field]!;
  }
  return count;
}

/** Returns the place in the list of the first cell that is not flagged. */
export function copyDates(
  list: unknown[],
  at: number,
  block: Block,
  field: number,
  step: number,
): number {
  const { fields, kernel } = block;
  for (; at < list.length && fields[FIELD_SIZE * field + FIELD_FLAGS]! & DATE; field += step) {
    list[at++] = new Date(kernel!.values[field]!);
  }
  return at;
}

/** Returns the place in the list of the first cell that is not flagged. */
export function copyBooleans(
  list: unknown[],
  at: number,
  block: Block,
  field: number,
  step: number,
): number {
  const { fields, kernel } = block;
  for (; at < list.length && fields[FIELD_SIZE * field + FIELD_FLAGS]! & BOOLEAN; field += step) {
    list[at++] = kernel!.values[field] === 1;
  }
  return at;
}
