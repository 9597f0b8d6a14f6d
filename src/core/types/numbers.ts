import type { Decimal } from "../dialect/dialect.ts";
import { MISFIT } from "./cell_reader.ts";

export interface NumberFormat {
  readonly decimal: Decimal;
  readonly thousands?: string | undefined;
}

const EXACT = /^-?(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d+))?([eE][-+]?\d+)?$/;
const SIMPLE = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const LENIENT = /^[-+]?(?=\.?\d)\d*(?:\.\d*)?([eE][-+]?\d+)?$/;
const MOST_DIGITS = 17;

/**
 * An exponent as programs write one: `2.5E-07`, `470e-6` or `1e5`. Codes such as `482915e2`,
 * `47E0112` and `1E05` have neither a point nor a sign.
 */
const SCIENTIFIC = /^-?(?:\d*\.\d+e[-+]?\d{1,4}|\d{1,3}e[-+]\d{1,4}|\de(?:0|[1-9]\d*))$/i;

/** The number that a text spells, unless something of the text would be lost in it. */
export function exactNumber(text: string): number | typeof MISFIT {
  if (text.length <= 15 && SIMPLE.test(text)) return Number(text);
  const match = EXACT.exec(text);
  if (!match) return MISFIT;
  const value = Number(text);
  const [, whole = "", fraction = "", exponent] = match;

  if (exponent && !SCIENTIFIC.test(text)) return MISFIT;
  const digits = whole + fraction;
  const first = digits.search(/[1-9]/);
  if (first < 0) return value;
  const isDamaged = /[1-9]/.test(digits.slice(first + MOST_DIGITS)) || value === 0 ||
    Math.abs(value) > (exponent ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER);
  return isDamaged ? MISFIT : value;
}

/**
 * For a column that the caller says holds numbers: allows `+5`, `007` and rounding of fractions.
 */
export function lenientNumber(text: string): number | typeof MISFIT {
  const match = LENIENT.exec(text);
  const value = Number(text);
  const most = match?.[1] ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER;
  return match && Math.abs(value) <= most ? value : MISFIT;
}

export function exactBigint(text: string): bigint | typeof MISFIT {
  return /^(?:0|-?[1-9]\d{0,99})$/.test(text) ? BigInt(text) : MISFIT;
}

export function lenientBigint(text: string): bigint | typeof MISFIT {
  return /^[-+]?\d{1,4096}$/.test(text) ? BigInt(text) : MISFIT;
}

/** Makes a function that respells a number with a point and no groups, or else gives `""`. */
export function respelling({ decimal, thousands }: NumberFormat): (text: string) => string {
  const withPoint = (text: string) =>
    decimal === "." ? text : text.includes(".") ? "" : text.replace(",", ".");
  if (thousands === undefined) return withPoint;
  const mark = thousands === " " ? "[ \u00a0\u202f]" : thousands.replace(/\W/g, "\\$&");
  const marks = new RegExp(mark, "g");
  const grouped = new RegExp(`^[-+]?[1-9]\\d{0,2}(?:${mark}\\d{3})+(?:[${decimal}]\\d+)?$`);
  return (text) => withPoint(grouped.test(text) ? text.replace(marks, "") : text);
}

export function withinInt64<Value>(value: Value): Value | typeof MISFIT {
  return typeof value === "bigint" && BigInt.asIntN(64, value) !== value ? MISFIT : value;
}
