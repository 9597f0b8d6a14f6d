import { createIssue, ERRORS, type Position } from "../issues/create_issue.ts";
import { CsvError, type Issue, type Notice } from "../issues/csv_error.ts";
import type { Records } from "../tokens/records.ts";
import type { ReportOptions } from "./options.ts";
import { fits, type Widths } from "./widths.ts";

/** Tells `onIssue` what is wrong with a record, or throws if the reader is strict. */
export class Reporter<Found extends Records = Records> {
  protected readonly options: ReportOptions;

  constructor(options: ReportOptions) {
    this.options = options;
  }

  /** For a record that becomes a row. */
  kept(block: Found, record: number, widths: Widths): void {
    this.report(block, record, this.noticesOf?.(block, record, widths) ?? block.noticesOf(record));
    if (!fits(block, record, widths, this.options.strict)) this.#misfit(block, record, widths);
  }

  /** For a record that is skipped, as it holds nothing. */
  blank(block: Found, record: number, widths: Widths): void {
    this.report(block, record, block.noticesOf(record));
    const width = block.width(record);
    const isOdd = width > 1 && width !== (widths.width ?? width) && width !== widths.rowWidth;
    if (isOdd && this.options.strict) this.#misfit(block, record, widths);
  }

  /** `notices` are in the order of their offsets. */
  report(
    block: Found,
    record: number,
    notices: readonly Notice[],
    strict = this.options.strict,
  ): void {
    const { onIssue } = this.options;
    if (notices.length === 0 || !strict && !onIssue) return;
    const locate = block.locator(record);
    for (const notice of notices) {
      const issue = this.issueOf(block, record, notice, locate(notice.offset));
      if (strict && ERRORS.test(issue.code)) throw new CsvError(issue);
      onIssue?.(issue);
    }
  }

  protected issueOf(_block: Found, _record: number, notice: Notice, position: Position): Issue {
    return createIssue(notice.code, notice.problem, position);
  }

  /** All that there is to tell of a record, if that is more than the scanner has noticed. */
  protected noticesOf?(block: Found, record: number, widths: Widths): readonly Notice[];

  /** Why a record may have another width, behind a semicolon. */
  protected likelyCause?(block: Found, record: number, expected: number): string;

  #misfit(block: Found, record: number, widths: Widths): void {
    if (!this.options.strict && !this.options.onIssue) return;
    const [width, expected] = [block.width(record), widths.width!];
    const isShort = width < expected;
    this.report(block, record, [{
      code: isShort ? "too_few_fields" : "too_many_fields",
      problem: `this record has ${width} field${width === 1 ? "" : "s"} where the table has ` +
        expected + (this.likelyCause?.(block, record, expected) ?? ""),
      offset: isShort ? block.start(record) : block.offset(block.firstField(record) + expected),
    }]);
  }
}
