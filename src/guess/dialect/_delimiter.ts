// Chooses the delimiter, and the quotes and padding that go with it.
import { times } from "../../stream/helpers/basics.ts";
import { type Amount, isTwoWay, isWhole } from "../../core/cells/amounts.ts";
import {
  bareAmount,
  broadKindOf,
  type CellKind,
  mayBeHeader,
  standsOut,
} from "../../core/cells/kinds.ts";
import type { Row } from "../../core/cells/text.ts";
import { dialectProblems } from "../../core/dialect/conflicts.ts";
import { type Dialect, RARE_DELIMITERS } from "../../core/dialect/dialect.ts";
import { isHeading } from "../tables/words.ts";
import {
  type Candidates,
  SampleReading,
  type SampleRow,
  type TextSample,
} from "./sample_reading.ts";

// Spaces, colons and the like are common in plain text. A file without a usual delimiter is one
// column, unless such a sign makes a table that one column could not explain.

const LINES_COMPARED = 7;
/** Fewer rows can be even by chance. */
const ENOUGH = 5;
const MOSTLY_EVEN = 0.75;
const NEARLY_EVEN = 0.9;
const MOST_DAMAGED_ROWS = 0.25;

/** Whether a rare delimiter makes a table that prose, times, ratios or links would not. */
export function isProven(reading: SampleReading): boolean {
  const { table, rows, syntax: { delimiter } } = reading;
  const [first, ...below] = table.map(({ cells }) => cells);
  if (below.length === 0) return false;
  const lines = below.slice(0, LINES_COMPARED).map((cells) => cells.join(delimiter));
  // Each line of `10:30`, `2024-01-31 10:30` or `1 200` is a value as it stands.
  if (lines.every((line) => broadKindOf(line) !== "word")) return false;
  if (separatesQuotedFields(reading)) return true;

  const isHeaded = standsOut(first!, below);
  if (reading.isUnderLoneName && !isHeaded) return false;
  // In a list, a few lines may have the sign, or each may end with it.
  const isRare = table.length < ENOUGH && table.length < rows.length / 2;
  if (isRare) return false;
  const columns = reading.columnKinds.filter((kinds) => kinds.size > 1 || !kinds.has("empty"));
  if (columns.length < 2) return false;
  if (delimiter === " ") return hasColumnsOfNumbers(reading, columns, isHeaded);
  if (2 * lines.filter((line) => isInProse(line, delimiter)).length > lines.length) return false;
  if (delimiter === ":") return isHeaded && reading.agreeing >= NEARLY_EVEN * table.length;
  return reading.agreeing >= MOSTLY_EVEN * table.length;
}

/** One number beside words is as likely `PO 1001` or `12 Elm Road`, unless padding aligns it. */
function hasColumnsOfNumbers(
  reading: SampleReading,
  columns: readonly Set<CellKind>[],
  isHeaded: boolean,
): boolean {
  const { table, agreeing, syntax } = reading;
  if (agreeing < NEARLY_EVEN * table.length) return false;
  // `Phone number` is one name.
  if (/^[A-Z][a-z]+(?: [a-z]+)+$/.test(table[0]!.cells.join(" "))) return false;
  const values = columns.filter((kinds) => !kinds.has("word")).length;
  if (isHeaded) return syntax.trim || values > 1;
  return values > 1 && 2 * values >= columns.length;
}

/** For `Note: call back` and `see #tag`, where the sign has a space on one side. */
function isInProse(line: string, sign: string): boolean {
  if (sign === ":") return line.includes(": ");
  return line.includes(` ${sign}`) && !line.includes(` ${sign} `);
}

/** For `"Ann Lee" "Alder Road"`: quotes open and close at the delimiter. */
function separatesQuotedFields({ wellQuoted, table, block }: SampleReading): boolean {
  return wellQuoted >= table.length && block.issues.length < MOST_DAMAGED_ROWS * table.length;
}

/**
 * Finds how a sample is padded, escaped and quoted, given its delimiter. Each starts as RFC 4180
 * has it, and changes only on evidence. `given` holds what the caller has settled.
 */
export function bestReading(
  sample: TextSample,
  given: Dialect,
  { quotes, endQuotes }: Candidates,
): SampleReading | undefined {
  const candidates = given.quote !== undefined ? [given.quote] : quotes ?? ['"', "'"];
  const { delimiter = "," } = given;
  let best: SampleReading | undefined;
  for (const quote of candidates) {
    if (best && (quote === null || !mayOpenField(sample, quote, delimiter))) continue;
    const isOpen = quote !== null && given.endQuote === undefined;
    const dialects = isOpen && endQuotes?.length
      ? endQuotes.map((endQuote) => ({ ...given, quote, endQuote }))
      : [{ ...given, quote }];
    const [reading] = dialects.filter((dialect) => dialectProblems(dialect).length === 0)
      .map((dialect) => withEscape(sample, withPadding(sample, new SampleReading(sample, dialect))))
      .sort((a, b) => b.wellQuoted - a.wellQuoted || b.evenness - a.evenness);
    if (!reading) continue;
    if (!best || quotesBetter(reading, best)) best = reading;
  }
  const mayTurnOff = given.quote === undefined &&
    (quotes?.includes(null) ?? delimiter !== ",");
  return best && mayTurnOff ? withoutQuotes(sample, best) : best;
}

