// `1.200` may be a little over one, or twelve hundred. These rules say when a file leaves that open.

import { type Amount, isMoney, isTwoWay, otherMark } from "../cells/amounts.ts";
import { isPaddedTwoWay, isSmallWhole, markShownBy, mayBeAddress } from "../cells/decimal_marks.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { Evidence, Proofs } from "./evidence.ts";
import type { Policy, Spelling, Trusts } from "./spelling.ts";
import { countOf, type Group, MOST_ODD, type Survey } from "./survey.ts";

export type Amounts = readonly Group<Amount>[];
type ColumnMarks = Pick<Spelling, "decimal" | "trusts" | "isFixed">;

/** One cell may be a slip of the hand, so it proves nothing about other columns. */
export const LEAST_PROOFS = 2;
const NUMERIC_SHARE = 0.8;
/** Where these are the money, a comma parts thousands. */
const COMMA_FOR_THOUSANDS = /^[$£¥₹]$/;
/** For `1,3`, which may be a list of two choices. */
export const LIKE_CHOICES = /^\d\d?,\d?[1-9]$/;

export const SURE: Trusts = { fraction: true, price: true, thousands: true };
const REFUSED: Trusts = { fraction: false, price: false, thousands: false };

/** Whether detection has found semicolons and no decimal comma, and the caller has named no mark. */
export function mayGroupByPoints(
  syntax: Syntax | undefined,
  given: { decimal?: unknown },
): boolean {
  return given.decimal === undefined && syntax?.found.isDecimalGuessed === true &&
    syntax.decimal === "." && syntax.delimiter === ";";
}

/** Only columns of numbers count, and none that has a list such as `1,2,3`. */
export function countProofs(columns: readonly Survey[]): Proofs {
  const counts = { ".": 0, ",": 0 };
  // What no slip and no list would give: money, thousands, or a long fraction in several cells.
  const weights = { ".": 0, ",": 0 };
  for (const { count, words, amounts } of columns) {
    const hasLists = words.some(({ text }) => /^\d+,\d+,[\d,]+$/.test(text));
    if (hasLists || countOf(amounts) < NUMERIC_SHARE * count) continue;
    for (const { text, parts, count } of amounts) {
      const mark = markShownBy(parts);
      if (!mark || mayBeAddress(parts)) continue;
      counts[mark] += count;
      if (isMoney(parts) || parts.thousands) weights[mark] += LEAST_PROOFS;
      else if (!LIKE_CHOICES.test(text)) weights[mark] += count;
    }
  }
  const settled = ([".", ","] as const).find((mark) =>
    weights[mark] >= LEAST_PROOFS && counts[otherMark(mark)] === 0
  );
  return { ...counts, settled };
}

/** What the marks of a column's amounts mean. `given` is the caller's mark for this column. */
export function settleMarks(
  amounts: Amounts,
  evidence: Evidence,
  policy: Policy,
  given?: Decimal,
): ColumnMarks {
  if (given || evidence.isDecimalGiven) {
    return { decimal: given ?? evidence.decimal, trusts: SURE, isFixed: true };
  }
  const points = countOf(amounts, (amount) => markShownBy(amount) === ".");
  const commas = countOf(amounts, (amount) => markShownBy(amount) === ",");
  if (points + commas === 0) return marksOfFile(amounts, evidence, policy);
  const [fewer, more] = points < commas ? [points, commas] : [commas, points];
  const hasBoth = fewer === more || fewer > MOST_ODD * countOf(amounts);
  if (hasBoth) return { decimal: undefined, trusts: REFUSED };
  const decimal = points > commas ? "." : ",";
  return { decimal, trusts: { ...SURE, thousands: trustsThousands(amounts, decimal, evidence) } };
}

/** A lone `3,5` among `1.250`, `2.125` and `4.750` must not make thousands of them. */
function trustsThousands(amounts: Amounts, decimal: Decimal, evidence: Evidence): boolean {
  // A point is the usual mark, so `"1,250"` beside `3.5` is no surprise.
  if (decimal === "." && !evidence.hasSemicolons) return true;
  const proving = amounts.filter(({ parts }) => markShownBy(parts) === decimal);
  const isTelling = (amount: Amount) =>
    amount.thousands === otherMark(decimal) || amount.fraction.length === 2 || isTwoWay(amount);
  if (proving.some(({ parts }) => isTelling(parts))) return true;
  const own = countOf(proving);
  const grouped = countOf(amounts, (amount) => isTwoWay(amount) && amount.mark !== decimal);
  if (grouped <= own && own >= LEAST_PROOFS) return true;
  return evidence.proofs()[decimal] > own;
}

/** For a column in which no cell shows what its marks mean. */
function marksOfFile(amounts: Amounts, evidence: Evidence, policy: Policy): ColumnMarks {
  const { decimal, hasSemicolons } = evidence;
  const twoWays = amounts.map(({ parts }) => parts).filter(isTwoWay);
  // A column of whole numbers is not worth a look at all the others.
  if (twoWays.length === 0 && !hasSemicolons && decimal === ".") {
    return { decimal, trusts: { ...REFUSED, fraction: true } };
  }
  const proven = provenMarkOf(evidence);
  const mark = proven ?? decimal;
  // Whoever pads `1.200` with zeros would have written `45.000` beside it, rather than `45`.
  const isImplausible = amounts.some(({ parts }) => isSmallWhole(parts)) &&
    twoWays.some((amount) => amount.mark === mark && isPaddedTwoWay(amount));
  const areDollars = policy !== "lossless" && !hasSemicolons && mark === "." &&
    amounts.some(({ parts }) => COMMA_FOR_THOUSANDS.test(parts.unit));
  const trusts: Trusts = {
    fraction: proven !== undefined || trustsFractions(evidence, isImplausible),
    price: proven !== undefined && !isImplausible,
    thousands: proven !== undefined || areDollars,
  };
  return { decimal: mark, trusts, isFixed: twoWays.length > 0 };
}

/** The decimal mark that the file's other columns settle, if they do. */
function provenMarkOf({ decimal, expectsPoints, proofs }: Evidence): Decimal | undefined {
  const { settled, ...counts } = proofs();
  if (counts[decimal] >= LEAST_PROOFS && counts[otherMark(decimal)] === 0) return decimal;
  // A codec may have written one column with a mark of its own.
  return expectsPoints && settled !== decimal ? undefined : settled;
}

/** Whether a file's decimal mark holds, where its cells are too few to prove it. */
function trustsFractions(evidence: Evidence, isImplausible: boolean): boolean {
  const { decimal, hasCommas, hasSemicolons, expectsPoints } = evidence;
  const proofs = evidence.proofs();
  if (decimal === ",") return hasSemicolons && proofs["."] === 0;
  if (expectsPoints && !isImplausible) return true;
  if (proofs[","] > 0) return false;
  if (hasCommas || proofs["."] > 0) return true;
  return !hasSemicolons && !isImplausible;
}
