import { isValue } from "../../core/cells/kinds.ts";
import { times } from "../../stream/helpers/numbers.ts";
import type { Body } from "./_body.ts";
import { BALANCE, hasBareLabel, isLabelled, STATISTIC, TOTAL } from "./_labels.ts";
import type { Line } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";
import { Sum } from "./_sums.ts";

const MOST_CELLS_OF_BALANCE = 4;

/** The evidence of sums that must be exact, over this many amounts, if nothing else marks a total. */
const BEYOND_CHANCE = 5;
const LEAST_AMOUNTS = 3;
const LEAST_DIGITS = 2;
/** One payment may settle a few invoices, but hardly this many. */
const MANY_AMOUNTS = 20;

/**
 * How much speaks for a total:
 * - `"stated"`: the row says so itself, by a label with the sums, or a bare label with gaps.
 * - `"likely"`: it has only the label or only the sums, but could not be one of the records.
 * - `"possible"`: it could as well be a record, such as a payment that settles those above.
 */
export type Likelihood = "stated" | "likely" | "possible";

/** Whether a row totals those above it. */
export function likelihoodOfTotal(line: Line, body: Body): Likelihood | undefined {
  const isLabelAlone = line.filled < 2 && line.first === 0;
  if (body.rows === 0 || isLabelAlone) return undefined;
  if (body.isMidway) return likelihoodWithoutSums(line, body);
  const matches = body.sums.filter((sum) => sum.digitsMatched(line, "rounded") > 0);
  if (isLabelled(line, TOTAL())) return likelihoodOfLabelled(line, body, matches);
  return matches.length > 0 ? likelihoodOfSums(line, body, matches) : undefined;
}

function likelihoodOfLabelled(
  line: Line,
  body: Body,
  matches: readonly Sum[],
): Likelihood | undefined {
  if (!line.kinds.some(isValue)) return undefined;
  const isGappy = hasGaps(line, body);
  const isMisplaced = hasWordForValue(line, body);
  if (hasBareLabel(line, TOTAL(), body.names)) {
    return matches.length > 0 || isGappy || isMisplaced ? "stated" : undefined;
  }
  if (isDated(line, body) && !isGappy) return undefined;
  // An amount that equals the only one above it is no sum.
  if (matches.some((sum) => sum.count > 1)) return "stated";
  if (isMisplaced && (isGappy || matches.length > 0)) return "likely";
  // A caller who has said what records are like has no need to hear of one such as `Total Paints`.
  return isGappy && !body.expected ? "possible" : undefined;
}

function likelihoodOfSums(line: Line, body: Body, matches: readonly Sum[]): Likelihood | undefined {
  if (isDated(line, body)) return undefined;
  if (lacksName(line, body)) {
    const sums = matches.filter((sum) => sum.count > 1);
    const digits = sums.reduce((count, sum) => count + sum.digitsMatched(line, "rounded"), 0);
    return digits >= LEAST_DIGITS ? "likely" : undefined;
  }
  if (weightOfExactSums(line, matches) < BEYOND_CHANCE) return undefined;
  const isLong = matches.some((sum) => sum.count >= MANY_AMOUNTS);
  return matches.length > 1 || hasGaps(line, body) || isLong ? "possible" : undefined;
}

/** An amount is the less likely to be a sum by chance, the more digits it has and the larger it is. */
function weightOfExactSums(line: Line, matches: readonly Sum[]): number {
  let weight = 0;
  for (const sum of matches) {
    const digits = sum.digitsMatched(line, "exact");
    if (digits > 0 && sum.count >= LEAST_AMOUNTS) weight += digits + sum.magnitude;
  }
  return weight;
}

/** In a later part of a file, a row that only its sums could settle is a possible total. */
function likelihoodWithoutSums(line: Line, body: Body): Likelihood | undefined {
  if (!line.kinds.some(isValue)) return undefined;
  if (hasBareLabel(line, TOTAL(), body.names)) return "stated";
  if (isDated(line, body)) return undefined;
  return isLabelled(line, TOTAL()) || lacksName(line, body) ? "possible" : undefined;
}

