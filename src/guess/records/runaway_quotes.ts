// Finds quotes that have taken in the rows below them.
import { times } from "../../stream/helpers/basics.ts";
import type { Converter } from "../../stream/stages/converter.ts";
import { broadKindOf, isValue, kindOf } from "../../core/cells/kinds.ts";
import { countFilled, isBlank } from "../../core/cells/text.ts";
import type { Syntax } from "../../core/dialect/dialect.ts";
import {
  createError,
  type IssueAt,
  type IssueDetails,
  pass,
  type Position,
} from "../../core/issues/issues.ts";
import { runawayField, titleApart, withQuoteAsText } from "../../core/rows/record_reader.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import {
  type Finder,
  finder,
  isUnclosed,
  NO_QUOTES,
  type QuoteWatch,
} from "../../core/tokens/scanner.ts";

// A quote that was meant as text can pair with another one lines below, and make one cell of all
// the rows between them.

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

export function suspectQuote(block: Block, field: number): IssueAt {
  return {
    code: "suspect_quote",
    cause: "the quote opened here makes one cell of lines that look like rows",
    advice: [NO_QUOTES],
    offset: block.offset(field),
  };
}

/** The issue for a skipped record whose valid quotes hold a title and then rows, if they do. */
export function rowsInTitle(block: Block, record: number, field: number): IssueAt[] {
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
  const lines = titleApart(block, record)?.standFor(block, record);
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
  lines.issues = [stray, ...lines.issues].sort((a, b) => a.offset - b.offset);
  return lines;
}

// A quote that opens a field by mistake, as in `"12 inch pipe,3`, takes in the rows below it. This
// notices that while the field is still open, so that the slip costs only its own line.

/** How far a field is followed before it is judged, if nothing in it is amiss. */
const REACH = 1 << 23;
/** The characters behind a place that must have come before anything is decided there. */
const SLACK = 16;
const LINES_JUDGED = 8;
const LONGEST_LEAD = 1024;

/** What is known of a file while it is scanned. */
interface WatchedFile {
  readonly syntax: Syntax;
  /** That of most rows in the sample, if one was taken. */
  readonly width: number | undefined;
  readonly maxRecordSize: number;
}

/**
 * A field is judged only if it spans lines and is damaged, or is still open at its reach. The verdict
 * rests on the text up to there, so it does not depend on the chunks. A field is judged once for
 * each of its first lines at most, which keeps the work linear.
 */
export class RunawayWatch implements QuoteWatch {
  readonly #text: string;
  readonly #isFinal: boolean;
  readonly #file: WatchedFile;
  readonly #lineEnds: Finder;
  readonly #returns: Finder;
  #open = 0;
  #recordStart = 0;
  #limit = 0;
  #isDamaged = false;
  /** Up to here the field has been judged, and found not to hold rows. */
  #judgedTo = 0;

  constructor(text: string, isFinal: boolean, file: WatchedFile) {
    const { newline } = file.syntax;
    this.#text = text;
    this.#isFinal = isFinal;
    this.#file = file;
    this.#lineEnds = finder(text, newline || "\n");
    this.#returns = finder(text, newline ? "" : "\r");
  }

  open(offset: number, recordStart: number): void {
    this.#open = offset;
    this.#judgedTo = offset;
    this.#recordStart = recordStart;
    this.#limit = Math.min(offset + REACH, recordStart + this.#file.maxRecordSize - SLACK);
    this.#isDamaged = false;
  }

