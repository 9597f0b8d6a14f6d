// The columns that `writeRejected` adds. Files with these headings are stored, so they never change.

import { isBlank, type Row } from "../../core/cells/filled.ts";
import { createIssue, quoted } from "../../core/issues/create_issue.ts";
import type { Issue } from "../../core/issues/csv_error.ts";
import type { Provenance } from "../../core/rows/provenance.ts";
import { fieldsOf, positionOfCell } from "../../core/rows/rescan.ts";

export const PROBLEMS = "Problems (ignored on import)";

/** Above a cell that a row has beyond its header. Without a heading, it would hide the fault. */
export function surplusHeading(index: number): string {
  return `Extra cell ${index + 1} (must be empty)`;
}

export function isSurplusHeading(heading = ""): boolean {
  return /^Extra cell \d+ \(must be empty\)$/.test(heading);
}

export function isAddedHeading(heading: string): boolean {
  return heading === PROBLEMS || isSurplusHeading(heading);
}

/** The positions of the columns that the sender's own file had. */
export function ownPositions(header: Row): number[] {
  return [...header.keys()].filter((at) => !isAddedHeading(header[at]!));
}

/** The fault of a row that has come again with a cell too many. */
export function surplusFault(row: Provenance, header: Row): Issue | undefined {
  const cells = fieldsOf(row)!;
  const at = cells.findIndex((cell, at) => isSurplusHeading(header[at]) && !isBlank(cell));
  if (at < 0) return undefined;
  return createIssue({
    code: "too_many_fields",
    cause: `this record has the extra cell ${quoted(cells[at]!)}`,
    hint: "the row was sent back for that, and has not been mended",
  }, positionOfCell({ ...row, layout: {} }, at));
}
