// What is asked of any cell's text, before any grammar.
import { lazily, remembering } from "../../stream/helpers/basics.ts";

/** The cells of a record, as text. */
export type Row = readonly string[];

export function isBlank(cell: string): boolean {
  const first = cell.charCodeAt(0);
  return !(first > 0x20 && first < 0x80) && cell.trim() === "";
}

/** Whether a cell has nothing, before or after typing. */
export function isEmptyValue(value: unknown): boolean {
  return value === "" || value === null || value === undefined;
}

export function countFilled(row: readonly string[]): number {
  let count = 0;
  for (let at = 0; at < row.length; at++) if (!isBlank(row[at]!)) count++;
  return count;
}

/** Where the last cell that holds anything ends. */
export function extentOf(row: Row): number {
  return row.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/**
 * Whether the line at `at` is a note: it starts as comments usually do. Notes are still rows, but
 * they do not count towards a sample, and say nothing about a dialect or a table's width.
 */
export function startsNote(text: string, at = 0): boolean {
  const first = text.charAt(at);
  return first === "/" ? text[at + 1] === "/" : first === "#" || first === "%";
}

// Values in other scripts: `１，２００`, `١٢٣٫٥` and `२५/३/२०२४`.

const DIGIT = /* @__PURE__ */ lazily(() => /\p{Nd}/u);
const BEYOND_ASCII = /[^ -~]/gu;
const MAY_DIFFER = /[^ -~¡-\u05ff]/;
const FULL_WIDTH_SHIFT = 0xfee0;

/** Arabic has marks of its own. A mark of direction says nothing about a value. */
const MARKS: Readonly<Record<string, string>> = {
  "٫": ".",
  "٬": "'",
  "٪": "%",
  "،": ",",
  "\u061c": "",
  "\u200e": "",
  "\u200f": "",
};

const inAscii = /* @__PURE__ */ remembering((character: string) => {
  const code = character.codePointAt(0)!;
  if (/[！-～]/.test(character)) return String.fromCharCode(code - FULL_WIDTH_SHIFT);
  if (/\s/.test(character)) return " ";
  // Unicode keeps the digits of each script together, from zero to nine.
  let zero = code + 1;
  while (DIGIT().test(String.fromCodePoint(zero - 1))) zero--;
  return zero <= code ? `${(code - zero) % 10}` : MARKS[character] ?? character;
}, 4096);

/** A text with the digits, marks and spaces of ASCII. Letters of other scripts stay as they are. */
export function withAsciiMarks(text: string): string {
  return MAY_DIFFER.test(text) ? text.replace(BEYOND_ASCII, inAscii) : text;
}

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** Every digit beyond ASCII is beyond the Latin, Greek and Cyrillic letters too. */
export function mayHaveDigit(text: string): boolean {
  return /[\d\u0660-\uffff]/.test(text);
}

// Values as programs spell them, and what a number keeps of the digits that it was read from.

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

/**
 * An exponent as programs write one: `2.5E-07`, `470e-6` or `1e5`. Codes such as `482915e2`,
 * `47E0112` and `1E05` have neither a point nor a sign.
 */
export const SCIENTIFIC = /^(?:\d*\.\d+e[-+]?\d{1,4}|\d{1,3}e[-+]\d{1,4}|\de(?:0|[1-9]\d*))$/i;

const PLAIN = /^-?((?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(e[-+]?\d+)?)$/i;

/** Reads a number as a program spells it, unless that would lose anything or it may be a code. */
export function plainNumber(text: string): number | undefined {
  const [, size, exponent = ""] = PLAIN.exec(text) ?? [];
  if (size === undefined || (exponent && !SCIENTIFIC.test(size))) return undefined;
  const value = Number(text);
  return losesNothing(value, text, { exponent }) ? value : undefined;
}

/** The digits of a plain spelling, without the zeros at both ends. */
function significantDigits(plain: string): string {
  const digits = plain.replace(/e.*|\D/gi, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end).replace(/^0+/, "");
}

/** The part of an amount that says how large it may be. */
interface WithExponent {
  readonly exponent: string;
}

/** Whether a number can stand for an amount at all. Beyond 2^53, neighbouring integers are one. */
export function isInRange(value: number, { exponent }: WithExponent): boolean {
  return Math.abs(value) <= (exponent ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER);
}

/** Whether a number prints back the digits of the plain spelling that it was read from. */
export function isExact(value: number, plain: string): boolean {
  const size = Math.abs(value);
  if (plain.length <= SAFE_DIGITS && size >= LEAST_NORMAL) return true;
  // Most long numbers were printed by a program, with the fewest digits that give them back.
  if (`${value}` === plain) return true;
  const digits = significantDigits(plain);
  if (digits === "" || digits.length > MOST_PRINTED) return digits === "";
  const printed = (count: number) => significantDigits(size.toExponential(count - 1));
  // JavaScript rounds a tie up, where C rounds it to an even digit.
  return printed(digits.length) === digits || printed(digits.length + 20) === `${digits}5`;
}

/** Whether a number says all that an amount did, so that nobody needs to be told of the change. */
export function losesNothing(
  value: number,
  plain: string,
  amount: WithExponent,
): boolean {
  const isShort = plain.length <= MOST_DIGITS || significantDigits(plain).length <= MOST_DIGITS;
  return isShort && isInRange(value, amount) && isExact(value, plain);
}

export function fitsInt64(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

/** Reads `true` and `false`, in any case. */
export function plainTruth(text: string): boolean | undefined {
  const word = text.length <= 5 ? text.toLowerCase() : "";
  return word === "true" || word === "false" ? word === "true" : undefined;
}

/** Multiplies by a power of ten in decimal, so that 7 and -2 give just what `0.07` does. */
export function movePoint(value: number, places: number): number {
  const [digits, power] = value.toExponential().split("e");
  return power === undefined ? value : Number(`${digits}e${Number(power) + places}`);
}

export function isBlankValue(value: unknown): boolean {
  return typeof value === "string" ? isBlank(value) : isEmptyValue(value);
}
