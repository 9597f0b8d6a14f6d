// The errors for which a whole file is refused.

import {
  createError,
  factsOf,
  type Position,
  quoted,
  START,
} from "../../core/issues/create_issue.ts";
import { CsvError } from "../../core/issues/csv_error.ts";
import { pass } from "../../core/issues/finding.ts";
import { editDistance } from "../../core/issues/option_rules.ts";
import { looseName } from "../../core/rows/names.ts";
import { wantedNames } from "../../guess/records/wanted_names.ts";
import { RefusedBody } from "../../stream/stages/bodies.ts";
import type { ReadSettings } from "../chains/options.ts";

const MOST_SUGGESTED = 3;

export function limitExceeded(cause: string, option: string, at: Position = START): CsvError {
  const advice = [{ action: "raise", option, purpose: "to read it" }];
  return createError({ code: "limit_exceeded", cause, advice, isOfFile: true }, at);
}

/** Throws if an input with only this many tables is useless. Notes alone are just no records. */
export function checkTableless(settings: ReadSettings, count: number): void {
  const { table, optionalNames } = settings;
  const missing = Object.values(wantedNames(settings)).flat()
    .filter((name) => !optionalNames?.includes(name));
  if (typeof table === "number" && table > 0) {
    throw createError({
      code: "missing_column",
      cause: `there is no table ${table}: the input has ${count}, counted from 0`,
      plainCause: `the file has only ${count} ${count === 1 ? "table" : "tables"}`,
      advice: [{ action: "check", option: "table" }],
      isOfFile: true,
      missing,
    }, START);
  }
  if (missing.length > 0) throw missingColumns(START, missing, []);
}

/**
 * To a reader, a header that does not go with the options is the programmer's fault. To an import it
 * is the file's, as are a form and a failed download. Other errors stay as they are.
 */
export function asImportError(error: unknown, header: readonly string[] = []): unknown {
  if (error instanceof CsvError) {
    const { finding, position } = factsOf(error);
    if (finding.code !== "invalid_options") return error;
    if (finding.missing) return missingColumns(position, finding.missing, header);
    const isClash = finding.kind === "two matches";
    return isClash ? createError({ ...finding, code: "duplicate_header" }, position) : error;
  }
  if (!(error instanceof RefusedBody)) return error;
  const { status, message } = error;
  const refusal = createError({ code: "not_csv", cause: message }, START, { cause: error });
  return Object.assign(refusal, { status });
}

function missingColumns(
  position: Position,
  missing: readonly string[],
  header: readonly string[],
): CsvError {
  const shown = missing.map((name) => {
    const near = nearest(name, header).map(quoted).join(" or ");
    return near ? `${quoted(name)} (is it ${near}?)` : quoted(name);
  });
  const has = header.some(Boolean)
    ? `its columns are ${header.slice(0, 30).map(quoted).join(", ")}`
    : "it has no header";
  const columns = `${missing.length > 1 ? "columns" : "column"} ${shown.join(", ")}`;
  return createError({
    code: "missing_column",
    cause: `the file lacks the ${columns}, and ${has}`,
    advice: [pass("rename", undefined, "if a column has another name")],
    isOfFile: true,
    missing,
  }, position);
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
