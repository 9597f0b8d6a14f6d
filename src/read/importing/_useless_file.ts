// The errors for which a whole file is refused.

import { createError, type Position, quoted, START } from "../../core/issues/create_issue.ts";
import { CsvError } from "../../core/issues/csv_error.ts";
import { pass } from "../../core/issues/finding.ts";
import { editDistance } from "../../core/issues/option_rules.ts";
import { looseName } from "../../core/rows/names.ts";
import { RefusedBody } from "../../stream/stages/bodies.ts";

const MOST_SUGGESTED = 3;

export function limitExceeded(cause: string, option: string, at: Position = START): CsvError {
  const advice = [{ action: "raise", option, purpose: "to read it" }];
  return createError({ code: "limit_exceeded", cause, advice, isOfFile: true }, at);
}

/** Gives a missing column, a form and a failed download their codes. Other errors stay as they are. */
export function asImportError(error: unknown, header: readonly string[] = []): unknown {
  if (error instanceof CsvError) {
    return error.missing ? missingColumns(error, error.missing, header) : error;
  }
  if (!(error instanceof RefusedBody)) return error;
  const { status, message } = error;
  const refusal = createError({ code: "not_csv", cause: message }, START, { cause: error });
  return Object.assign(refusal, { status });
}

function missingColumns(
  error: CsvError,
  missing: readonly string[],
  header: readonly string[],
): CsvError {
  const shown = missing.map((name) => {
    const near = nearest(name, header).map(quoted).join(" or ");
    return near ? `${quoted(name)} (is it ${near}?)` : quoted(name);
  });
  const has = header.length > 0
    ? `its columns are ${header.slice(0, 30).map(quoted).join(", ")}`
    : "it has no header";
  const columns = `${missing.length > 1 ? "columns" : "column"} ${shown.join(", ")}`;
  return createError({
    code: "missing_column",
    cause: `the file lacks the ${columns}, and ${has}`,
    advice: [pass("rename", undefined, "if a column has another name")],
    isOfFile: true,
    missing,
  }, error);
}

/** The names that are a few slips of the hand away from this one, or hold it. */
function nearest(name: string, header: readonly string[]): string[] {
  const wanted = looseName(name);
  const distanceOf = (other: string) =>
    other.length > 2 && (other.includes(wanted) || wanted.includes(other))
      ? 1
      : editDistance(wanted, other.slice(0, 100));
  return header.map((other) => [other, distanceOf(looseName(other))] as const)
    .filter(([, distance]) => distance <= Math.max(1, wanted.length / 3))
    .sort((a, b) => a[1] - b[1]).slice(0, MOST_SUGGESTED).map(([other]) => other);
}
