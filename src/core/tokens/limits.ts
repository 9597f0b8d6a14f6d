import { createError } from "../issues/create_issue.ts";
import type { CsvError } from "../issues/csv_error.ts";
import type { Finding } from "../issues/finding.ts";
import { locator } from "./locator.ts";
import type { TokenizeOptions } from "./options.ts";
import type { Records } from "./records.ts";
import type { Limits } from "./scanner.ts";

export function limitsOf(
  { maxRecordSize = 2 ** 26, maxColumns = 100_000 }: TokenizeOptions,
): Limits {
  return { maxRecordSize, maxColumns };
}

/** For the record after a block, at which its scanner has stopped. */
export function limitError(block: Records, limits: Limits, limit: keyof Limits): CsvError {
  const { text, count } = block;
  const most = limits[limit];
  const isTooWide = limit === "maxColumns";
  const finding: Finding = {
    code: "limit_exceeded",
    cause: isTooWide
      ? `this record has more than ${most} fields`
      : `this record is longer than ${most} characters`,
    advice: [
      { action: isTooWide ? "check the line ends" : "look for a quote that never closes" },
      { action: "raise", option: limit },
    ],
  };
  const known = text.slice(block.start(count), block.start(count) + most);
  return createError(finding, locator(known, 0, block.line(count), block.firstRecord + count)(0));
}