function mayOpenField(sample: TextSample, quote: string, delimiter: string): boolean {
  return sample.text.startsWith(quote) ||
    ["\n", "\r", delimiter, `${delimiter} `].some((before) => sample.text.includes(before + quote));
}

/** An apostrophe is a quote only if it makes rows more even, or encloses a whole column. */
function quotesBetter(reading: SampleReading, usual: SampleReading): boolean {
  const { wellQuoted } = reading;
  if (wellQuoted <= usual.wellQuoted || wellQuoted < 2 * reading.broken) return false;
  const gain = reading.evenness - usual.evenness;
  if (gain !== 0) return gain > 0;
  const isQuotedAt = (column: number) => ({ cells, record }: SampleRow) =>
    column < cells.length && reading.block.isQuoted(reading.block.firstField(record) + column);
  const records = reading.table.slice(reading.table.length > 2 ? 1 : 0);
  return wellQuoted > 1 &&
    times(reading.width, isQuotedAt).some((isQuoted) => records.every(isQuoted));
}

function withPadding(sample: TextSample, plain: SampleReading): SampleReading {
  const { delimiter } = plain.syntax;
  if (plain.dialect.trim !== undefined || !sample.text.includes(`${delimiter} `)) return plain;
  const trimmed = new SampleReading(sample, { ...plain.dialect, trim: true });
  if (delimiter === " ") return trimmed.evenness >= plain.evenness ? trimmed : plain;
  if (trimmed.wellQuoted > plain.wellQuoted && trimmed.evenness > plain.evenness) return trimmed;
  const { block } = trimmed;
  const counts = (field: number, column: number) =>
    column > 0 && (!block.isEmpty(field) || block.isQuoted(field));
  const fields = trimmed.countFields((field, _, column) => counts(field, column));
  const padded = trimmed.countFields((field, _, column) =>
    counts(field, column) && sample.text[block.offset(field) - 1] === " "
  );
  // The header alone may be written tight.
  const tight = trimmed.rows.length > 2 ? trimmed.width - 1 : 0;
  return padded > 0 && padded >= Math.max(0.9 * (fields - tight), fields / 2) ? trimmed : plain;
}

function withEscape(sample: TextSample, doubled: SampleReading): SampleReading {
  const { endQuote } = doubled.syntax;
  const dialect = { ...doubled.dialect, escape: "\\" };
  if (doubled.dialect.escape !== undefined || endQuote === "") return doubled;
  if (!sample.text.includes(`\\${endQuote}`) || dialectProblems(dialect).length > 0) return doubled;
  const escaped = new SampleReading(sample, dialect);
  const faultsMended = doubled.block.issues.length - escaped.block.issues.length;
  const isBetter = faultsMended === 0 ? escaped.evenness > doubled.evenness : faultsMended > 0;
  return isBetter ? escaped : doubled;
}

/** Some tab and pipe formats have no quoting, so a cell may simply start with a quote. */
function withoutQuotes(sample: TextSample, quoted: SampleReading): SampleReading {
  if (quoted.broken < 2 || quoted.wellQuoted > quoted.broken) return quoted;
  const plain = new SampleReading(sample, { ...quoted.dialect, quote: null, escape: null });
  return plain.width > 1 && plain.evenness === 1 ? plain : quoted;
}

/**
 * The usual delimiters. `weight` says how seldom one is spread evenly over a file by chance, and
 * `doubt` how much less usual it is than the comma, which matters less with each row.
 */
const USUAL = new Map([
  [",", { weight: 1, doubt: 0 }],
  [";", { weight: 1.02, doubt: 0.04 }],
  ["\t", { weight: 1.06, doubt: 0 }],
  ["|", { weight: 1, doubt: 0.2 }],
]);
export const USUAL_DELIMITERS: readonly string[] = [...USUAL.keys()];

const RARE_WEIGHT = 0.8;
/** What is left of a score if the line that should be the header stays in one piece. */
const HEADLESS_WEIGHT = 0.5;
/** The score under which a file is one column. */
const LEAST_SCORE = 0.3;
/** A lead of this share of the score leaves no doubt, and one under `CLOSE_CALL` is reported. */
const CLEAR_LEAD = 0.3;
const CLOSE_CALL = 0.14;

export interface DelimiterChoice {
  readonly reading: SampleReading;
  readonly confidence: number;
  /** A delimiter that fits nearly as well. */
  readonly rival: string | undefined;
}

interface Scored {
  readonly reading: SampleReading;
  readonly score: number;
}

