// Amounts as people write them: `−14,5`, `($1,200.00)`, `14.50- EUR` and `7%`.

import { lazily } from "../../stream/helpers/lazily.ts";
import { EITHER_WAY } from "./decimal_marks.ts";

/** An amount taken apart. */
export interface Amount {
  /** Its digits and marks, behind a plain minus if it is negative. */
  readonly number: string;
  /** Its currency or percent sign, or `""`. */
  readonly unit: string;
  /** Whether it is negative by brackets, or by a minus behind it. */
  readonly hasLedgerSign: boolean;
}

const UNIT = lazily(() =>
  /[A-Z]{0,3}\p{Sc}|%|[A-Z]{3}|[kK]r\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|RM|lei|руб\.?|грн|円|元|원/u
);
const DIGITS = /[.,]?\d(?:[\d.,'\s]*\d)?\.?(?:[eE][-+−]?\d+)?/;
const GAP = "[ \u00a0\u202f]?";
const AMOUNT = lazily(() =>
  new RegExp(
    `^([-+−(]?)${GAP}(${UNIT().source})?${GAP}([-+−(]?)${GAP}(${DIGITS.source})` +
      `${GAP}([-)]?)${GAP}(${UNIT().source})?([-)]?)$`,
    "u",
  )
);
const LONGEST = 400;

let currencyCodes: ReadonlySet<string> | undefined;

export function splitAmount(text: string): Amount | undefined {
  const match = text.length <= LONGEST && AMOUNT().exec(text);
  if (!match) return undefined;
  const [, outer, before, inner, digits, innerEnd, after, outerEnd] = match;
  const signs = `${outer}${inner}|${innerEnd}${outerEnd}`;
  const unit = before ?? after ?? "";
  if (before && after || !/^(?:[-+−]?\||\(\|\)|\|-)$/.test(signs)) return undefined;
  // `- 5` may as well be an item of a list.
  if (!unit && /^[-+−]\s|\s-$/.test(text)) return undefined;
  if (/^[A-Z]{3}$/.test(unit)) {
    if (!(currencyCodes ??= new Set(Intl.supportedValuesOf("currency"))).has(unit)) return;
  }
  const sign = signs === "|" ? "" : signs === "+|" ? "+" : "-";
  return { number: sign + digits!.replace("−", "-"), unit, hasLedgerSign: !signs.endsWith("|") };
}

/** Each amount's number without its unit and with a plain sign. Other cells stay as they are. */
export function bareNumbers(cells: readonly string[]): string[] {
  return cells.map((cell) => /^-?[\d.,]*$/.test(cell) ? cell : splitAmount(cell)?.number ?? cell);
}

export function readsEitherWay(cell: string): boolean {
  return EITHER_WAY.test(bareNumbers([cell.trim()])[0]!);
}

/**
 * Whether a column's brackets or trailing minuses are signs. Footnote marks such as `(1)` have no
 * fraction, and standard errors stand beside real minuses, or under each estimate.
 */
export function provesLedgerSigns(cells: readonly string[]): boolean {
  if (!cells.some((cell) => /[-)]$/.test(cell))) return false;
  const signed = cells.map((cell) => splitAmount(cell)?.hasLedgerSign === true);
  const alternate = cells.length > 3 && signed.every((is, at) => is === (at % 2 === 1));
  return cells.some((cell, at) => signed[at] && /\d[.,]\d/.test(cell)) && !alternate &&
    !cells.some((cell) => /^[-−]/.test(cell));
}
