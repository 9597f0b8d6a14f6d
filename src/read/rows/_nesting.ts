import { createError, quoted } from "../../core/issues/create_issue.ts";
import type { CsvError } from "../../core/issues/csv_error.ts";
import { OwnRows } from "../../core/rows/own_rows.ts";

/** How many objects and lists may lie inside each other. */
export const MOST_LEVELS = 100;

/** `index` is the record's place from 0, as `map` gives it. */
export function nestingError(
  problem: string,
  field: string,
  row: object,
  index: number | undefined,
): CsvError {
  const place = new OwnRows().traceOf(row);
  const count = (index ?? 0) + 1;
  const { line, record } = place.isCounted ? { line: count, record: count } : place;
  const cause = `record ${record} ${problem} at ${quoted(field)}`;
  return createError(
    { code: "invalid_value", cause, namesPlace: true, field },
    { line, column: 1, record, excerpt: "" },
  );
}
