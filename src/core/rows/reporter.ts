import { extentOf } from "../cells/filled.ts";
import { createIssue, damageError, type Position } from "../issues/create_issue.ts";
import type { Issue } from "../issues/csv_error.ts";
import type { Advice, Finding, FindingAt } from "../issues/finding.ts";
import type { Locator } from "../tokens/locator.ts";
import { breaksQuoting, isAboutQuotes, isUnclosed } from "../tokens/quote_faults.ts";
import { noticesBefore, type Records } from "../tokens/records.ts";
import { isFatal, isHarmfulQuote } from "./harm.ts";
import type { ReportOptions } from "./options.ts";
import { fits, hasNames, widthFault, type Widths } from "./widths.ts";

/** Tells `onIssue` what is wrong with a record, or throws. */
export class Reporter<Found extends Records = Records> {
  protected readonly options: ReportOptions;
  /** Whether a quoted field has had a quote that is not escaped, and that seemed harmless. */
  #hasBrokenQuote = false;
  /** The width of the table, once a record above has shown it. */
  protected width: number | undefined;

  constructor(options: ReportOptions) {
    this.options = options;
  }

  /** For a record that becomes a row. It gives the faults that reject it, if there are any. */
  kept(block: Found, record: number, widths: Widths): Issue[] | undefined {
    this.report(block, record, this.noticesOf?.(block, record, widths) ?? block.noticesOf(record));
    if (!fits(block, record, widths, this.options.strict)) this.#misfit(block, record, widths);
    this.width = widths.width;
    return undefined;
  }

  /** Whether there is nothing to tell of the width of any record that is like this one. */
  acceptsWidth(block: Found, record: number, widths: Widths): boolean {
    const { strict, onIssue } = this.options;
    if (fits(block, record, widths, strict)) return true;
    const isHarmless = block.width(record) < widths.width! || !hasNames(this.options);
    return isHarmless && !strict && !onIssue;
  }

  /** The first record from this one on of which there may be more to tell than its width. */
  nextDoubtful({ notices, count }: Found, from: number, _widths: Widths): number {
    return notices[noticesBefore(notices, from)]?.index ?? count;
  }

  /** For a record that is skipped, as it holds nothing. */
  blank(block: Found, record: number, widths: Widths): void {
    this.report(block, record, block.noticesOf(record));
    const width = block.width(record);
    const isOdd = width > 1 && width !== (widths.width ?? width) && width !== widths.rowWidth;
    if (isOdd && this.options.strict) this.#misfit(block, record, widths);
  }

  /** `notices` are in the order of their offsets. */
  report(block: Found, record: number, notices: readonly FindingAt[]): void {
    let locate: Locator | undefined;
    for (const given of notices) {
      const isHarmful = isHarmfulQuote(block, record, given, this.width);
      const notice = isHarmful ? { ...given, isHarmful } : given;
      this.#hasBrokenQuote ||= breaksQuoting(notice) && !isUnclosed(notice) && !notice.isHarmful;
      const throws = isFatal(notice, this.options);
      if (!throws && !this.options.onIssue) continue;
      const finding = this.detailed(block, record, notice);
      if (!throws && this.ignores?.(finding)) continue;
      locate ??= block.locator(record);
      const position = locate(notice.offset);
      if (throws) throw damageError(finding, position);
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
    const [width, expected] = [block.width(record), widths.width!];
    const isShort = width < expected;
    const isHarmful = isShort
      ? this.#mayBePartOfCell(block, record)
      : hasNames(this.options) && extentOf(block.cells(record)) > (widths.used ?? expected);
    if (!isHarmful && !this.options.strict && !this.options.onIssue) return;
    this.report(block, record, [{
      ...widthFault(width, expected),
      kind: !isShort && width <= (widths.usualWidth ?? 0) ? "as most rows" : undefined,
      isHarmful,
      advice: this.adviceOnWidth?.(block, record, expected),
      offset: isShort ? block.start(record) : block.offset(block.firstField(record) + expected),
    }]);
  }

  /** In a file whose quotes are not escaped, `"12" pipe` above `of steel"` may be one cell. */
  #mayBePartOfCell(block: Found, record: number): boolean {
    return this.#hasBrokenQuote && block.noticesOf(record).some(isAboutQuotes);
  }
}
