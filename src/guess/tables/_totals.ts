// A row is a total if its label says so, and it has the sums or the gaps of one.
import { isValue } from "../../core/cells/kinds.ts";
import type { Body } from "./_body.ts";
import type { Line } from "./_line.ts";
import type { Lines } from "./_look_ahead.ts";
import { BALANCE, hasLabel, hasSummaryWord, hasWord, STATISTIC, TOTAL } from "./_summaries.ts";
import { Sum } from "./_sums.ts";
import type { Ruling } from "./roles.ts";

/** Without a label, sums with fewer digits than these may be there by chance. */
const LEAST_DIGITS = 2;

/** If so many have all had a name, a last row without one is worth telling of. */
const MANY_RECORDS = 8;

const PROVEN: Ruling = { role: "total" };
const GUESSED: Ruling = { role: "total", isGuess: true };
const KEPT: Ruling = { role: "data", looksLike: "total" };

/** Where a row stands. It is `last` if no record follows, and `under` a total that is. */
type Place = "inside" | "last" | "under";

/**
 * The rulings on a run of odd rows, with its totals found. `isEnd` says that the table ends in it.
 * Each is worked out only when it is asked for, so that the sums have come up to its row.
 */
export function* withTotals(
  lines: readonly Line[],
  rulings: readonly Ruling[],
  body: Body,
  isEnd: boolean,
): Generator<Ruling> {
  const mayBeSummary = (line: Line) =>
    line.isDrawn || hasSummaryWord(line) || hasWord(line, STATISTIC);
  const isRecord = (line: Line, at: number) => rulings[at]!.role === "data" && !mayBeSummary(line);
  const lastRecord = isEnd ? lines.findLastIndex(isRecord) : lines.length;
  let placeAtEnd: Place = "last";
  for (const [at, ruling] of rulings.entries()) {
    const place: Place = at < lastRecord ? "inside" : placeAtEnd;
    const total = rulingOnTotal(lines[at]!, body, place);
    if (total?.role === "total" && place !== "inside") placeAtEnd = "under";
    yield total && (total.role === "total" || ruling.role === "data") ? total : ruling;
  }
}

/** Gives nothing for a row that shows no sign of a total or a balance. */
export function rulingOnTotal(line: Line, body: Body, place: Place): Ruling | undefined {
  if (line.extent < 2 || !line.kinds.some(isValue)) return undefined;
  if (place === "inside" && !hasSummaryWord(line)) return undefined;
  const ruling = asTotal(line, body, place) ?? asBalance(line, body, place) ??
    asSummary(line, body, place);
  return ruling === GUESSED && body.expected ? KEPT : ruling;
}

function asTotal(line: Line, body: Body, place: Place): Ruling | undefined {
  const sums = body.sums.filter((sum) => sum.digitsMatched(line) > 0);
  const isLast = place !== "inside";
  const isMisplaced = body.isMisplaced(line);
  const lacking = body.usualColumns().filter((column) => line.lacks(column));
  const gaps = lacking.length;
  if (hasLabel(line, TOTAL(), body.names)) {
    // A small amount that equals the only one above it is no sum.
    const hasSums = sums.some((sum) =>
      sum.count > 1 || sum.digitsMatched(line) > LEAST_DIGITS || gaps > 0
    );
    if (hasSums || isMisplaced) return PROVEN;
    if (body.isMidway) return isLast ? PROVEN : { ...KEPT, needsSums: true };
    if (!isLast) return gaps > 0 ? KEPT : undefined;
    if (gaps === 0) return place === "under" ? PROVEN : KEPT;
    // Records may have such gaps too.
    const isSure = body.expected ||
      lacking.some((column) => body.filled.includes(column));
    return isSure ? PROVEN : GUESSED;
  }
  if (isDated(line, body)) return undefined;
  const digits = sums.reduce(
    (count, sum) => count + (sum.count > 1 ? sum.digitsMatched(line) : 0),
    0,
  );
  const hasSums = digits >= LEAST_DIGITS;
  // `Total Paints` is a name, unless it is unlike the records in some other way too.
  if (hasWord(line, TOTAL())) {
    if (hasSums) return gaps > 0 || isMisplaced ? PROVEN : KEPT;
    return isMisplaced && gaps > 0 ? GUESSED : undefined;
  }
  const lacksName = isMisplaced || (line.first > 0 && body.filled.includes(0));
  if (!isLast || !lacksName) return undefined;
  if (hasSums) return GUESSED;
  if (body.isMidway) return KEPT;
  const standsOut = gaps > 1 || body.rows >= MANY_RECORDS;
  return standsOut && !line.kinds.includes("word") ? KEPT : undefined;
}

/** For `Closing balance,,84.50` among dated records. One that has its date needs more gaps. */
function asBalance(line: Line, body: Body, place: Place): Ruling | undefined {
  if (!body.kinds.includes("time") || !hasWord(line, BALANCE)) return undefined;
  const isHollow = body.filled.filter((column) => !line.has(column)).length > 1;
  const isBare = hasLabel(line, BALANCE, []);
  const isUnlike = body.isMisplaced(line) || (isHollow && place !== "inside");
  if (isDated(line, body)) return isBare && isUnlike ? PROVEN : undefined;
  if (isBare) return PROVEN;
  return isUnlike ? GUESSED : undefined;
}

/** For an `Average` or `Total of all depots` right under the last total. */
function asSummary(line: Line, body: Body, place: Place): Ruling | undefined {
  const label = [TOTAL(), STATISTIC, BALANCE].find((label) => hasWord(line, label));
  if (place !== "under" || !label) return undefined;
  return hasLabel(line, label, body.names) ? PROVEN : GUESSED;
}

/** A row that has its own date where the records have theirs is one of them. `1:30` may be a sum. */
function isDated({ kinds, cells }: Line, body: Body): boolean {
  return kinds.some((kind, at) =>
    kind === "time" && body.kinds[at] === "time" && !/^\s*\d+:/.test(cells[at]!)
  );
}

/** For the total that advertising and video reports put right under their header. */
export function rulingOnOpening(lines: Lines, body: Body): Ruling | undefined {
  const line = lines.at(0)!;
  const isLabelled = hasLabel(line, TOTAL(), body.names);
  if (!isLabelled && line.first === 0) return undefined;
  if (!body.sums.some((sum) => isSumOfRowsBelow(lines, sum))) return undefined;
  return isLabelled ? PROVEN : KEPT;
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
  return sum.count > 2 && sum.digitsMatched(line) >= LEAST_DIGITS;
}
