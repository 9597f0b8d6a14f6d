// The errors for which a whole file is refused.

import { RefusedBody } from "../../stream/stages/bodies.ts";
import { createError, type Position, START } from "../../core/issues/create_issue.ts";
import type { CsvError } from "../../core/issues/csv_error.ts";
import { isRequired, type Matcher } from "../../guess/records/matcher.ts";
import { missingColumns } from "./_header_check.ts";

export function limitExceeded(cause: string, option: string, at: Position = START): CsvError {
  const advice = [{ action: "raise", option, purpose: "to read it" }];
  return createError({ code: "limit_exceeded", cause, advice, isOfFile: true }, at);
}

/** For an input without a table. Unless a field is required, that is just no records. */
export function checkTableless(matcher: Matcher): void {
  const missing = matcher.fields.filter(isRequired).map(({ name }) => name);
  if (missing.length > 0) throw missingColumns(START, missing, []);
}

/** To an import, a form and a failed download are the file's fault. Other errors stay as they are. */
export function asImportError(error: unknown): unknown {
  if (!(error instanceof RefusedBody)) return error;
  const { status, message } = error;
  const refusal = createError({ code: "not_csv", cause: message }, START, { cause: error });
  return Object.assign(refusal, { status });
}
