import { isValue } from "../../core/cells/kinds.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import { times } from "../../stream/helpers/numbers.ts";
import type { Body } from "./_body.ts";
import type { Line } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";
import { BALANCE } from "./_note_start.ts";
import { Sum } from "./_sums.ts";

const TOTAL = lazily(() =>
  /(?<!\p{L})(?:(?:sub|grand)?-?total\p{L}{0,3}|totaal|totaux|sum|summ[ae]|somme|som|soma|suma|(?:zwischen|end|gesamt)summe|(?:ins)?gesamt|overall|razem|ogółem|celkem|spolu|összesen|yhteensä|i alt|toplam|итого|всего|разом|σύνολο|المجموع|סה"כ)(?!\p{L})|[合総总總小][計计]|[합총소]계/iu
);
const MOST_CELLS_OF_BALANCE = 4;
const SUMMARY =
  /^(?:average|avg|mean|median|min(?:imum)?|max(?:imum)?|count|std\.? ?dev|(?:closing )?balance)\b/i;

/** The evidence of sums that must be exact, over this many amounts, if nothing else marks a total. */
const BEYOND_CHANCE = 5;
const LEAST_AMOUNTS = 3;
const LEAST_DIGITS = 2;
/** One payment may settle a few invoices, but hardly this many. */
const MANY_AMOUNTS = 20;

/**
 * Whether a row totals those above it. It is `"marked"` by a label or by being unlike the records.
 * One that is known only by its `"sums"` may as well be a payment that settles the rows above.
 */
export function signOfTotal(line: Line, body: Body): "marked" | "sums" | undefined {
  if (body.rows === 0 || line.filled < 2 && line.first === 0) return undefined;
  const matches = body.sums.filter((sum) => sum.digitsMatched(line, "rounded") > 0);
  const hasGaps = body.filled.some((column) => !line.has(column));
  if (body.isMidway) return signWithoutSums(line, body, hasGaps);
  if (matches.length === 0 && !hasGaps && !hasWordForValue(line, body)) return undefined;
  if (isLabelled(line, TOTAL())) {
    const isUnlike = hasGaps || hasWordForValue(line, body) && hasBareLabel(line);
    if (isDated(line, body) && !hasGaps && !hasBareLabel(line)) return undefined;
    return matches.length > 0 || isUnlike && line.kinds.some(isValue) ? "marked" : undefined;
  }
  const add = (least: number, weigh: (sum: Sum) => number) =>
    matches.reduce((weight, sum) => sum.count >= least ? weight + weigh(sum) : weight, 0);
  if (isDated(line, body)) return undefined;
  if (line.first > 0 && body.filled.includes(0) || hasWordForValue(line, body)) {
    return add(2, (sum) => sum.digitsMatched(line, "rounded")) > 1 ? "marked" : undefined;
  }
  const evidence = add(LEAST_AMOUNTS, (sum) => {
    const digits = sum.digitsMatched(line, "exact");
    return digits > 0 ? digits + sum.magnitude : 0;
  });
  if (evidence < BEYOND_CHANCE) return undefined;
  const isLong = matches.some((sum) => sum.count >= MANY_AMOUNTS);
  return matches.length > 1 || hasGaps || isLong ? "sums" : undefined;
}

/** In a later part of a file, a row that only its sums could settle is taken to have them. */
function signWithoutSums(line: Line, body: Body, hasGaps: boolean): "marked" | "sums" | undefined {
  if (!line.kinds.some(isValue) || isDated(line, body) && !hasBareLabel(line)) return undefined;
  if (isLabelled(line, TOTAL())) return hasGaps || hasBareLabel(line) ? "marked" : "sums";
  return line.first > 0 && body.filled.includes(0) || hasWordForValue(line, body)
    ? "sums"
    : undefined;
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
  const hasLabel = line.kinds[line.first] === "word" && hasBareLabel(line);
  if (!hasLabel && line.first === 0 || !line.kinds.includes("number")) return false;
  const next = times(LEAST_AMOUNTS, (at) => lines.at(1 + at));
  const areFilledAt = (column: number) => next.every((row) => row?.has(column));
  if (!areFilledAt(0)) return false;
  const hasGaps = line.cells.some((_, column) => !line.has(column) && areFilledAt(column));
  return hasLabel && hasGaps || body.sums.some((sum) => isSumOfRowsBelow(lines, sum));
}

function isSumOfRowsBelow(lines: Lines, { column, decimal }: Sum): boolean {
  const line = lines.at(0)!;
  const sum = new Sum(column, decimal);
  const bound = 2 * Math.abs(sum.amountOf(line));
  for (let at = 1, row; (row = lines.at(at))?.has(0) && sum.size < bound; at++) {
    sum.add(sum.amountOf(row!));
  }
  return sum.count >= LEAST_AMOUNTS && sum.digitsMatched(line, "rounded") >= LEAST_DIGITS;
}

/**
 * For `Closing balance,,84.50` among dated records. A balance that has a date is one of them, unless
 * its label stands in a column of values, or it lacks several cells that they all have.
 */
export function isBalance(line: Line, body: Body): boolean {
  if (line.filled < 2 || !body.columns.kinds.includes("time") || !isLabelled(line, BALANCE)) {
    return false;
  }
  const gaps = body.filled.filter((column) => !line.has(column));
  return gaps.length > 1 && isLabelled(line, /(?:balance|saldo)$/i) ||
    line.filled <= MOST_CELLS_OF_BALANCE && (!isDated(line, body) || hasWordForValue(line, body));
}

/** For a further `Total` or an `Average`, right under a total. */
export function isSummary(line: Line): boolean {
  return line.filled > 1 && (isLabelled(line, TOTAL()) || isLabelled(line, SUMMARY));
}

function isLabelled({ cells, kinds }: Line, label: RegExp): boolean {
  const first = kinds.indexOf("word");
  return first >= 0 && label.test(cells[first]!.trim());
}

/** Whether a row's first word says no more than `Total` or `Grand total:` does. */
function hasBareLabel({ cells, kinds }: Line): boolean {
  return cells[kinds.indexOf("word")]?.replace(TOTAL(), "").replace(/grand|[\s:]/gi, "") === "";
}

/** For `Total` in a column of dates. */
function hasWordForValue(line: Line, { columns }: Body): boolean {
  return line.kinds[0] === "word" && columns.kinds[0] !== undefined;
}
