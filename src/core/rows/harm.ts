// Which faults in quoting leave a record's cells in doubt, and what a reader does about a fault.
import { partitionPoint } from "../../stream/helpers/search.ts";
import type { Syntax } from "../dialect/syntax.ts";
import { isDamage } from "../issues/create_issue.ts";
import type { Finding, FindingAt } from "../issues/finding.ts";
import { FIELD_END, FIELD_SIZE } from "../tokens/layout.ts";
import { isUnclosed } from "../tokens/quote_faults.ts";
import type { Records } from "../tokens/records.ts";
import type { RowOptions } from "./options.ts";

type Tolerance = Pick<RowOptions, "strict" | "onIssue">;

/** Whether a reader throws. By default it does at a harmful fault that nobody would hear of. */
export function isFatal(finding: Finding, { strict, onIssue }: Tolerance): boolean {
  if (strict) return isDamage(finding.code);
  return finding.isHarmful === true && strict === undefined && !onIssue;
}

/** Whether a record's notice is about a quote that can be read in another way. */
export function isHarmfulQuote(
  block: Records,
  record: number,
  notice: FindingAt,
  tableWidth: number | undefined,
): boolean {
  if (notice.code !== "stray_quote" && !isUnclosed(notice)) return false;
  const at = positionAt(block, record, notice.offset);
  const field = block.firstField(record) + at;
  if (!block.isQuoted(field)) return at > 0 && endsBehindBackslash(block, field - 1);
  const content = contentOf(block, field);
  if (showsOtherEscape(content, block.syntax)) return true;
  if (isUnclosed(notice)) {
    return content.includes(block.syntax.delimiter) || hasTextBelow(block, record);
  }
  if (/[\r\n]/.test(content)) return true;
  // Within one line, any other reading would give the record another width.
  return block.width(record) !== tableWidth && mayBeSeveralCells(content, block.syntax);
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

function hasTextBelow(block: Records, record: number): boolean {
  return block.text.slice(block.start(record + 1)).trim() !== "";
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
