import type { Extended } from "../dialect/dialect.ts";
import { createIssue } from "../issues/create_issue.ts";
import { CsvError } from "../issues/csv_error.ts";
import { locator } from "./locator.ts";
import type { TokenizeOptions } from "./options.ts";
import type { Records } from "./records.ts";
import type { Limits } from "./scanner.ts";

export function limitsOf(
  { maxRecordSize = 2 ** 26, maxColumns = 100_000 }: Extended<TokenizeOptions>,
): Limits {
  return { maxRecordSize, maxColumns };
}

/** For the record after a block, at which its scanner has stopped. */
export function limitError(block: Records, limits: Limits, limit: keyof Limits): CsvError {
  const { text, count } = block;
  const most = limits[limit];
  const problem = limit === "maxColumns"
    ? `has more than ${most} fields; check the line ends`
    : `is longer than ${most} characters; look for a quote that never closes`;
  const known = text.slice(block.start(count), block.start(count) + most);
  return new CsvError(createIssue(
    "limit_exceeded",
    `this record ${problem}, or raise ${limit}`,
    locator(known, 0, block.line(count), block.firstRecord + count)(0),
  ));
}
