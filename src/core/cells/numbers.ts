// What a number keeps of the digits that it was read from.

import { type Amount, hasLeadingZero, mayBeCode } from "./amounts.ts";

/** A number keeps any 15 digits, and a program needs no more than 17 to write one. */
export const SAFE_DIGITS = 15;
const MOST_DIGITS = 17;
/** `toExponential` gives no more than 100 digits, and some are needed to see a tie. */
const MOST_PRINTED = 80;
const LEAST_NORMAL = 2.3e-308;

const SIMPLE = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

/** Whether a text is as most numbers are, so that `Number` reads it and every policy takes it. */
export function isSimple(text: string): boolean {
  return text.length <= SAFE_DIGITS && SIMPLE.test(text);
}

/** The digits of a plain spelling, without the zeros at both ends. */
function significantDigits(plain: string): string {
  const digits = plain.replace(/e.*|\D/gi, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end).replace(/^0+/, "");
}

/** Whether a number can stand for an amount at all. Beyond 2^53, neighbouring integers are one. */
export function isInRange(value: number, { exponent }: Amount): boolean {
  return Math.abs(value) <= (exponent ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER);
}

/** Whether a number prints back the digits of the plain spelling that it was read from. */
export function isExact(value: number, plain: string): boolean {
  const size = Math.abs(value);
  if (plain.length <= SAFE_DIGITS && size >= LEAST_NORMAL) return true;
  const digits = significantDigits(plain);
  if (digits === "" || digits.length > MOST_PRINTED) return digits === "";
  const printed = (count: number) => significantDigits(size.toExponential(count - 1));
  // JavaScript rounds a tie up, where C rounds it to an even digit.
  return printed(digits.length) === digits || printed(digits.length + 20) === `${digits}5`;
}

/** Whether a number says all that an amount did, so that nobody needs to be told of the change. */
export function losesNothing(value: number, plain: string, amount: Amount): boolean {
  const isShort = plain.length <= MOST_DIGITS || significantDigits(plain).length <= MOST_DIGITS;
  return isShort && isInRange(value, amount) && isExact(value, plain);
}

/** Whether an amount has no sign, zero or point that its value would not have. */
export function isCanonical(amount: Amount): boolean {
  const hasBarePoint = amount.mark !== "" && amount.fraction === "";
  return amount.sign !== "+" && !hasBarePoint && !hasLeadingZero(amount) && !mayBeCode(amount);
}

export function fitsInt64(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}