/** Whether a row has nothing, or a dash, where most records have something. */
function hasGaps(line: Line, body: Body): boolean {
  return body.usualColumns().some((column) => !line.has(column) || line.isDash(column));
}

/** Whether a row lacks the name or the date that every record starts with. */
function lacksName(line: Line, body: Body): boolean {
  const startsBlank = line.first > 0 && body.filled.includes(0);
  return startsBlank || hasWordForValue(line, body);
}

/** For `Total` in a column of dates. */
function hasWordForValue(line: Line, { columns }: Body): boolean {
  return line.kinds[0] === "word" && columns.kinds[0] !== undefined;
}

/** A row that has its own date where the records have theirs is one of them. */
function isDated(line: Line, { columns }: Body): boolean {
  return line.count((kind, at) =>
    kind === "time" && columns.kinds[at] === "time" && !isClock(line.cells[at]!)
  ) > 0;
}

/** Durations such as `1:30` are added up too. */
function isClock(cell: string): boolean {
  return /^\s*\d+:/.test(cell);
}

/**
 * For the total that advertising and video reports put right under their header. It has a bare label
 * or none, and is the sum of the records below. A label also counts if they fill cells that it lacks.
 */
export function opensWithTotal(lines: Lines, body: Body): boolean {
  const line = lines.at(0)!;
  const hasLabel = line.kinds[line.first] === "word" && hasBareLabel(line, TOTAL(), body.names);
  if (!hasLabel && line.first === 0) return false;
  if (!line.kinds.includes("number")) return false;
  const next = times(LEAST_AMOUNTS, (at) => lines.at(1 + at));
  const areFilledAt = (column: number) => next.every((row) => row?.has(column));
  if (!areFilledAt(0)) return false;
  const isGappy = line.cells.some((_, column) => !line.has(column) && areFilledAt(column));
  if (hasLabel && isGappy) return true;
  return body.sums.some((sum) => isSumOfRowsBelow(lines, sum));
}

function isSumOfRowsBelow(lines: Lines, { column, decimal }: Sum): boolean {
  const line = lines.at(0)!;
  const sum = new Sum(column, decimal);
  const bound = 2 * Math.abs(sum.amountOf(line));
  for (let at = 1;; at++) {
    const row = lines.at(at);
    if (!row?.has(0) || !(sum.size < bound)) break;
    sum.add(sum.amountOf(row));
  }
  return sum.count >= LEAST_AMOUNTS && sum.digitsMatched(line, "rounded") >= LEAST_DIGITS;
}

/**
 * For `Closing balance,,84.50` among dated records. A balance that has a date is one of them, unless
 * its label stands in a column of values, or it lacks several cells that they all have.
 */
export function likelihoodOfBalance(line: Line, body: Body): Likelihood | undefined {
  if (line.filled < 2 || !body.columns.kinds.includes("time")) return undefined;
  if (!isLabelled(line, BALANCE)) return undefined;
  const isShort = line.filled <= MOST_CELLS_OF_BALANCE;
  const isMisplaced = isShort && hasWordForValue(line, body);
  const isUndated = isShort && !isDated(line, body);
  const isHollow = body.filled.filter((column) => !line.has(column)).length > 1;
  if (hasBareLabel(line, BALANCE, [])) {
    return isMisplaced || isUndated || isHollow ? "stated" : undefined;
  }
  const isBare = isUndated && isHollow && line.first > 0;
  return isMisplaced || isBare ? "likely" : undefined;
}

/** For a further `Total`, an `Average` or a balance, right under a total. */
export function likelihoodOfSummary(line: Line, body: Body): Likelihood | undefined {
  if (line.filled < 2) return undefined;
  const label = [TOTAL(), STATISTIC, BALANCE].find((label) => isLabelled(line, label));
  if (!label) return undefined;
  if (hasBareLabel(line, label, body.names)) return "stated";
  const isUnlike = hasGaps(line, body) || hasWordForValue(line, body);
  return isUnlike || label === TOTAL() ? "likely" : undefined;
}
