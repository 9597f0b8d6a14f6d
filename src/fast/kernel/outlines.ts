import type { ByOutline } from "../../core/cells/outline.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { Instance } from "./instance.ts";
import { MOST_OUTLINES } from "./memory_layout.ts";
import type { Strip } from "./strip.ts";

/**
 * Has the kernel sort some cells by their outline, and gives what is known of each outline, by its
 * id. `kernel.outlineIds` then has the id of each row, with 0 for a cell that was not sorted.
 */
export function sortByOutline<Value>(
  kernel: Instance,
  cells: Strip,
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

/** By the id of an outline: where it has a character beyond ASCII, and which. That is 0 for none. */
const widePlaces = /* @__PURE__ */ new Int32Array(MOST_OUTLINES + 1);
const wideCodes = /* @__PURE__ */ new Int32Array(MOST_OUTLINES + 1);

/** The input has one byte for each character, so `€` looks like `₹`. Only the text tells them apart. */
function dropLookalikes(
  kernel: Instance,
  cells: Strip,
  count: number,
  outlineCount: number,
): void {
  const { block: { text, fields }, field, step } = cells;
  const { outlineIds, leaders } = kernel;
  // Each round compares the next such character of every outline.
  widePlaces.fill(-1, 0, outlineCount + 1);
  for (;;) {
    let hasWide = false;
    for (let id = 1; id <= outlineCount; id++) {
      const entry = FIELD_SIZE * (field + step * leaders[id]!);
      const start = fields[entry]!;
      const end = fields[entry + FIELD_END]!;
      let at = start + widePlaces[id]! + 1;
      while (at < end && text.charCodeAt(at) < 0x80) at++;
      widePlaces[id] = at - start;
      wideCodes[id] = at < end ? text.charCodeAt(at) : 0;
      hasWide ||= at < end;
    }
    if (!hasWide) return;
    for (let row = 0, entry = FIELD_SIZE * field; row < count; row++, entry += FIELD_SIZE * step) {
      const id = outlineIds[row]!;
      const code = wideCodes[id]!;
      if (code !== 0 && text.charCodeAt(fields[entry]! + widePlaces[id]!) !== code) {
        outlineIds[row] = 0;
      }
    }
  }
}
