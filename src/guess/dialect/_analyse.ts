import { remembering, times } from "../../stream/helpers/basics.ts";
import { findDecimal, kindOf, likeliestDecimal } from "../../core/cells/kinds.ts";
import { countFilled, extentOf, type Row, startsNote } from "../../core/cells/text.ts";
import { checkedSyntax, DIALECT_RULES, dialectProblems } from "../../core/dialect/conflicts.ts";
import {
  type DetectedDialect,
  type Detector,
  type Dialect,
  type DialectLabel,
  type FirstRow,
  firstRowOf,
  isRegularRow,
  misleads,
  readSepLine,
  SNIFFED_RULES,
  toSyntax,
  withDumpDefaults,
} from "../../core/dialect/dialect.ts";
import { type IssueAt, type IssueDetails, pass, quoted } from "../../core/issues/issues.ts";
import { BOOLEAN, checkOptions, pick } from "../../core/issues/option_rules.ts";
import { CORE_TOKENIZE_RULES } from "../../core/options.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { isUnclosed, TableBuilder } from "../../core/tokens/scanner.ts";
import { ENCODING } from "../../core/tokens/text_input.ts";
import { findHead } from "../tables/head.ts";
import { chooseDelimiter, type DelimiterChoice, USUAL_DELIMITERS } from "./_delimiter.ts";
import { inspectLoneColumn, refuseDocument, unlistedDelimiter } from "./_odd_files.ts";
import {
  type DetectOptions,
  endsLine,
  type QuickScan,
  SampleReading,
  scanSample,
  type TextSample,
} from "./sample_reading.ts";

/** Names that start with a letter, and hold no quote and no sign that could be a delimiter. */
const NAMES =
  /^[a-zA-Z][\w ().%$/-]*(?:([,;\t|])[a-zA-Z][\w ().%$/-]*)(?:\1[a-zA-Z][\w ().%$/-]*)+[\r\n]/;

/** An apostrophe that may open a field, or a backslash before a quote. */
const OTHER_MARKS = /[\r\n,;\t|] ?'|\\"/;
const RIVALS: Readonly<Record<string, RegExp>> = {
  ",": /[;\t|]/g,
  ";": /[,\t|]/g,
  "\t": /[,;|]/g,
  "|": /[,;\t]/g,
};
const RARE = 8;
const PLAIN_SYNTAXES = /* @__PURE__ */ remembering((delimiter: string) => toSyntax({ delimiter }));
/** Shared by all calls, so the block that one gives lasts only until the next. */
const tables = /* @__PURE__ */ new TableBuilder();

/**
 * The reading of a head that needs no weighing: three or more plain names, rows of just that width,
 * and no sign of another delimiter, quote, escape or of padding. Most files have one.
 */
export function readPlainHead(sample: TextSample, quickScan?: QuickScan): Block | undefined {
  const { text } = sample;
  const delimiter = NAMES.exec(text)?.[1];
  if (!delimiter) return undefined;
  // Two plain searches spare most files the pattern.
  const mayHaveOtherMarks = text.includes("'") || text.includes("\\");
  if (mayHaveOtherMarks && OTHER_MARKS.test(text)) return undefined;
  const syntax = PLAIN_SYNTAXES(delimiter);
  const block = quickScan?.(text, syntax) ?? scanSample(sample, syntax, tables);
  if (hasRival(block)) return undefined;
  if (block.count < 2 || block.issues.length > 0) return undefined;
  // A row whose only cell is in quotes may be a whole line.
  if (block.isQuoted(block.firstField(1)) && countFilled(block.cells(1)) < 2) return undefined;
  if (block.endOfWidth(1, block.count, block.width(0)) < block.count) return undefined;
  return text.includes(`${delimiter} `) && hasPadding(block) ? undefined : block;
}

