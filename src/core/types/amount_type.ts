// The types of amounts: numbers, currencies and percentages.
import {
  type Amount,
  isCanonical,
  isMoney,
  isTwoWay,
  isWhole,
  mayBeCode,
  mayBeRoundedId,
  otherMark,
  ownMark,
  plainSpelling,
  readsAsThousands,
  splitAmount,
} from "../cells/amounts.ts";
import { spellOut } from "../cells/calendar.ts";
import { isPaddedTwoWay, isSmallWhole, markShownBy, mayBeAddress } from "../cells/kinds.ts";
import { fitsInt64, isExact, isInRange, isSimple, losesNothing, movePoint } from "../cells/text.ts";
import type { Decimal, Syntax } from "../dialect/dialect.ts";
import {
  type ColumnStats,
  countOf,
  type Evidence,
  type Group,
  MOST_ODD,
  type Proofs,
} from "./column_stats.ts";
import {
  isRefused,
  type Parse,
  type Policy,
  refusal,
  type Spelling,
  type Trusts,
  TYPE_ERROR,
  type TypeFormat,
  ValueWithIssue,
} from "./column_type.ts";
import {
  FIRST_CURRENCY,
  OPEN_MARK,
  OPEN_SIGN,
  OTHER_MARK,
  OTHER_SIGN,
  otherCurrency,
  ROUNDED,
  ROUNDED_ID,
  TOO_LONG,
} from "./value_issues.ts";

// `1.200` may be a little over one, or twelve hundred. These rules say when a file leaves that open.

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
export const REFUSED: Trusts = { fraction: false, price: false, thousands: false };

/** Whether detection has found semicolons and no decimal comma, and the caller has named no mark. */
export function mayGroupByPoints(
  syntax: Syntax | undefined,
  given: { decimal?: unknown },
): boolean {
  return given.decimal === undefined && syntax?.found.isDecimalGuessed === true &&
    syntax.decimal === "." && syntax.delimiter === ";";
}

