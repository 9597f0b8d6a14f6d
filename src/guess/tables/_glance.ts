import type { Body } from "./_body.ts";

/** The kernel has a bit for each of so many columns. */
const MOST_COLUMNS = 64;
const BEYOND_ASCII = 0x80;

/**
 * What the kernel needs to pass a table's rows at a glance, as `kernel/glance.ts` takes it. There is
 * none if all anchors have a sign or a word at one end. `name` is the header's first cell.
 */
export function glanceMarks(
  { sample, width, filled }: Body,
  anchors: readonly number[],
  name: string,
): number[] | undefined {
  const anchor = anchors.find((column) =>
    sample.some(({ cells }) => /^\d(?:.*\d)?$/.test(cells[column] ?? ""))
  );
  if (anchor === undefined || width > MOST_COLUMNS) return undefined;
  const masks = [0, 0];
  for (const column of filled) masks[column >> 5]! |= 1 << column;
  const nameByte = Math.min(name.charCodeAt(0), BEYOND_ASCII);
  // Any other character may be escaped, or take several bytes.
  const nameLength = /^[\w ().-]*$/.test(name) ? name.length : -1;
  return [width, ...masks, anchor, nameByte, nameLength];
}
