// The columns that `writeRejected` adds. Files with these headings are stored, so they never change.

import { isBlank, type Row } from "../../core/cells/filled.ts";
import { createIssue, quoted } from "../../core/issues/create_issue.ts";
import { fieldsOf, positionOfField } from "../../core/rows/rescan.ts";
import { type RowGroup, traceAt } from "../../core/rows/row_group.ts";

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

/** A row that has come again with a cell too many has that fault again. */
export function withSurplusFault(row: RowGroup, header: Row): RowGroup {
  const cells = fieldsOf(row, 0);
  const at = cells.findIndex((cell, at) => isSurplusHeading(header[at]) && !isBlank(cell));
  if (at < 0) return row;
  const fault = createIssue({
    code: "too_many_fields",
    cause: `this record has the extra cell ${quoted(cells[at]!)}`,
    hint: "the row was sent back for that, and has not been mended",
  }, positionOfField(traceAt(row, 0), at));
  return row.with(row.layout, row.values, [...row.faults ?? [], fault]);
}
