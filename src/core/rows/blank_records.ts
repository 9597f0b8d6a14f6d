import type { Records } from "../tokens/records.ts";
import type { RowSettings } from "./options.ts";

/**
 * Whether every cell is empty or padding. Quotes around padding, or around a lone cell, keep it.
 */
export function isBlankRecord(block: Records, record: number): boolean {
  const first = block.firstField(record);
  const end = block.firstField(record + 1);
  for (let field = first; field < end; field++) if (!block.isVacant(field)) return false;
  return end - first > 1 || !block.isQuoted(first);
}

/** Which records are skipped: none, empty lines, or all blank ones. */
export type Skipping = boolean | "greedy";

export function skippingOf({ skipEmptyLines, backslashes, header, table }: RowSettings): Skipping {
  if (skipEmptyLines !== undefined) return skipEmptyLines;
  // In a dump, an empty line is a row of one empty string.
  if (backslashes) return false;
  return header || table !== undefined ? "greedy" : true;
}

export function isSkipped(block: Records, record: number, skipping: Skipping): boolean {
  if (skipping === "greedy") return isBlankRecord(block, record);
  // A line that holds `""` is not empty.
  const first = block.firstField(record);
  return skipping && block.width(record) === 1 && block.isEmpty(first) && !block.isQuoted(first);
}
