// A title such as `"Stock list` opens a quote that is meant as text, and draws rows into it.

import { copy } from "../../stream/helpers/strings.ts";
import { breaksQuoting, isAboutQuotes } from "../tokens/quote_faults.ts";
import type { Records } from "../tokens/records.ts";
import { Scanner } from "../tokens/scanner.ts";

/** A copy, since the rows that are read from it keep it for good. */
export function rawText(block: Records, record: number): string {
  return copy(block.text.slice(block.start(record), block.start(record + 1)));
}

/** A record read again with the opening quote of one field as text. It may come apart into several. */
export function withQuoteAsText<Found extends Records>(
  block: Found,
  record: number,
  field: number,
): Found {
  const text = rawText(block, record);
  const literalAt = block.offset(field) - block.start(record);
  const tables = new Scanner(text, block.syntax, { final: true, literalAt }).scan(0);
  const lines = new (block.constructor as typeof Records)(text, block.syntax, tables) as Found;
  lines.firstLine = block.line(record);
  lines.firstRecord = block.firstRecord + record;
  return lines;
}

/** In a record whose quoting is broken, the first quoted field that holds a line end. */
export function runawayField(block: Records, record: number): number | undefined {
  if (!block.noticesOf(record).some(breaksQuoting)) return undefined;
  for (let field = block.firstField(record); field < block.firstField(record + 1); field++) {
    if (block.isQuoted(field) && /[\r\n]/.test(block.cell(field))) return field;
  }
  return undefined;
}

/** The title and the records that it has drawn in, if that is what a record is. */
export function titleApart<Found extends Records>(block: Found, record: number): Found | undefined {
  const field = runawayField(block, record);
  if (field === undefined) return undefined;
  const lines = withQuoteAsText(block, record, field);
  if (!hasRowsBelow(lines)) return undefined;

  // Faults in quoting have been found anew. The others move to the record that they are now in.
  const notices = [...lines.notices];
  let index = 0;
  for (const notice of block.noticesOf(record)) {
    const offset = notice.offset - block.start(record);
    while (index + 1 < lines.count && lines.start(index + 1) <= offset) index++;
    if (!isAboutQuotes(notice)) notices.push({ ...notice, offset, index });
  }
  lines.notices = notices.sort((a, b) => a.offset - b.offset);
  return lines;
}

/** Against a title of two lines in proper quotes, with more quotes inside that are not escaped. */
function hasRowsBelow(lines: Records): boolean {
  const last = lines.count - 1;
  if (last === 0) return false;
  const areSound = lines.notices.every(({ index }) => index === 0);
  const areEven = last > 1 && lines.width(last) > 1 && lines.width(last) === lines.width(last - 1);
  const isTitleToo = runawayField(lines, 1) !== undefined;
  return areSound || areEven || isTitleToo;
}
