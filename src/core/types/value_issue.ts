import { quoted } from "../issues/create_issue.ts";
import type { Issue } from "../issues/csv_error.ts";
import { cellIssue } from "../rows/cell_issue.ts";
import type { Provenance } from "../rows/provenance.ts";
import type { TypeFormat, TypeName } from "./column_type.ts";
import type { Complaint } from "./misfits.ts";

/** How a sender would say what a cell should have been. */
const WANTED: Record<TypeName, string> = {
  string: "text",
  number: "a number",
  percent: "a percentage",
  bigint: "a whole number",
  boolean: "yes or no",
  date: "a date",
};

/** `key` is the column's name or position, and `at` the cell's position in its record, or -1. */
export function valueIssue(
  [code, text, severity]: Complaint,
  value: string,
  key: string | number,
  row: Provenance,
  at: number,
  format?: TypeFormat,
): Issue {
  const cell = `${quoted(value)} in column ${typeof key === "string" ? quoted(key) : key + 1}`;
  const issue = cellIssue(code, `${cell} ${text}`, row, at < 0 ? undefined : at);
  const problem = format && /^is (?:no|not a valid) /.test(text)
    ? `Line ${issue.line}: ${cell} is not ${WANTED[format.type]}`
    : issue.problem!;
  return {
    ...issue,
    ...severity && { severity },
    ...typeof key === "string" && { field: key },
    problem: problem.replace(cell, () => `${quoted(value)} in ${headingOf(row, at, key)}`),
    value,
  };
}

/** What the file calls a cell's column. */
export function headingOf(row: Provenance, at: number, key: string | number): string {
  return row.layout.headings?.[at]?.trim() || (typeof key === "string" ? key : `column ${key + 1}`);
}
