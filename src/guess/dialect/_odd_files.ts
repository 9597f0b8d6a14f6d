// Files that no usual delimiter makes a table of.
import { lazily, times } from "../../stream/helpers/basics.ts";
import { findDecimal, kindOf } from "../../core/cells/kinds.ts";
import { countFilled } from "../../core/cells/text.ts";
import {
  type Dialect,
  type DialectLabel,
  RARE_DELIMITERS,
  type Syntax,
} from "../../core/dialect/dialect.ts";
import {
  createError,
  type CsvError,
  type IssueDetails,
  pass,
  quoted,
  START,
} from "../../core/issues/issues.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import { bestReading, isProven, USUAL_DELIMITERS } from "./_delimiter.ts";
import type { SampleReading, SampleRow, TextSample } from "./sample_reading.ts";

// Any sign can be a delimiter. One that no list has is not taken, but it is told.

/**
 * Symbols, control codes and punctuation, but no dash, bracket or quote, and none of the marks in
 * numbers and paths. Some advertising and legal exports use the letter `þ`.
 */
const SIGN = lazily(() => /(?![./\\'"<>\s\0\ufffd])[\p{S}\p{Cc}\p{Po}þ]/gu);

/** The share of lines that must have a sign equally often. */
const EVEN_SHARE = 0.75;

/** For `id§name§town`, which reads as one column, or is cut where a cell has a comma. */
export function unlistedDelimiter(
  sample: TextSample,
  given: Dialect,
  reading: SampleReading,
): IssueDetails | undefined {
  const { rows, block, width } = reading;
  // Each line of a table has its delimiter, and so has the header.
  const hasSplitHeader = width > 1 && rows[0]!.cells.length > 1;
  const isSound = hasSplitHeader && reading.evenness >= EVEN_SHARE;
  if (isSound || rows.length < 2) return undefined;
  const lines = rows.slice(0, LINES_COMPARED).map(({ record }) => block.source(record));
  for (const delimiter of evenSigns(lines)) {
    const other = bestReading(sample, { ...given, delimiter }, {});
    if (!other || !isTable(other, reading)) continue;
    return {
      code: "ambiguous",
      cause: `the cells seem to be parted by ${quoted(delimiter)}, which is read as text`,
      advice: [pass("delimiter", delimiter)],
    };
  }
  return undefined;
}

/** The signs that most lines have as often as the one in the middle. */
function evenSigns(lines: readonly string[]): string[] {
  const middle = lines[lines.length >> 1]!;
  const signs = [...new Set(middle.match(SIGN()))]
    .filter((sign) => !USUAL_DELIMITERS.includes(sign) && !RARE_DELIMITERS.includes(sign));
  return signs.filter((sign) => {
    const parts = middle.split(sign).length;
    return lines.filter((line) => line.split(sign).length === parts).length >=
      EVEN_SHARE * lines.length;
  });
}

function isTable(other: SampleReading, taken: SampleReading): boolean {
  // One `=`, `&` or `$` in each line is common in a plain list.
  const isCommon = other.syntax.delimiter < "\x7f" && other.syntax.delimiter > " ";
  if (other.width < (isCommon ? 3 : 2)) return false;
  // Against `4111****1234`.
  if (2 * countFilled(other.table[0]!.cells) <= other.width) return false;
  // Against `5 €` in each row of a table whose header has no such sign.
  const startsAsEarly = other.table[0]!.record <= taken.table[0]!.record;
  return startsAsEarly && other.width >= taken.width && isProven(other);
}

// What a server sends in place of a file: a sign-in page, or an error in HTML, XML or JSON.

const MARKUP =
  /^\s*(?:<!--[^]*?-->\s*)?<(!doctype|\?xml|html|head|body|meta|title|script|table)[\s>]/i;

/** Throws `not_csv` if a sample is such a document. */
export function refuseDocument(text: string, reading: SampleReading): void {
  if (isMarkup(text, reading)) throw documentError("a web page or an XML document");
  if (isJson(text, reading)) throw documentError("JSON");
}

function documentError(kind: string): CsvError {
  return createError({
    code: "not_csv",
    cause: `this is ${kind}, not CSV`,
    advice: [{
      action: "a download may have failed, or needed a sign-in; pass",
      option: "detect",
      value: false,
      purpose: "to read it anyway",
    }],
  }, START);
}

function isMarkup(text: string, reading: SampleReading): boolean {
  const tag = MARKUP.exec(text)?.[1];
  if (tag === undefined) return false;
  // A cell may start with `<table>` by chance, but then nothing closes and no tag has attributes.
  const isElement = /^[a-z]/i.test(tag);
  if (isElement && !/<\/|<\w+ \w+="/.test(text)) return false;
  return !isTableOfMarkup(reading, tag);
}

/** For `<html>…</html>,200`, or a list with a whole page in each row. */
function isTableOfMarkup({ rows, width, block }: SampleReading, tag: string): boolean {
  if (block.issues.length > 0 || rows.some(({ cells }) => cells.length !== width)) return false;
  if (rows.length === 1) return width > 1 && !rows[0]!.cells.at(-1)!.trimEnd().endsWith(">");
  return width > 1 || rows.every(({ cells }) => cells[0]!.startsWith(`<${tag}`));
}

/** A cell that holds JSON would be in quotes, so its own quotes would be no fault. */
function isJson(text: string, { block }: SampleReading): boolean {
  if (block.issues.length === 0 || !/^\s*(?:\[\s*)?\{\s*"/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

// A file that reads as one column may be a table that is laid out in another way.

const QUOTED_WHOLE: IssueDetails = {
  code: "suspect_quote",
  kind: "quoted lines",
  cause: "the lines are quoted whole, so each is read as one cell",
  advice: [pass("repair", true, "to unwrap the lines")],
};

const ALIGNED: IssueDetails = {
  code: "ambiguous",
  cause: "the columns seem to be aligned with spaces, and are read as one",
  advice: [pass("delimiter", " ", "and trim: true if no cell holds a space")],
};

const LINES_COMPARED = 50;
const LONGEST_LINE = 200;
/** The share of lines that must agree. The others may be a title or a rule. */
const MOST = 0.8;

/** What there is to say about such a file, and how its lines are to be unwrapped. */
export function inspectLoneColumn(
  reading: SampleReading,
): { readonly details: IssueDetails; readonly label?: DialectLabel } | undefined {
  const rows = reading.rows.slice(0, LINES_COMPARED);
  if (rows.length < 2 || rows.slice(1).some(isSplit)) return undefined;
  const label = wrappingOf(rows, reading);
  if (label) return { details: QUOTED_WHOLE, label };
  return !isSplit(rows[0]!) && areAligned(rows.map(firstCell)) ? { details: ALIGNED } : undefined;
}

function isSplit({ cells }: SampleRow): boolean {
  return cells.slice(1).some(Boolean);
}

function firstCell({ cells }: SampleRow): string {
  return cells[0]!;
}

function areMostlyQuoted(rows: readonly SampleRow[], block: Block): boolean {
  const quoted = rows.filter(({ record }) => block.isQuoted(block.firstField(record)));
  return quoted.length >= MOST * rows.length;
}

/** A spreadsheet quotes only the lines that need it, so `id,name` may stand above `"1,""Ash"""`. */
function wrappingOf(
  rows: readonly SampleRow[],
  { block, syntax }: SampleReading,
): DialectLabel | undefined {
  const [header, ...below] = rows as [SampleRow, ...SampleRow[]];
  const hasQuotedRows = areMostlyQuoted(below, block);
  if (!isSplit(header)) {
    const isWrapped = hasQuotedRows || areMostlyQuoted(rows, block);
    return isWrapped ? innerLabel(rows.map(firstCell), USUAL_DELIMITERS, syntax) : undefined;
  }
  if (!hasQuotedRows) return undefined;
  const lines = below.map(firstCell);
  // Against `"Ash,Ann",` and `"12 Elm Road, Flat 4, Rear",,` whose other cells are just empty.
  const isPadded = below.every(({ cells }) => cells.length === header.cells.length);
  const isProse = lines.every((line) => line.includes(`${syntax.delimiter} `));
  const areNumbers = lines.every((line) => kindOf(line) !== "word");
  const mayBeCells = header.cells.length < 3 || isProse || areNumbers;
  if (isPadded && mayBeCells) return undefined;
  return innerLabel([block.source(header.record), ...lines], [syntax.delimiter], syntax);
}

/** For `"id,name"` above `"1,Ash"`. Against `"Ash, Ann"` and `"1,5"`, which are cells. */
function innerLabel(
  lines: readonly string[],
  delimiters: readonly string[],
  syntax: Syntax,
): DialectLabel | undefined {
  if (lines.every((line) => kindOf(line) !== "word")) return undefined;
  const tables = delimiters.flatMap((delimiter) => {
    const block = scanText(lines.join("\n"), { ...syntax, delimiter });
    const rows = times(block.count, (record) => block.cells(record));
    const [names, width] = [rows[0]!, rows[0]!.length];
    const isEven = rows.filter((row) => row.length === width).length >= MOST * rows.length;
    const isProse = names.some((name) => name.startsWith(" "));
    return width > 1 && isEven && !isProse ? [{ delimiter, rows, width }] : [];
  });
  const [best] = tables.sort((a, b) => b.width - a.width);
  if (!best) return undefined;
  const decimal = best.delimiter === "," ? "." : findDecimal(best.rows);
  return { innerDelimiter: best.delimiter, decimal };
}

/** Whether a gutter of spaces runs down the lines, which padding keeps straight. */
function areAligned(lines: readonly string[]): boolean {
  const padded = lines.filter((line) => /\S {2,}\S/.test(line));
  if (lines.length < 3 || padded.length < lines.length / 2) return false;
  const isGutter = (at: number) =>
    lines.filter((line) => hasGapAt(line, at)).length >= MOST * lines.length;
  const characters = [...padded.at(-1)!.slice(0, LONGEST_LINE)];
  return characters.some((character, at) => character === " " && isGutter(at));
}

function hasGapAt(line: string, at: number): boolean {
  return line[at] === " " && /\S/.test(line.slice(0, at)) && /\S/.test(line.slice(at));
}