/** Reads the sample with each delimiter, and picks the one that makes the best table of it. */
export function chooseDelimiter(
  sample: TextSample,
  given: Dialect,
  candidates: Candidates,
): DelimiterChoice {
  const read = (delimiter: string) => bestReading(sample, { ...given, delimiter }, candidates);
  if (given.delimiter !== undefined) {
    const reading = read(given.delimiter) ?? bestReading(sample, given, {})!;
    return { reading, confidence: 1, rival: undefined };
  }
  function rank(
    delimiters: readonly string[],
    weigh: (reading: SampleReading) => number,
  ): Scored[] {
    return delimiters.flatMap((delimiter) => {
      const reading = sample.text.includes(delimiter) ? read(delimiter) : undefined;
      if (!reading || reading.width < 2) return [];
      const weight = weigh(reading);
      return weight > 0 ? [{ reading, score: weight * reading.evenness * reading.cleanness }] : [];
    });
  }

  const usual = candidates.delimiters ?? USUAL_DELIMITERS;
  const ranked = rank(usual, usualWeight);
  if (!candidates.delimiters && ranked.every(({ score }) => score < RARE_WEIGHT)) {
    ranked.push(...rank(RARE_DELIMITERS, (reading) => isProven(reading) ? RARE_WEIGHT : 0));
  }
  const [best, second] = ranked.sort((a, b) => b.score - a.score);
  if (best && isTable(best)) return decide(best, second);

  // The fallback must not cut up a column of decimal commas.
  const avoided = best && isDecimalColumn(best.reading) ? "," : undefined;
  for (const delimiter of [...usual, ...USUAL_DELIMITERS]) {
    const reading = delimiter === avoided ? undefined : read(delimiter);
    if (reading) return fallBack(reading, best);
  }
  return { reading: bestReading(sample, given, {})!, confidence: 0, rival: undefined };
}

function decide({ reading, score }: Scored, second: Scored | undefined): DelimiterChoice {
  const lead = 1 - (second?.score ?? 0) / score;
  const fit = Math.min(1, score) * (reading.table.length > 1 ? 1 : 0.8);
  return {
    reading,
    confidence: fit * (0.4 + 0.6 * Math.min(1, lead / CLEAR_LEAD)),
    rival: lead < CLOSE_CALL ? second?.reading.syntax.delimiter : undefined,
  };
}

function fallBack(reading: SampleReading, best: Scored | undefined): DelimiterChoice {
  const other = best?.reading;
  const isPlausible = other && other.evenness > 0.5 && !isColumnOfLists(other);
  if (isPlausible && other.syntax.delimiter !== reading.syntax.delimiter) {
    return { reading, rival: other.syntax.delimiter, confidence: 0.4 };
  }
  if (reading.width > 1) return { reading, rival: undefined, confidence: 0.3 };
  // One column is the surer, the less any delimiter has split.
  return { reading, rival: undefined, confidence: other ? 0.6 : 0.8 };
}

function usualWeight(reading: SampleReading): number {
  const { weight, doubt } = USUAL.get(reading.syntax.delimiter) ?? USUAL.get(",")!;
  const forHeight = 1 - doubt / reading.table.length;
  // Of two delimiters that both give even rows, the more frequent one is less of a fluke.
  const forWidth = 1 - 0.08 / (reading.width - 1);
  const lacksHeader = reading.rows.length === reading.table.length + 1 && isHeadless(reading);
  return weight * forHeight * forWidth * (lacksHeader ? HEADLESS_WEIGHT : 1);
}

/** Whether the table has no names of its own, while one line stands directly above it. */
function isHeadless(reading: SampleReading): boolean {
  if (!reading.isUnderLoneName) return false;
  const [first, ...below] = evenRows(reading);
  return !mayBeHeader(first!, below);
}

/** Whether cells are really split, and do not just happen to hold the delimiter. */
function isTable({ reading, score }: Scored): boolean {
  return score >= LEAST_SCORE && !isDecimalColumn(reading) && !isColumnOfLists(reading);
}

function evenRows({ table, width }: SampleReading): Row[] {
  return table.map(({ cells }) => cells).filter(({ length }) => length === width);
}

/** For `tags` above `red;new` and `old`: one name, and any number of one thing, with no header among them. */
function isColumnOfLists(reading: SampleReading): boolean {
  const { rows: [name, ...rows], syntax } = reading;
  if (name!.cells.length > 1 || rows[0]!.record > name!.record + 1) return false;
  if (syntax.delimiter === "\t") return false;
  const kinds = new Set(rows.flatMap(({ cells }) => cells.map(broadKindOf)));
  kinds.delete("empty");
  const [first, ...below] = evenRows(reading);
  const isHeader = first!.some(isHeading) &&
    !below.flat().some((cell) => first!.includes(cell));
  return kinds.size === 1 && !isHeader;
}

function isDecimalColumn({ rows: [name, ...rows], syntax }: SampleReading): boolean {
  if (syntax.delimiter !== "," || name!.cells.length > 1) return false;
  if (rows[0]!.record > name!.record + 1) return false;
  return rows.every(({ cells }) => goesWithDecimalComma(bareAmount(cells.join(","))));
}

function goesWithDecimalComma(amount: Amount | undefined): boolean {
  if (!amount) return false;
  const isPlainInteger = isWhole(amount) && !amount.thousands;
  return amount.mark === "," || isTwoWay(amount) || isPlainInteger;
}