/** A rival that most lines lack cannot make a table of them, and nor can the commas of amounts. */
function hasRival(block: Block): boolean {
  const { text, syntax: { delimiter } } = block;
  const rivals = USUAL_DELIMITERS.filter((other) => other !== delimiter && text.includes(other));
  if (rivals.length === 0) return false;
  if (RARE * text.match(RIVALS[delimiter]!)!.length <= block.count) return false;
  return delimiter !== ";" || rivals.join() !== "," || !hasCommasOnlyInAmounts(block);
}

function hasCommasOnlyInAmounts(block: Block): boolean {
  const { text, fields } = block;
  let field = 0;
  for (let at = text.indexOf(","); at >= 0 && at < block.start(block.count);) {
    while (fields[FIELD_SIZE * field + FIELD_END]! <= at) field++;
    if (kindOf(block.cell(field)) !== "number") return false;
    at = text.indexOf(",", fields[FIELD_SIZE * field + FIELD_END]);
  }
  return true;
}

function hasPadding(block: Block): boolean {
  for (let field = 0; field < block.firstField(block.count); field++) {
    if (block.text[block.offset(field)] === " ") return true;
  }
  return false;
}

/**
 * The sample as RFC 4180 reads it with this delimiter, if that leaves nothing to explain: no quote is
 * at fault, no line is empty, and no bare cell is padded or misleads. All that our writer gives is so.
 */
function readAsWritten(sample: TextSample, given: Dialect): SampleReading | undefined {
  const dialect = { delimiter: ",", quote: '"', ...given };
  if (dialect.quote !== '"' || dialectProblems(dialect).length > 0) return undefined;
  // Between spaces, an empty cell is padding.
  if (dialect.delimiter === " ") return undefined;
  const syntax = toSyntax(dialect);
  // Most files of another dialect show that in their first record.
  if (hasMisleadingCell(scanText(sample.text, syntax, 1), 0, undefined)) return undefined;

  let block = scanText(sample.text, syntax);
  // A cut inside a quoted field is no fault.
  if (sample.isCut && block.issues.some(isUnclosed)) block = scanText(`${sample.text}"`, syntax);
  if (block.count === 0 || block.issues.length > 0) return undefined;
  const first = firstRowOf(block.width(0), block.source(0));
  for (let record = 1; record < block.count - Number(sample.isCut); record++) {
    if (hasMisleadingCell(block, record, first)) return undefined;
  }
  return new SampleReading(sample, dialect);
}

function hasMisleadingCell(block: Block, record: number, first: FirstRow | undefined): boolean {
  if (record >= block.count || block.source(record) === "") return true;
  const start = block.firstField(record);
  const fields = block.cells(record).map((cell, at) =>
    block.isQuoted(start + at) ? `"${cell}"` : cell
  );
  if (fields.some((field) => field.startsWith(" "))) return true;
  if (isRegularRow(fields.length, first)) return false;
  return fields.some((_, at) => misleads(fields, at, first, block.syntax.delimiter));
}

/** What a sample shows. */
export interface Analysis {
  readonly dialect: DialectLabel;
  /** The length of a `sep=` line. */
  readonly skip: number;
  readonly issues: readonly IssueAt[];
  /** How many cells most rows have, if any was seen. */
  readonly width: number | undefined;
  /** Whether a longer sample could hardly change the answer. */
  readonly isPlain: boolean;
  /** The full answer, which takes more work. */
  describe(encoding: string): Omit<DetectedDialect, "bom">;
}

/** Characters of a leading block of notes that are looked at. */
const KEPT_NOTES = 4096;
const LINE_END = /\r\r\n$|\r?\n$|\r$/;

/** `isCut` says that the input goes on after the head. */
export function analyse(
  head: string,
  isCut: boolean,
  options: DetectOptions,
  quickScan?: QuickScan,
): Analysis {
  const { detect = true, onDialect } = options;
  const given = withDumpDefaults(pick<Dialect>(options, DIALECT_RULES));
  const inFull = () => analyseInFull({ text: head, isCut }, given, options);
  const isOpen = detect === true && !onDialect && Object.keys(given).length === 0;
  const plain = isOpen ? readPlainHead({ text: head, isCut }, quickScan) : undefined;
  if (!plain) return inFull();
  return { ...plainAnalysis(plain, options), describe: (encoding) => inFull().describe(encoding) };
}

