import { type Amount, isTwoWay, isWhole } from "../../core/cells/amounts.ts";
import { bareAmount } from "../../core/cells/decimal_marks.ts";
import type { Row } from "../../core/cells/filled.ts";
import { mayBeHeader } from "../../core/cells/header.ts";
import { broadKindOf } from "../../core/cells/kinds.ts";
import type { Dialect } from "../../core/dialect/dialect.ts";
import { RARE_DELIMITERS } from "../../core/dialect/misleading.ts";
import { isHeading } from "../tables/words.ts";
import { bestReading } from "./_quoting.ts";
import { isProven } from "./_rare_delimiters.ts";
import type { SampleReading, TextSample } from "./_sample_reading.ts";
import type { Candidates } from "./detector.ts";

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
