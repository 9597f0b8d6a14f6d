import type { ByOutline } from "../../core/cells/outline.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { Instance } from "./instance.ts";
import type { Cells } from "./strip.ts";

/**
 * Has the kernel sort some cells by their outline, and gives what is known of each outline, by its
 * id. `kernel.outlineIds` then has the id of each row, with 0 for a cell that was not sorted.
 */
export function sortByOutline<Value>(
  kernel: Instance,
  cells: Cells,
  count: number,
  known: ByOutline<Value>,
  wantsDigits = false,
): (Value | undefined)[] {
  const { block, field, step } = cells;
  const { text, fields } = block;
  const outlineCount = kernel.sortByOutline(cells, count, wantsDigits);
  const values: (Value | undefined)[] = [undefined];
  for (let id = 1; id <= outlineCount; id++) {
    const leader = field + step * kernel.leaders[id]!;
    const entry = FIELD_SIZE * leader;
    values.push(
      text === ""
        ? known.get(block.cell(leader))
        : known.get(text, fields[entry]!, fields[entry + FIELD_END]!),
    );
  }
  if (!kernel.isVerbatim) dropLookalikes(kernel, cells, count, outlineCount);
  return values;
}

/** The input has one byte for each character, so `€` looks like `₹`. Only the text tells them apart. */
function dropLookalikes(kernel: Instance, cells: Cells, count: number, outlineCount: number): void {
  const { block: { text, fields }, field, step } = cells;
  const { outlineIds, leaders } = kernel;
  const wideByOutline: number[][] = [[]];
  let hasWide = false;
  for (let id = 1; id <= outlineCount; id++) {
    const entry = FIELD_SIZE * (field + step * leaders[id]!);
    const wide = wideCharacters(text, fields[entry]!, fields[entry + FIELD_END]!);
    wideByOutline.push(wide);
    hasWide ||= wide.length > 0;
  }
  if (!hasWide) return;
  for (let row = 0, entry = FIELD_SIZE * field; row < count; row++, entry += FIELD_SIZE * step) {
    const wide = wideByOutline[outlineIds[row]!]!;
    for (let at = 0; at < wide.length; at += 2) {
      if (text.charCodeAt(fields[entry]! + wide[at]!) !== wide[at + 1]) outlineIds[row] = 0;
    }
  }
}

/** The position and the code of each character beyond ASCII, in one list. */
function wideCharacters(text: string, start: number, end: number): number[] {
  const wide: number[] = [];
  for (let at = start; at < end; at++) {
    if (text.charCodeAt(at) > 0x7f) wide.push(at - start, text.charCodeAt(at));
  }
  return wide;
}