function analyseInFull(
  { text: head, isCut }: TextSample,
  given: Dialect,
  options: DetectOptions,
): Analysis {
  const { detect = true } = options;
  const mayLook = detect !== false && !given.backslashes;
  const isGuessed = mayLook && typeof detect !== "function";
  const hasLines = /^[\r\n]*$/.test(given.newline ?? "");
  const sepLine = mayLook && hasLines ? readSepLine(head) : undefined;
  const skip = sepLine?.length ?? 0;
  const sample = { text: head.slice(skip), isCut };
  const announced = { delimiter: sepLine?.delimiter, ...given };
  const settled = sepLine && dialectProblems(announced).length === 0 ? announced : given;

  const judged = typeof detect === "function" ? sample : withFewerNotes(sample, settled);
  const { reading, confidence, rival } = choose(judged, settled, detect, sample);
  const { delimiter } = reading.syntax;
  if (mayLook) refuseDocument(sample.text, reading);
  const lone = isGuessed ? inspectLoneColumn(reading) : undefined;
  // With commas between fields, a decimal comma is in quotes, and only column types look at it.
  const decimal = options.decimal ?? (delimiter === "," ? "." : findDecimal(soundRecords(reading)));
  const isFree = isGuessed && detect === true && settled.delimiter === undefined;
  const unlisted = isFree && !lone ? unlistedDelimiter(judged, settled, reading) : undefined;
  const details = lone?.details ?? unlisted ?? closeCall(delimiter, rival);
  const isFixed = detect === false || typeof detect === "function";
  return {
    dialect: {
      ...reading.dialect,
      decimal,

      ...lone?.label,
      isDecimalGuessed: detect !== false && !options.decimal,
    },
    skip,
    issues: details ? [{ ...details, offset: skip }] : [],
    width: reading.rows.length > 0 ? reading.width : undefined,
    isPlain: isFixed || (confidence > 0.7 && isRegular(reading)),
    describe: (encoding) => ({
      ...describeTable(
        judged === sample ? reading : new SampleReading(sample, reading.dialect),
        sample,
        head.slice(0, skip),
      ),
      encoding,
      // Options that these are spread into settle the mark, so a doubt could not be raised later.
      decimal: options.decimal ?? (delimiter === ";" ? likeliestDecimal(reading.records) : decimal),
      confidence: Math.round(100 * confidence) / 100,
      sepLine: skip > 0,
      trailingNewline: isCut || detect === false || endsLine(head, reading.syntax.newline),
    }),
  };
}

/** A row that is wider than its header and the others has cells in the wrong places, and so has no say. */
function soundRecords({ records, rows, width }: SampleReading): readonly Row[] {
  const isHeaded = rows[0]?.cells.length === width;
  return isHeaded ? records.filter((cells) => extentOf(cells) <= width) : records;
}

function closeCall(delimiter: string, rival: string | undefined): IssueDetails | undefined {
  if (rival === undefined) return undefined;
  return {
    code: "ambiguous",
    cause: `the delimiter is taken to be ${quoted(delimiter)}, but ${quoted(rival)} fits too`,
    advice: [pass("delimiter", undefined, "to be sure")],
  };
}

function plainAnalysis(block: Block, options: DetectOptions): Omit<Analysis, "describe"> {
  const { delimiter, quote } = block.syntax;
  const rows = () => times(block.count, (record) => block.cells(record));
  const mayHaveCommas = delimiter !== "," && block.text.includes(",");
  const decimal = options.decimal ?? (mayHaveCommas ? findDecimal(rows()) : ".");
  const dialect = { delimiter, quote, decimal, isDecimalGuessed: !options.decimal };
  return { dialect, skip: 0, issues: [], width: block.width(0), isPlain: true };
}