  reach(offset: number, isClosing: boolean): "runaway" | "undecided" | undefined {
    if (offset > this.#limit) return this.#judgeUpTo(this.#limit);
    if (offset === this.#text.length) return undefined;
    this.#isDamaged ||= !isClosing;
    return this.#isDamaged ? this.#judgeUpTo(offset) : undefined;
  }

  /** Judges the first lines of the field, and none beyond the one that `offset` is in. */
  #judgeUpTo(offset: number): "runaway" | "undecided" | undefined {
    if (offset <= this.#judgedTo) return undefined;
    const text = this.#text;
    const ownEnd = this.#lineEnd(this.#open);
    const lines: string[] = [];
    let end = ownEnd;
    while (end < offset && lines.length < LINES_JUDGED) {
      const start = end + (this.#file.syntax.newline.length || 1);
      end = Math.min(this.#lineEnd(start), this.#limit);
      if (end > start) lines.push(text.slice(start, end));
    }
    const needed = end >= this.#limit ? this.#limit + SLACK : end;
    if (lines.length > 0 && needed >= text.length && !this.#isFinal) return "undecided";
    this.#judgedTo = lines.length === LINES_JUDGED ? Infinity : end;
    if (lines.length === 0) return undefined;
    const before = text.slice(this.#ownStart(), this.#open);
    const after = text.slice(this.#open + this.#file.syntax.quote.length, ownEnd);
    return areRows(lines, { before, after }, this.#file) ? "runaway" : undefined;
  }

  #lineEnd(from: number): number {
    return Math.min(this.#lineEnds(from), this.#returns(from));
  }

  /** An earlier cell may have several lines too. A long record is cut to its last line, to keep the work linear. */
  #ownStart(): number {
    if (this.#open - this.#recordStart <= LONGEST_LEAD) return this.#recordStart;
    let at = this.#open;
    while (at > this.#recordStart && !"\r\n".includes(this.#text[at - 1]!)) at--;
    return at;
  }
}

/**
 * A field that is ended with its line may still close properly, beyond the reach of the watch. Its lines
 * have then been read as rows, so this throws. Only the next quote that is not escaped can close it.
 */
export const watchLongCells: Converter<Block, Block> = (emit) => {
  let opening: Position | undefined;

  function follow(block: Block, from: number, to: number): void {
    const closes = opening && closesField(block, from, to);
    if (closes) throw createError(LONG_CELL, opening!);
    if (closes === false) opening = undefined;
  }

  return {
    borrows: true,
    push(block) {
      let from = block.start(0);
      for (const { index, offset } of block.issues.filter(isUnclosed)) {
        follow(block, from, offset + 1);
        opening = block.locator(index)(offset);
        from = offset + block.syntax.quote.length;
      }
      follow(block, from, block.start(block.count));
      emit(block);
    },
  };
};

const LONG_CELL: IssueDetails = {
  code: "limit_exceeded",
  cause: "the quote opened here closes too far below to tell one cell from many rows",
  advice: [{ action: "if it is one cell, read the file with readCsv" }, NO_QUOTES],
};

/** Whether the first quote in some text that is not escaped stands at a field's end, if there is one. */
function closesField({ text: all, syntax }: Block, from: number, to: number): boolean | undefined {
  const { endQuote, escape, delimiter, newline } = syntax;
  const text = all.slice(from, to);
  let at = text.indexOf(endQuote);
  while (at >= 0) {
    const isDoubled = escape === endQuote && all.startsWith(endQuote, from + at + endQuote.length);
    if (!isDoubled && (escape === endQuote || !text.endsWith(escape, at))) break;
    at = text.indexOf(endQuote, at + (isDoubled ? 2 : 1) * endQuote.length);
  }
  if (at < 0) return undefined;
  const after = from + at + endQuote.length;
  const ends = newline ? [delimiter, newline] : [delimiter, "\r", "\n"];
  return after === all.length || ends.some((end) => all.startsWith(end, after));
}

/** The line on which a field opens, on both sides of its quote. */
interface OwnLine {
  readonly before: string;
  readonly after: string;
}

function areRows(lines: readonly string[], own: OwnLine, { syntax, width }: WatchedFile): boolean {
  const all = lines.map((line) => cellsOf(line, syntax));
  // A quote that opens a sound field of its own cannot have been meant to close this one.
  if (hasOnlySoundQuotes(all.at(-1)!, syntax)) return true;
  const leading = cellsOf(own.before, syntax);
  leading.pop();
  const ownWidth = leading.length + cellsOf(own.after, syntax).length;
  let rows = 0;
  for (const cells of all) {
    const { length } = cells;
    const isLikeOwn = length > 1 && length === ownWidth;
    const hasWidth = length === width || isLikeOwn || length > leading.length + 2;
    if (hasWidth && !isText(cells, syntax) && startsLike(cells, leading)) rows++;
  }
  return 2 * rows >= lines.length;
}

/** A line's cells with their quotes, near enough to count them. */
function cellsOf(line: string, { delimiter, quote, endQuote }: Syntax): string[] {
  const cells: string[] = [];
  const closing = endQuote + delimiter;
  let mayClose = true;
  for (let start = 0; start <= line.length;) {
    let end = -1;
    if (mayClose && line.startsWith(quote, line[start] === " " ? start + 1 : start)) {
      const close = line.indexOf(closing, start + 1);
      if (close >= 0) end = close + endQuote.length;
      else if (line.endsWith(endQuote)) end = line.length;
      else mayClose = false;
    }
    if (end < 0) end = line.indexOf(delimiter, start);
    if (end < 0) end = line.length;
    cells.push(line.slice(start, end));
    start = end + delimiter.length;
  }
  return cells;
}

function hasOnlySoundQuotes(cells: readonly string[], { quote, endQuote }: Syntax): boolean {
  let hasQuotes = false;
  for (const cell of cells) {
    if (!cell.includes(endQuote)) continue;
    const text = cell.trim();
    // In `"""Big"" bolt"`, one quote opens and the next two are text.
    const opens = text.startsWith(quote) &&
      (!text.startsWith(quote.repeat(2)) || text.startsWith(quote.repeat(3)));
    const goesOnBelow = !text.includes(endQuote, quote.length);
    const isWhole = text.endsWith(endQuote) || goesOnBelow;
    if (!opens || !isWhole || text === quote) return false;
    hasQuotes = true;
  }
  return hasQuotes;
}

/** For a line of prose, which has a space behind each comma, or one that is escaped for a field. */
function isText(cells: readonly string[], { trim, quote, escape, endQuote }: Syntax): boolean {
  const isSpaced = cells.length > 1 && cells.every((cell, at) => at === 0 || cell.startsWith(" "));
  // The rows of a padded file have those spaces too, and only their values tell them from prose.
  const isProse = isSpaced && (!trim || !cells.some((cell) => isValue(kindOf(cell))));
  return isProse ||
    cells.some((cell) => !cell.startsWith(quote) && cell.includes(escape + endQuote));
}

/** Whether a line has no word where the field's own line has a value. */
function startsLike(cells: readonly string[], leading: readonly string[]): boolean {
  return leading.every((cell, at) => kindOf(cells[at] ?? "") !== "word" || !isValue(kindOf(cell)));
}
