// Which faults in quoting leave a record's cells in doubt, and what a reader does about a fault.
import { partitionPoint } from "../../stream/helpers/search.ts";
import type { Syntax } from "../dialect/syntax.ts";
import { isDamage } from "../issues/create_issue.ts";
import type { Issue } from "../issues/csv_error.ts";
import type { Finding, FindingAt } from "../issues/finding.ts";
import { FIELD_END, FIELD_SIZE } from "../tokens/layout.ts";
import { isUnclosed } from "../tokens/quote_faults.ts";
import type { Records } from "../tokens/records.ts";

/** The options that decide whether a reader goes on after a fault. */
export interface Tolerance {
  readonly strict?: boolean | undefined;
  readonly onIssue?: ((issue: Issue) => void) | undefined;
}

/** Whether a reader throws. By default it does at a harmful fault that nobody would hear of. */
export function isFatal(finding: Finding, { strict, onIssue }: Tolerance): boolean {
  if (strict) return isDamage(finding.code);
  return finding.isHarmful === true && strict === undefined && !onIssue;
}

/** A record's notice, marked as harmful if it is about a quote that can be read in another way. */
export function withHarm(
  block: Records,
  record: number,
  notice: FindingAt,
  tableWidth: number | undefined,
): FindingAt {
  if (notice.code !== "stray_quote" && notice.code !== "unclosed_quote") return notice;
  const at = positionAt(block, record, notice.offset);
  const field = block.firstField(record) + at;
  let isHarmful;
  if (!block.isQuoted(field)) isHarmful = at > 0 && endsBehindBackslash(block, field - 1);
  else if (showsOtherEscape(contentOf(block, field), block.syntax)) isHarmful = true;
  else if (isUnclosed(notice)) isHarmful = leavesMoreOpen(block, record, field);
  else if (/[\r\n]/.test(contentOf(block, field))) isHarmful = true;
  // Within one line, any other reading would give the record another width.
  else if (block.width(record) === tableWidth) isHarmful = false;
  else isHarmful = mayBeSeveralCells(contentOf(block, field), block.syntax);
  return isHarmful ? { ...notice, isHarmful } : notice;
}

/** The position in its record of the field that an offset lies in. */
export function positionAt(block: Records, record: number, offset: number): number {
  const second = block.firstField(record) + 1;
  return partitionPoint(block.width(record) - 1, (at) => block.offset(second + at) <= offset);
}

/** What stands between a field's quotes, with its escapes. */
function contentOf({ text, fields }: Records, field: number): string {
  return text.slice(fields[FIELD_SIZE * field], fields[FIELD_SIZE * field + FIELD_END]);
}

/** For `"a\", b"`, which is cut in two unless the backslash is an escape. */
function endsBehindBackslash(block: Records, field: number): boolean {
  return block.isQuoted(field) && block.cell(field).endsWith("\\");
}

/** For `"a \"b"` where quotes are doubled, and `"a ""b"` where they follow a backslash. */
function showsOtherEscape(content: string, { escape, endQuote }: Syntax): boolean {
  return content.includes((escape === endQuote ? "\\" : endQuote) + endQuote);
}

/** Whether a delimiter or another line follows a quote that never closes. */
function leavesMoreOpen(block: Records, record: number, field: number): boolean {
  const below = block.text.slice(block.start(record + 1));
  return below.trim() !== "" || contentOf(block, field).includes(block.syntax.delimiter);
}

/**
 * Whether a field with lone quotes may be several, as `"x,1,"y"` is, or the start of one, as
 * `"he said "no"` is before `, twice"`. The pair in `"the "big" one, boxed"` is plainly text.
 */
function mayBeSeveralCells(content: string, { delimiter, quote, endQuote }: Syntax): boolean {
  if (content.includes(delimiter + quote)) return true;
  const arePaired = quote === endQuote && content.split(quote).length % 2 === 1;
  return !arePaired && (content.includes(delimiter) || content.includes(` ${quote}`));
}
