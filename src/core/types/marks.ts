// `1.200` may be a little over one, or twelve hundred. These rules say when a file leaves that open.

import { type Amount, isTwoWay, markOfFraction, otherMark, ownMark } from "../cells/amounts.ts";
import { isPaddedTwoWay, isSmallWhole } from "../cells/decimal_marks.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { Evidence, Proofs } from "./evidence.ts";
import type { Policy, Spelling, Trust, Trusts } from "./spelling.ts";
import { countOf, type Group, MOST_ODD, type Survey } from "./survey.ts";

export type Amounts = readonly Group<Amount>[];
type ColumnMarks = Pick<Spelling, "decimal" | "trusts" | "isFixed">;

/** One cell may be a slip of the hand, so it proves nothing about other columns. */
export const LEAST_PROOFS = 2;
const NUMERIC_SHARE = 0.8;
/** Where these are the money, a comma parts thousands. */
const COMMA_FOR_THOUSANDS = /^[$£¥₹]$/;

export const SURE: Trusts = { fraction: "sure", price: "sure", thousands: "sure" };
const REFUSED: Trusts = { fraction: "refused", price: "refused", thousands: "refused" };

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
  const proofs = { ".": 0, ",": 0 };
  for (const { count, words, amounts } of columns) {
    const hasLists = words.some(({ text }) => /^\d+,\d+,[\d,]+$/.test(text));
    if (hasLists || countOf(amounts) < NUMERIC_SHARE * count) continue;
    for (const { parts, count } of amounts) {
      const mark = markOfFraction(parts);
      if (mark) proofs[mark] += count;
    }
  }
  return proofs;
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
  const points = countOf(amounts, (amount) => ownMark(amount) === ".");
  const commas = countOf(amounts, (amount) => ownMark(amount) === ",");
  if (points + commas === 0) return marksOfFile(amounts, evidence, policy);

  const [fewer, more] = points < commas ? [points, commas] : [commas, points];
  const hasBoth = fewer === more || fewer > MOST_ODD * countOf(amounts);
  if (hasBoth) return { decimal: undefined, trusts: REFUSED };
  const decimal = points > commas ? "." : ",";
  const thousands = trustInThousands(amounts, decimal, evidence, policy);
  return { decimal, trusts: { ...SURE, thousands: forPolicy(thousands, policy) } };
}

/** Whether a two-way amount is left unread, with this trust in it. */
export function refuses(trust: Trust, amount: Amount): boolean {
  return trust === "told unless padded" ? isPaddedTwoWay(amount) : trust === "refused";
}

/** What a person would have to ask about, `"auto"` leaves as text. */
function forPolicy(trust: Trust, policy: Policy): Trust {
  return policy === "guessed" && trust !== "sure" ? "refused" : trust;
}

/** A lone `3,5` among `1.250`, `2.125` and `4.750` must not make thousands of them. */
function trustInThousands(
  amounts: Amounts,
  decimal: Decimal,
  evidence: Evidence,
  policy: Policy,
): Trust {
  // A point is the usual mark, so `"1,250"` beside `3.5` is no surprise.
  if (decimal === "." && !evidence.hasSemicolons) return "sure";
  const proving = amounts.filter(({ parts }) => ownMark(parts) === decimal);
  const showsThousands = proving.some(({ parts }) => parts.thousands === otherMark(decimal));
  const hasCents = proving.some(({ parts }) => parts.fraction.length === 2);
  if (showsThousands) return "sure";
  if (hasCents && policy !== "lossless") return "sure";

  const own = countOf(proving);
  const grouped = countOf(amounts, (amount) => isTwoWay(amount) && amount.mark !== decimal);
  const isOutnumbered = grouped > own;
  if (!isOutnumbered && own >= LEAST_PROOFS) return "sure";
  const isProvenElsewhere = evidence.proofs()[decimal] > own;
  if (isProvenElsewhere) return "sure";
  return isOutnumbered ? "refused" : "told";
}

/** For a column in which no cell shows what its marks mean. */
function marksOfFile(amounts: Amounts, evidence: Evidence, policy: Policy): ColumnMarks {
  const { decimal, hasSemicolons } = evidence;
  const twoWays = amounts.map(({ parts }) => parts).filter(isTwoWay);
  // A column of whole numbers is not worth a look at all the others.
  if (twoWays.length === 0 && !hasSemicolons && decimal === ".") {
    return { decimal, trusts: { ...REFUSED, fraction: "sure" } };
  }
  const proofs = evidence.proofs();
  const isProven = proofs[decimal] >= LEAST_PROOFS && proofs[otherMark(decimal)] === 0;
  const hasWhole = amounts.some(({ parts }) => isSmallWhole(parts));
  const isImplausible = hasWhole &&
    twoWays.some((amount) => amount.mark === decimal && isPaddedTwoWay(amount));
  const areDollars = policy !== "lossless" && !hasSemicolons && decimal === "." &&
    amounts.some(({ parts }) => COMMA_FOR_THOUSANDS.test(parts.unit));

  let fraction: Trust = "sure";
  if (doubtsFractions(decimal, proofs, hasSemicolons)) {
    if (decimal === "," || !hasWhole) fraction = "told";
    else fraction = isImplausible ? "refused" : "told unless padded";
  }
  const trusts: Trusts = {
    fraction: forPolicy(fraction, policy),
    price: isProven && !isImplausible ? "sure" : "refused",
    thousands: isProven || areDollars ? "sure" : "refused",
  };
  return { decimal, trusts, isFixed: twoWays.length > 0 };
}

/** Whether a file speaks against its own decimal mark, or too little for it. */
function doubtsFractions(decimal: Decimal, proofs: Proofs, hasSemicolons: boolean): boolean {
  if (proofs[otherMark(decimal)] > 0) return true;
  if (decimal === ".") return hasSemicolons && proofs["."] === 0;
  return !hasSemicolons && proofs[","] < LEAST_PROOFS;
}
