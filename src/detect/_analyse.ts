import { quoted } from "../dialect/_issue.ts";
import { checkOptions, pick } from "../dialect/_options.ts";
import { readSepLine } from "../dialect/_sep_line.ts";
import { checkedSyntax, DIALECT_RULES, dialectProblems } from "../dialect/_syntax.ts";
import type { DetectedDialect, Dialect, LabelledChunk, Notice } from "../dialect/dialect.ts";
import { SNIFFED_RULES, TOKENIZE_RULES } from "../scan/_tokenizing.ts";
import { countFilled } from "./_cell_kinds.ts";
import { findDecimal, likeliestDecimal } from "./_decimal.ts";
import { type Choice, chooseDelimiter } from "./_delimiter.ts";
import { hasHeader } from "./_header.ts";
import { countTitleRows } from "./_title.ts";
import { type Sample, Trial } from "./_trial.ts";
import type { DetectOptions } from "./detect_dialect.ts";
import type { Detector } from "./detector.ts";

/** What a sample shows. */
export interface Analysis {
  readonly dialect: LabelledChunk["dialect"];
  /** The length of a `sep=` line. */
  readonly skip: number;
  readonly notices: readonly Notice[];
  /** Whether a longer sample could hardly change the answer. */
  readonly isPlain: boolean;
  /** The full answer, which takes more work. */
  describe(encoding: string): DetectedDialect;
}

/** Characters of a leading block of notes that are looked at. */
const KEPT_NOTES = 4096;

/** `isCut` says that the input goes on after the head. */
export function analyse(head: string, isCut: boolean, options: DetectOptions): Analysis {
  const { detect = true } = options;
  const given = pick<Dialect>(options, DIALECT_RULES);
  const hasLines = /^[\r\n]*$/.test(given.newline ?? "");
  const sepLine = detect !== false && hasLines ? readSepLine(head) : undefined;
  const skip = sepLine?.length ?? 0;
  const sample = { text: head.slice(skip), isCut };
  const announced = { delimiter: sepLine?.delimiter, ...given };
  const settled = sepLine && dialectProblems(announced).length === 0 ? announced : given;

  const brief = typeof detect === "function" ? sample : withFewerNotes(sample, settled);
  const { trial, confidence, rival } = choose(brief, settled, detect);
  const { delimiter } = trial.syntax;
  // With commas between fields, a decimal comma is in quotes, and only column types look at it.
  const decimal = options.decimal ?? (delimiter === "," ? "." : findDecimal(trial.records));
  const problem = `the delimiter is taken to be ${quoted(delimiter)}, ` +
    `but ${quoted(rival ?? "")} fits too; pass delimiter to be sure`;
  return {
    dialect: { ...trial.dialect, decimal, isDecimalGuessed: detect !== false && !options.decimal },
    skip,
    notices: rival === undefined ? [] : [{ code: "ambiguous", problem, offset: skip }],
    isPlain: typeof detect !== "object" && detect !== true || confidence > 0.7 && isRegular(trial),
    describe: (encoding) => ({
      ...describeTable(brief === sample ? trial : new Trial(sample, trial.dialect), sample),
      encoding,
      // Options that these are spread into settle the mark, so a doubt could not be raised later.
      decimal: options.decimal ?? (delimiter === ";" ? likeliestDecimal(trial.records) : decimal),
      confidence: Math.round(100 * confidence) / 100,
    }),
  };
}

/** Cuts a long block of `#` lines down to its end, as every candidate would have to read it all. */
function withFewerNotes(sample: Sample, { newline, comment }: Dialect): Sample {
  const { text } = sample;
  if (!text.startsWith("#") || newline !== undefined || comment !== undefined) return sample;
  const end = /[\r\n][^#\r\n]|$/.exec(text)!.index;
  const start = text.lastIndexOf("\n", end - KEPT_NOTES) + 1;
  return end > KEPT_NOTES && start > 0 ? { ...sample, text: text.slice(start) } : sample;
}

/** Two columns of words may still be a list of settings above the real table. */
function isRegular(trial: Trial): boolean {
  if (trial.evenness < 0.95) return false;
  return trial.width > 2 ||
    trial.columnKinds.some((kinds) => !kinds.has("word"));
}

function choose(
  sample: Sample,
  given: Dialect,
  detect: NonNullable<DetectOptions["detect"]>,
): Choice {
  if (detect === false || typeof detect === "function") {
    const dialect = { ...detect && ask(detect, sample.text), ...given };
    checkedSyntax(dialect);
    return { trial: new Trial(sample, dialect), confidence: 1, rival: undefined };
  }
  const candidates = detect === true ? {} : detect;
  const newline = given.newline ?? mostFrequent(sample.text, candidates.newlines ?? []);
  const settled = newline === undefined ? given : { ...given, newline };
  checkedSyntax(settled);
  return chooseDelimiter(sample, settled, candidates);
}

function ask(detector: Detector, sample: string): Dialect {
  const answer = detector(sample);
  checkOptions(answer, { ...TOKENIZE_RULES, ...SNIFFED_RULES });
  return pick(answer, DIALECT_RULES);
}

function mostFrequent(sample: string, marks: readonly string[]): string | undefined {
  const cover = (mark: string) => sample.length - sample.replaceAll(mark, "").length;
  return marks.reduce((best, mark) => cover(mark) > cover(best!) ? mark : best, marks[0]);
}

function describeTable(trial: Trial, { text, isCut }: Sample) {
  const { syntax: { delimiter, quote, escape, trim }, dialect, records, block } = trial;
  const skipRows = countTitleRows(records);
  const lineEnds = new Set<string | undefined>();
  // The last line end of a cut sample may be half of one.
  for (let record = 1; record <= block.count - Number(isCut); record++) {
    const end = block.start(record);
    lineEnds.add(/\r\r\n$|\r?\n$|\r$/.exec(text.slice(Math.max(0, end - 3), end))?.[0]);
  }
  lineEnds.delete(undefined);
  return {
    ...dialect,
    delimiter,
    quote: quote || null,
    escape: escape || null,
    newline: dialect.newline ?? (lineEnds.size === 1 ? [...lineEnds][0] : undefined),
    trim,
    skipRows,
    header: hasHeader(records.slice(skipRows).filter((row) => countFilled(row) > 0)),
  };
}
