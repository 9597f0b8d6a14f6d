import { createError, createIssue, isDamage, type Position } from "../issues/create_issue.ts";
import type { Issue } from "../issues/csv_error.ts";
import type { Advice, Finding, FindingAt } from "../issues/finding.ts";
import type { Locator } from "../tokens/locator.ts";
import type { Records } from "../tokens/records.ts";
import type { ReportOptions } from "./options.ts";
import { fits, type Widths } from "./widths.ts";

/** Tells `onIssue` what is wrong with a record, or throws if the reader is strict. */
export class Reporter<Found extends Records = Records> {
  protected readonly options: ReportOptions;

  constructor(options: ReportOptions) {
    this.options = options;
  }

  /** For a record that becomes a row. It gives the faults that reject it, if there are any. */
  kept(block: Found, record: number, widths: Widths): Issue[] | undefined {
    this.report(block, record, this.noticesOf?.(block, record, widths) ?? block.noticesOf(record));
    if (!fits(block, record, widths, this.options.strict)) this.#misfit(block, record, widths);
    return undefined;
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
    notices: readonly FindingAt[],
    strict = this.options.strict,
  ): void {
    const { onIssue } = this.options;
    if (notices.length === 0 || !(strict || onIssue)) return;
    let locate: Locator | undefined;
    for (const notice of notices) {
      const finding = this.detailed(block, record, notice);
      const isFatal = strict && isDamage(finding.code);
      if (!isFatal && this.ignores?.(finding)) continue;
      locate ??= block.locator(record);
      const position = locate(notice.offset);
      if (isFatal) throw createError(finding, position);
      this.tell(finding, position);
    }
  }

  protected tell(finding: Finding, position: Position): void {
    this.options.onIssue?.(createIssue(finding, position));
  }

  /** A notice, with what the record that it is in adds to it. */
  protected detailed(_block: Found, _record: number, notice: FindingAt): Finding {
    return notice;
  }

  /** Whether nobody would hear of a finding. */
  protected ignores?(finding: Finding): boolean;

  /** All that there is to tell of a record, if that is more than the scanner has noticed. */
  protected noticesOf?(block: Found, record: number, widths: Widths): readonly FindingAt[];

  /** What may help where a record has another width. */
  protected adviceOnWidth?(block: Found, record: number, expected: number): Advice[];

  #misfit(block: Found, record: number, widths: Widths): void {
    if (!this.options.strict && !this.options.onIssue) return;
    const [width, expected] = [block.width(record), widths.width!];
    const isShort = width < expected;
    const fields = width === 1 ? "field" : "fields";
    this.report(block, record, [{
      code: isShort ? "too_few_fields" : "too_many_fields",
      cause: `this record has ${width} ${fields} where the table has ${expected}`,
      advice: this.adviceOnWidth?.(block, record, expected),
      offset: isShort ? block.start(record) : block.offset(block.firstField(record) + expected),
    }]);
  }
}
