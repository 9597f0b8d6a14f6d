import type { Dialect } from "../dialect/dialect.ts";
import { kindOf } from "./_cell_kinds.ts";
import { EITHER_WAY, hasDecimalComma } from "./_decimal.ts";
import { contrast, couldBeNames } from "./_header.ts";
import { bestReading } from "./_quoting.ts";
import type { Sample, Trial } from "./_trial.ts";
import type { Candidates } from "./detector.ts";

/** Usual delimiters, each with its weight. A tab or semicolon is seldom in a file by chance. */
const USUAL = new Map([[",", 1], [";", 1.01], ["\t", 1.05], ["|", 0.99]]);
/** These are common in plain text, and must prove themselves. */
const RARE = [" ", ":", "#", "^", "~", "\x01", "\x1f"];
const RARE_WEIGHT = 0.8;
/** The score under which a file is one column. */
const LEAST_SCORE = 0.3;
/** A lead of this share of the score leaves no doubt, and one under `CLOSE_CALL` is reported. */
const CLEAR_LEAD = 0.3;
const CLOSE_CALL = 0.045;

export interface Choice {
  readonly trial: Trial;
  readonly confidence: number;
  /** A delimiter that fits nearly as well. */
  readonly rival: string | undefined;
}

/** Reads the sample with each delimiter, and picks the one that makes the best table of it. */
export function chooseDelimiter(sample: Sample, given: Dialect, candidates: Candidates): Choice {
  const read = (delimiter: string) =>
    bestReading(sample, { ...given, delimiter }, candidates.quotes);
  if (given.delimiter !== undefined) {
    const trial = read(given.delimiter) ??
      bestReading(sample, { ...given, delimiter: given.delimiter }, undefined)!;
    return { trial, confidence: 1, rival: undefined };
  }
  const usual = candidates.delimiters ?? [...USUAL.keys()];
  const ranked: { trial: Trial; score: number }[] = [];
  const rank = (delimiter: string, weigh: (trial: Trial) => number) => {
    const trial = sample.text.includes(delimiter) ? read(delimiter) : undefined;
    const weight = trial && trial.width > 1 ? weigh(trial) : 0;
    if (trial && weight > 0) {
      ranked.push({ trial, score: weight * trial.evenness * trial.cleanness });
    }
    ranked.sort((a, b) => b.score - a.score);
  };
  for (const delimiter of usual) rank(delimiter, usualWeight);
  if (!candidates.delimiters && (ranked[0]?.score ?? 0) < RARE_WEIGHT) {
    for (const delimiter of RARE) rank(delimiter, (trial) => isProven(trial) ? RARE_WEIGHT : 0);
  }

  const [best, second] = ranked;
  const doubt = best && (best.score < LEAST_SCORE || isOneColumn(best.trial));
  if (!best || doubt) {
    // The fallback must not cut up a column of decimal commas.
    const avoided = best && isDecimalColumn(best.trial) ? "," : undefined;
    const order = [...usual, ...USUAL.keys()].filter((delimiter) => delimiter !== avoided);
    const trial = firstOf(order, read)!;
    const rival = best && best.score >= LEAST_SCORE ? best.trial.syntax.delimiter : undefined;
    return { trial, confidence: rival ? 0.4 : trial.width > 1 ? 0.3 : best ? 0.6 : 0.8, rival };
  }
  const lead = 1 - (second?.score ?? 0) / best.score;
  const fit = Math.min(1, best.score) * (best.trial.table.length > 1 ? 1 : 0.8);
  return {
    trial: best.trial,
    confidence: fit * (0.4 + 0.6 * Math.min(1, lead / CLEAR_LEAD)),
    rival: lead < CLOSE_CALL ? second?.trial.syntax.delimiter : undefined,
  };
}

function firstOf<T, R>(items: readonly T[], find: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

/** Of two delimiters that both give even rows, the one that occurs more often is less of a fluke. */
function usualWeight(trial: Trial): number {
  return (USUAL.get(trial.syntax.delimiter) ?? 1) * (1 - 0.08 / (trial.width - 1));
}

/** A lone name above cells that only happen to hold the delimiter: lists, or decimal commas. */
function isOneColumn(trial: Trial): boolean {
  const { rows, table, syntax } = trial;
  if (isDecimalColumn(trial)) return true;
  if (syntax.delimiter === "," || syntax.delimiter === "\t" || rows[0]!.cells.length > 1) {
    return false;
  }
  const isTight = rows[1]?.record === rows[0]!.record + 1;
  const [first, ...below] = table.map((row) => row.cells);
  const hasOwnHeader = couldBeNames(first!) && contrast(first!, below) >= 0;
  return isTight && trial.evenness < 0.7 && !hasOwnHeader ||
    isTight && rows.length - table.length <= 1 && trial.evenness < 0.6;
}

function isDecimalColumn({ rows: [name, ...rows], syntax }: Trial): boolean {
  if (syntax.delimiter !== "," || name!.cells.length > 1) return false;
  const cells = rows.map((row) => row.cells.join(","));
  const isNumber = (cell: string) =>
    hasDecimalComma(cell) || /^-?\d+$/.test(cell) || EITHER_WAY.test(cell);
  return cells.every(isNumber);
}

/** Whether a rare delimiter makes a table that prose, times, ratios or links would not. */
function isProven(trial: Trial): boolean {
  const { table, width, syntax: { delimiter } } = trial;
  if (table.length < 2) return false;
  const lines = table.slice(1, 8).map(({ cells }) => cells.join(delimiter));
  if (lines.every((line) => kindOf(line) !== "word")) return false;
  const enclosesFields = trial.wellQuoted >= table.length && trial.broken < table.length / 4;
  if (enclosesFields && trial.block.faults.length < table.length / 4) return true;

  const even = table.filter(({ cells }) => cells.length === width).length / table.length;
  if (even < 0.9 || table.length < trial.rows.length / 2 && table.length < 5) return false;
  const kinds = trial.columnKinds;
  const filled = kinds.filter((kind) => kind.size > 1 || !kind.has("empty"));
  const values = filled.filter((kind) => !kind.has("word")).length;
  if (filled.length < 2) return false;
  const [first, ...below] = table.map((row) => row.cells);
  const isHeaded = couldBeNames(first!) && contrast(first!, below) > 0;
  // A lone name directly above says that these are the cells of one column.
  const above = trial.rows.at(-table.length - 1);
  const isNamed = trial.rows.length === table.length + 1 && above?.cells.length === 1 &&
    above.record + 1 === table[0]!.record;
  if (isNamed && !isHeaded) return false;
  if (delimiter !== " " && delimiter !== ":") return true;
  if (delimiter === ":" && lines.every((line) => /^(?:[\da-f]{0,4}:)+[\da-f]{1,4}$/i.test(line))) {
    return isHeaded;
  }
  return isHeaded || values === filled.length || width > 2 && table.length > 2 &&
      (delimiter === ":" ? !lines.some((line) => line.includes(": ")) : values >= width / 2);
}