/** Only columns of numbers count, and none that has a list such as `1,2,3`. */
export function countProofs(columns: readonly ColumnStats[]): Proofs {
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
  const grouped = countOf(amounts, (amount) => readsAsThousands(amount, decimal));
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

// Columns of amounts: how their spelling is settled, and how a cell is read by it.

/** Makes a value of an amount and its plain spelling, or gives `TYPE_ERROR` or a `ValueWithIssue`. */
export type Convert = (plain: string, amount: Amount, spelling: Spelling) => unknown;

export function settleAmounts(given: TypeFormat, policy: Policy, evidence: Evidence): Spelling {
  const { amounts } = evidence.stats;
  const marks = settleMarks(amounts, evidence, policy, given.decimal);
  const currency = policy === "lossless" ? undefined : usualCurrency(amounts);
  return {
    ...given,
    ...marks,
    policy,
    thousands: given.thousands ?? thousandsIn(amounts, marks),
    currency,
    hasLedgerSigns: policy === "given" || currency !== undefined || provesLedgerSigns(amounts),
    isWhole: areWhole(amounts),
  };
}

/** A spreadsheet leaves six digits of a long number, and a measurement such as `5.97E+24` has fewer. */
const LEAST_PLACES_OF_ID = 4;

function areWhole(amounts: Amounts): boolean {
  const areLikeIds = amounts.every(({ parts }) => isWhole(parts) || mayBeRoundedId(parts));
  return areLikeIds &&
    amounts.some(({ parts }) => isWhole(parts) || parts.fraction.length >= LEAST_PLACES_OF_ID);
}

/** Of two that are as usual, the one that sorts first. */
function usualCurrency(amounts: Amounts): string | undefined {
  const counts = new Map<string, number>();
  for (const { parts, count } of amounts) {
    if (isMoney(parts)) counts.set(parts.unit, (counts.get(parts.unit) ?? 0) + count);
  }
  if (counts.size === 0) return undefined;
  return [...counts.keys()].sort().sort((a, b) => counts.get(b)! - counts.get(a)!)[0];
}

function thousandsIn(
  amounts: Amounts,
  { decimal }: Pick<Spelling, "decimal">,
): string | undefined {
  const grouped = amounts.find(({ parts }) => parts.thousands);
  if (grouped || !decimal) return grouped?.parts.thousands;
  const isGrouped = amounts.some(({ parts }) => readsAsThousands(parts, decimal));
  return isGrouped ? otherMark(decimal) : undefined;
}

/** Fewer cells can be half in brackets by chance. */
const LEAST_PAIRED = 4;
const LONG = 100;

/**
 * Whether a column's brackets or trailing minuses are signs. Footnote marks such as `(1)` have no
 * fraction, and standard errors stand beside real minuses, or are one to each estimate.
 */
function provesLedgerSigns(amounts: Amounts): boolean {
  const signed = amounts.filter(({ parts }) => parts.hasLedgerSign);
  const hasMinus = amounts.some(({ parts }) => parts.sign === "-" && !parts.hasLedgerSign);
  if (hasMinus || !signed.some(({ parts }) => parts.fraction || parts.thousands)) return false;
  const areSmall = signed.every(({ text, parts }) => text.endsWith(")") && parts.whole.length < 4);
  const count = countOf(amounts);
  // A long sample may end between an estimate and its error.
  const arePaired = Math.abs(count - 2 * countOf(signed)) <= (count > LONG ? 1 : 0);
  return !(areSmall && arePaired && count >= LEAST_PAIRED);
}

/** `convert` has the last word on a cell whose spelling fits the column's. */
export function amountParser(spelling: Spelling, convert: Convert): Parse {
  const { thousands, decimal } = spelling;
  const hasOwnThousands = thousands !== undefined && !",.' ".includes(thousands);
  const takesSimple = convert === toNumber && decimal === "." &&
    spelling.trusts!.fraction && !hasGuessedSigns(spelling);
  return (text) => {
    if (takesSimple && isSimple(text)) return Number(text);
    const amount = splitAmount(hasOwnThousands ? text.replaceAll(thousands, "'") : text);
    if (!amount || !takesStyle(spelling.policy, amount)) return TYPE_ERROR;
    const frameRefusal = checkFrame(amount, spelling);
    const markIssue = checkMark(amount, spelling);
    if (frameRefusal === TYPE_ERROR || markIssue === TYPE_ERROR) return TYPE_ERROR;
    if (isRefused(markIssue)) return markIssue;

    const value = convert(plainSpelling(amount, decimal), amount, spelling);
    if (value === TYPE_ERROR) return TYPE_ERROR;
    if (frameRefusal) return frameRefusal;
    if (value instanceof ValueWithIssue) return value;
    if (markIssue) return new ValueWithIssue(value, markIssue.details);
    if (amount.sign === "-" && !amount.hasLedgerSign && hasGuessedSigns(spelling)) {
      return new ValueWithIssue(value, OTHER_SIGN);
    }
    return spelling.isWhole && mayBeRoundedId(amount)
      ? new ValueWithIssue(value, ROUNDED_ID)
      : value;
  };
}

/** Whether brackets were taken for signs because the sample had no minus. */
export function hasGuessedSigns({ policy, currency, hasLedgerSigns }: Spelling): boolean {
  return hasLedgerSigns === true && policy !== "given" && currency === undefined;
}

function takesStyle(policy: Policy, amount: Amount): boolean {
  if (policy === "lossless") return amount.style !== "loose" && !amount.unit && isCanonical(amount);
  return policy === "given" || !mayBeCode(amount);
}

type Check = ValueWithIssue | typeof TYPE_ERROR | undefined;

/** Whether an amount's unit and sign are the column's. */
function checkFrame(amount: Amount, spelling: Spelling): Check {
  const { type, policy, currency } = spelling;
  const { unit } = amount;
  if (unit && (unit === "%") !== (type === "percent")) return TYPE_ERROR;
  if (isMoney(amount) && unit !== currency) {
    if (currency) return refusal(otherCurrency(unit, currency));
    return policy === "given" ? refusal(FIRST_CURRENCY) : TYPE_ERROR;
  }
  return amount.hasLedgerSign && !spelling.hasLedgerSigns ? refusal(OPEN_SIGN) : undefined;
}

/** An amount that can be read in only one way is read so, unless the column's mark is fixed. */
function checkMark(amount: Amount, { decimal, trusts, isFixed, policy }: Spelling): Check {
  if (!isTwoWay(amount)) {
    const own = ownMark(amount);
    if (own === undefined || own === decimal) return undefined;
    return isFixed || policy === "lossless"
      ? TYPE_ERROR
      : new ValueWithIssue(undefined, OTHER_MARK);
  }
  const isFraction = amount.mark === decimal;
  const asFraction = isMoney(amount) ? trusts!.price : trusts!.fraction;
  const isTrusted = isFraction ? asFraction : trusts!.thousands;
  return isTrusted ? undefined : refusal(OPEN_MARK);
}

export const toNumber: Convert = (plain, amount, { policy }) => {
  const value = Number(plain);
  if (!isInRange(value, amount)) return TYPE_ERROR;
  if (policy === "lossless") return losesNothing(value, plain, amount) ? value : refusal(TOO_LONG);
  return isExact(value, plain) ? value : rounded(value, policy);
};

/** Only a caller who has asked for a number gets the nearest one. */
function rounded(value: number, policy: Policy): ValueWithIssue {
  return policy === "given" ? new ValueWithIssue(value, ROUNDED) : refusal(TOO_LONG);
}

/** Without its sign, `7` could mean 7% or 700%. Only zero is the same either way. */
export const toShare: Convert = (plain, amount, { policy }) => {
  const value = Number(plain);
  const lacksSign = amount.unit === "" && value !== 0;
  if (lacksSign || !isInRange(value, amount)) return TYPE_ERROR;
  const share = movePoint(value, -2);
  return isExact(value, plain) ? share : rounded(share, policy);
};

/** An exponent of more digits is no amount, and would fill the memory with zeros. */
const LONG_EXPONENT = /[1-9]\d{3}/;

export const toDecimal: Convert = (plain, { exponent }) => {
  if (LONG_EXPONENT.test(exponent)) return TYPE_ERROR;
  const withWhole = plain.replace(/^(-?)\./, "$10.");
  const spelt = exponent ? spellOut(withWhole.toLowerCase()) : withWhole;
  return spelt.replace(/^(-?)0+(?=\d)/, "$1");
};

/** Longer digits are more likely a code. */
const MOST_GUESSED_DIGITS = 100;

export const toBigint: Convert = (plain, amount, { policy, hasInt64 }) => {
  const isCode = policy !== "given" && (plain.length > MOST_GUESSED_DIGITS || plain === "-0");
  if (isCode || amount.exponent || !/^-?\d+$/.test(plain)) return TYPE_ERROR;
  const value = BigInt(plain);
  return hasInt64 && !fitsInt64(value) ? TYPE_ERROR : value;
};
