// Columns of amounts: how their spelling is settled, and how a cell is read by it.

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
  splitAmount,
} from "../cells/amounts.ts";
import {
  fitsInt64,
  isExact,
  isInRange,
  isSimple,
  losesNothing,
  movePoint,
} from "../cells/numbers.ts";
import { spellOut } from "../cells/spell_number.ts";
import { isRefused, MISFIT, type Parse, refusal, Remark } from "./cell_reader.ts";
import type { TypeFormat } from "./column_type.ts";
import type { Evidence } from "./evidence.ts";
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
} from "./findings.ts";
import { type Amounts, settleMarks } from "./marks.ts";
import type { Policy, Spelling } from "./spelling.ts";
import { countOf } from "./survey.ts";

/** Makes a value of an amount and its plain spelling, or gives `MISFIT` or a `Remark`. */
export type Convert = (plain: string, amount: Amount, spelling: Spelling) => unknown;

export function settleAmounts(given: TypeFormat, policy: Policy, evidence: Evidence): Spelling {
  const { amounts } = evidence.survey;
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
  const isGrouped = amounts.some(({ parts }) => isTwoWay(parts) && parts.mark !== decimal);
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
    if (!amount || !takesStyle(spelling.policy, amount)) return MISFIT;
    const frameRefusal = checkFrame(amount, spelling);
    const markRemark = checkMark(amount, spelling);
    if (frameRefusal === MISFIT || markRemark === MISFIT) return MISFIT;
    if (isRefused(markRemark)) return markRemark;

    const value = convert(plainSpelling(amount, decimal), amount, spelling);
    if (value === MISFIT) return MISFIT;
    if (frameRefusal) return frameRefusal;
    if (value instanceof Remark) return value;
    if (markRemark) return new Remark(value, markRemark.finding);
    if (amount.sign === "-" && !amount.hasLedgerSign && hasGuessedSigns(spelling)) {
      return new Remark(value, OTHER_SIGN);
    }
    return spelling.isWhole && mayBeRoundedId(amount) ? new Remark(value, ROUNDED_ID) : value;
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

type Check = Remark | typeof MISFIT | undefined;

/** Whether an amount's unit and sign are the column's. */
function checkFrame(amount: Amount, spelling: Spelling): Check {
  const { type, policy, currency } = spelling;
  const { unit } = amount;
  if (unit && (unit === "%") !== (type === "percent")) return MISFIT;
  if (isMoney(amount) && unit !== currency) {
    if (currency) return refusal(otherCurrency(unit, currency));
    return policy === "given" ? refusal(FIRST_CURRENCY) : MISFIT;
  }
  return amount.hasLedgerSign && !spelling.hasLedgerSigns ? refusal(OPEN_SIGN) : undefined;
}

/** An amount that can be read in only one way is read so, unless the column's mark is fixed. */
function checkMark(amount: Amount, { decimal, trusts, isFixed, policy }: Spelling): Check {
  if (!isTwoWay(amount)) {
    const own = ownMark(amount);
    if (own === undefined || own === decimal) return undefined;
    return isFixed || policy === "lossless" ? MISFIT : new Remark(undefined, OTHER_MARK);
  }
  const isFraction = amount.mark === decimal;
  const asFraction = isMoney(amount) ? trusts!.price : trusts!.fraction;
  const isTrusted = isFraction ? asFraction : trusts!.thousands;
  return isTrusted ? undefined : refusal(OPEN_MARK);
}

export const toNumber: Convert = (plain, amount, { policy }) => {
  const value = Number(plain);
  if (!isInRange(value, amount)) return MISFIT;
  if (policy === "lossless") return losesNothing(value, plain, amount) ? value : refusal(TOO_LONG);
  return isExact(value, plain) ? value : rounded(value, policy);
};

/** Only a caller who has asked for a number gets the nearest one. */
function rounded(value: number, policy: Policy): Remark {
  return policy === "given" ? new Remark(value, ROUNDED) : refusal(TOO_LONG);
}

/** Without its sign, `7` could mean 7% or 700%. Only zero is the same either way. */
export const toShare: Convert = (plain, amount, { policy }) => {
  const value = Number(plain);
  const lacksSign = amount.unit === "" && value !== 0;
  if (lacksSign || !isInRange(value, amount)) return MISFIT;
  const share = movePoint(value, -2);
  return isExact(value, plain) ? share : rounded(share, policy);
};

/** An exponent of more digits is no amount, and would fill the memory with zeros. */
const LONG_EXPONENT = /[1-9]\d{3}/;

export const toDecimal: Convert = (plain, { exponent }) => {
  if (LONG_EXPONENT.test(exponent)) return MISFIT;
  const withWhole = plain.replace(/^(-?)\./, "$10.");
  const spelt = exponent ? spellOut(withWhole.toLowerCase()) : withWhole;
  return spelt.replace(/^(-?)0+(?=\d)/, "$1");
};

/** Longer digits are more likely a code. */
const MOST_GUESSED_DIGITS = 100;

export const toBigint: Convert = (plain, amount, { policy, hasInt64 }) => {
  const isCode = policy !== "given" && (plain.length > MOST_GUESSED_DIGITS || plain === "-0");
  if (isCode || amount.exponent || !/^-?\d+$/.test(plain)) return MISFIT;
  const value = BigInt(plain);
  return hasInt64 && !fitsInt64(value) ? MISFIT : value;
};