/** Cuts a long block of notes down to its end, as every candidate would have to read it all. */
function withFewerNotes(sample: TextSample, { newline, comment }: Dialect): TextSample {
  const { text } = sample;
  if (!startsNote(text) || newline !== undefined || comment !== undefined) return sample;
  const end = endOfNotes(text);
  const start = text.lastIndexOf("\n", end - KEPT_NOTES) + 1;
  return end > KEPT_NOTES && start > 0 ? { ...sample, text: text.slice(start) } : sample;
}

function endOfNotes(text: string): number {
  for (const { index } of text.matchAll(/[\r\n](?=[^\r\n])/g)) {
    if (!startsNote(text, index + 1)) return index;
  }
  return text.length;
}

/** Two columns of words may still be a list of settings above the real table. */
function isRegular(reading: SampleReading): boolean {
  if (reading.evenness < 0.95) return false;
  return reading.width > 2 ||
    reading.columnKinds.some((kinds) => !kinds.has("word"));
}

/** `sample` is `whole` without most of its leading notes. */
function choose(
  sample: TextSample,
  given: Dialect,
  detect: NonNullable<DetectOptions["detect"]>,
  whole: TextSample,
): DelimiterChoice {
  if (detect === false || typeof detect === "function") {
    const dialect = { ...detect && ask(detect, sample.text), ...given };
    checkedSyntax(dialect);
    return { reading: new SampleReading(sample, dialect), confidence: 1, rival: undefined };
  }
  const candidates = detect === true ? {} : detect;
  const newline = given.newline ?? mostFrequent(sample.text, candidates.newlines ?? []);
  const settled = newline === undefined ? given : { ...given, newline };
  checkedSyntax(settled);
  const choice = chooseDelimiter(sample, settled, candidates);
  const { delimiter, quote, escape, trim } = choice.reading.syntax;
  const hasPlainQuoting = quote === '"' && escape === quote && !trim;
  if (detect !== true || (delimiter === "," && hasPlainQuoting)) return choice;
  // A score may not overrule a reading that explains everything.
  const plain = readAsWritten(whole, settled) ??
    (hasPlainQuoting ? undefined : readAsWritten(whole, { ...settled, delimiter }));
  if (!plain) return choice;
  return {
    ...choice,
    reading: plain,
    rival: plain.syntax.delimiter === delimiter ? choice.rival : undefined,
  };
}

function ask(detector: Detector, sample: string): Dialect {
  const answer = detector(sample);
  checkOptions(answer, {
    ...SNIFFED_RULES,
    ...CORE_TOKENIZE_RULES,
    ...DIALECT_RULES,
    encoding: ENCODING,
    simd: BOOLEAN,
  });
  return pick(answer, DIALECT_RULES);
}

function mostFrequent(sample: string, marks: readonly string[]): string | undefined {
  const cover = (mark: string) => sample.length - sample.replaceAll(mark, "").length;
  return marks.reduce((best, mark) => cover(mark) > cover(best!) ? mark : best, marks[0]);
}

function describeTable(reading: SampleReading, { text, isCut }: TextSample, sepLine: string) {
  const { syntax: { delimiter, quote, escape, trim }, dialect, records, block } = reading;
  const { start = 0, end = 0 } = findHead(records, {}) ?? {};
  const lineEnds = new Set([LINE_END.exec(sepLine)?.[0]]);
  // The last line end of a cut sample may be half of one.
  for (let record = 1; record <= block.count - Number(isCut); record++) {
    const end = block.start(record);
    lineEnds.add(LINE_END.exec(text.slice(Math.max(0, end - 3), end))?.[0]);
  }
  lineEnds.delete(undefined);
  return {
    ...dialect,
    delimiter,
    quote: quote || null,
    escape: escape || null,
    newline: dialect.newline ?? (lineEnds.size === 1 ? [...lineEnds][0] : undefined),
    trim,
    skipRows: start,
    header: end > start,
  };
}
