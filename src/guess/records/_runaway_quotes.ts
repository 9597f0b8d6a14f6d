// A quote that was meant as text can pair with another one lines below, and make one cell of all
// the rows between them.
import { countFilled, isBlank } from "../../core/cells/filled.ts";
import { broadKindOf } from "../../core/cells/kinds.ts";
import { type FindingAt, pass } from "../../core/issues/finding.ts";
import { runawayField, titleApart, withQuoteAsText } from "../../core/rows/title_quotes.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import { NO_QUOTES } from "../../core/tokens/quote_faults.ts";
import { times } from "../../stream/helpers/numbers.ts";

/** The share of lines, and of their cells, that must look like the table's. */
const LIKENESS = 0.8;
const LINES_COMPARED = 50;

/** A record's first quoted field that holds a line end and at least `delimiters` for each. */
export function fieldOfSeveralLines(
  block: Block,
  record: number,
  delimiters = 0,
): number | undefined {
  if (block.line(record + 1) - block.line(record) < 2 && !block.isUnterminated(record)) return;
  for (let field = block.firstField(record); field < block.firstField(record + 1); field++) {
    if (!block.isQuoted(field)) continue;
    const cell = block.cell(field);
    const breaks = count(cell, "\n") || count(cell, "\r");
    const least = LIKENESS * delimiters * breaks;
    if (breaks > 0 && count(cell, block.syntax.delimiter) >= least) return field;
  }
  return undefined;
}

function count(text: string, mark: string): number {
  let found = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) found++;
  return found;
}

/** Whether the lines of a field would be rows of this width, and alike, were its quotes text. */
export function holdsRows(block: Block, record: number, field: number, width: number): boolean {
  if (pairsDittoMarks(block, record, field, width)) return true;
  const lines = withQuoteAsText(block, record, field);
  if (lines.width(0) !== width || lines.width(lines.count - 1) !== width) return false;
  const rows = rowsOf(lines).filter((row) => row.length === width);
  // Of three or more lines, the first may be the header.
  return rows.length >= LIKENESS * Math.min(lines.count, LINES_COMPARED) &&
    areAlike(rows.length > 2 ? rows.slice(1) : rows, rows.length > 2);
}

/** For `Birch,",2` above `Cedar,",3`: each quote stands alone in a cell, and means "the same". */
function pairsDittoMarks(block: Block, record: number, field: number, width: number): boolean {
  const { syntax } = block;
  const text = block.cell(field).replace(/^ +| +$/g, "");
  const marks = [syntax.delimiter, "\n", "\r"];
  const standAlone = marks.some((mark) => text.startsWith(mark)) &&
    marks.some((mark) => text.endsWith(mark));
  if (!standAlone) return false;
  const plain = { ...syntax, quote: "", endQuote: "", escape: "" };
  return rowsOf(scanText(block.source(record), plain))
    .every((row) => row.length === width);
}

export function suspectQuote(block: Block, field: number): FindingAt {
  return {
    code: "suspect_quote",
    cause: "the quote opened here makes one cell of lines that look like rows",
    advice: [NO_QUOTES],
    offset: block.offset(field),
  };
}

/** The notice for a skipped record whose valid quotes hold a title and then rows, if they do. */
export function rowsInTitle(block: Block, record: number, field: number): FindingAt[] {
  const [, ...below] = rowsOf(withQuoteAsText(block, record, field));
  const rows = below.filter((row) => row.length > 1);
  const isTable = rows.length > 1 &&
    rows.every((row) => row.length === rows[0]!.length && !row[1]!.startsWith(" "));
  return isTable ? [suspectQuote(block, field)] : [];
}

function rowsOf(block: Block): string[][] {
  return times(Math.min(block.count, LINES_COMPARED), (at) => block.cells(at));
}

/** Two lines of words prove nothing, as an address has those. Prose has a space after its commas. */
function areAlike(rows: readonly string[][], wordsSuffice: boolean): boolean {
  let pairs = 0;
  let alike = 0;
  let values = 0;
  rows.slice(1).forEach((row, above) =>
    row.forEach((cell, column) => {
      const other = rows[above]![column]!;
      if (isBlank(cell) || isBlank(other)) return;
      pairs++;
      const kind = broadKindOf(cell.replaceAll('"', ""));
      if (kind !== broadKindOf(other.replaceAll('"', "")) || cell.startsWith(" ")) return;
      alike++;
      if (kind !== "word") values++;
    })
  );
  return alike >= Math.max(1, LIKENESS * pairs) && (wordsSuffice || values > 0);
}

/**
 * Reads a damaged title such as `"Acme" stock list` again, if its quote has run on into the table.
 * Unless the caller has said that it is a title, it must also be narrower than what follows it.
 */
export function withTitleApart(
  block: Block,
  record: number,
  isSkipped: boolean,
): Block | undefined {
  const lines = titleApart(block, record);
  if (!lines) return undefined;
  const isNarrower = countFilled(lines.cells(0)) === 1 && lines.width(lines.count - 1) > 1;
  if (!isSkipped && !isNarrower) return undefined;

  const stray = {
    code: "stray_quote",
    cause: "a stray opening quote is read as text",
    advice: [pass("skipRows", undefined, "if this line is a title")],
    offset: block.offset(runawayField(block, record)!) - block.start(record),
    index: 0,
  } as const;
  lines.notices = [stray, ...lines.notices].sort((a, b) => a.offset - b.offset);
  return lines;
}
