// The errors for which a whole file is refused.

import { createError, factsOf, type Position, START } from "../../core/issues/create_issue.ts";
import { CsvError } from "../../core/issues/csv_error.ts";
import { RefusedBody } from "../../stream/stages/bodies.ts";
import { isRequired } from "./_fields.ts";
import { missingColumns } from "./_header_check.ts";
import type { Terms } from "./_terms.ts";

export function limitExceeded(cause: string, option: string, at: Position = START): CsvError {
  const advice = [{ action: "raise", option, purpose: "to read it" }];
  return createError({ code: "limit_exceeded", cause, advice, isOfFile: true }, at);
}

/** Throws if an input with only this many tables is useless. Notes alone are just no records. */
export function checkTableless({ settings: { table }, matcher }: Terms, count: number): void {
  const missing = matcher.fields.filter(isRequired).map(({ name }) => name);
  if (typeof table === "number" && table > 0) {
    throw createError({
      code: "missing_column",
      cause: `there is no table ${table}: the input has ${count}, counted from 0`,
      plainCause: countOfTables(count),
      advice: [{ action: "check", option: "table" }],
      isOfFile: true,
      missing,
    }, START);
  }
  if (missing.length > 0) throw missingColumns(START, missing, []);
}

function countOfTables(count: number): string {
  if (count === 0) return "there is no table in the file";
  return `there ${count === 1 ? "is only one table" : `are only ${count} tables`} in the file`;
}

/**
 * To a reader, a header that does not go with the options is the programmer's fault. To an import it
 * is the file's, as are a form and a failed download. Other errors stay as they are.
 */
export function asImportError(error: unknown, header: readonly string[] = []): unknown {
  if (error instanceof CsvError) {
    const { finding, position } = factsOf(error);
    const missing = finding.code === "invalid_options" ? finding.missing : undefined;
    return missing ? missingColumns(position, missing, header) : error;
  }
  if (!(error instanceof RefusedBody)) return error;
  const { status, message } = error;
  const refusal = createError({ code: "not_csv", cause: message }, START, { cause: error });
  return Object.assign(refusal, { status });
}
