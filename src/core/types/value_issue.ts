import { createIssue, quoted } from "../issues/create_issue.ts";
import type { Issue } from "../issues/csv_error.ts";
import type { Finding } from "../issues/finding.ts";
import type { Draft } from "../rows/draft.ts";
import type { Provenance } from "../rows/provenance.ts";
import { positionOfCell } from "../rows/rescan.ts";

/** A cell that is being typed. */
export interface Cell {
  readonly text: string;
  /** The name or the position of its column. */
  readonly key: string | number;
  readonly row: Draft;
  /** Its position in its record, or -1. */
  readonly at: number;
}

/** The issue for a finding whose cause is said of a cell. */
export function valueIssue(finding: Finding, { text, key, row, at }: Cell): Issue {
  const { cause, plainCause = cause } = finding;
  const isNamed = typeof key === "string";
  return createIssue({
    ...finding,
    cause: `${quoted(text)} in column ${isNamed ? quoted(key) : key + 1} ${cause}`,
    plainCause: `${quoted(text)} in ${headingOf(row.provenance, at, key)} ${plainCause}`,
    field: isNamed ? key : undefined,
    value: text,
  }, positionOfCell(row.provenance, at < 0 ? undefined : at));
}

/** What the file calls a cell's column. */
export function headingOf(row: Provenance, at: number, key: string | number): string {
  return row.layout.headings?.[at]?.trim() || (typeof key === "string" ? key : `column ${key + 1}`);
}
