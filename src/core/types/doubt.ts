// `1.200` may be a little over one, or twelve hundred. These rules say when a file leaves that open.
import { EITHER_WAY, hasImplausiblePoints, provenMark } from "../cells/decimal_marks.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { NumberFormat } from "./numbers.ts";

/** How many cells can be read with only one decimal mark, for each mark. */
export type Proofs = Readonly<Record<Decimal, number>>;

/** What is known about a file's numbers before a column is looked at. */
export interface NumberHints {
  /** The file's decimal mark, and whether the caller gave it. */
  readonly decimal: Decimal;
  readonly isDecimalGiven: boolean;
  /** Semicolons are the delimiter of countries that put points between thousands. */
  readonly hasSemicolons: boolean;
  /** Those of all the file's columns of numbers. Few files need them counted. */
  proofs(): Proofs;
}

/**
 * What becomes of a column's numbers that can be read either way. They are `"told"` of and read,
 * or `"refused"`, or `"awaited"` where the sample has none and a late one is judged by itself.
 */
export type Doubt = "told" | "refused" | "awaited";

/** One cell may be a slip of the hand, so it proves nothing about other columns. */
const LEAST_PROOFS = 2;
const NUMERIC_SHARE = 0.8;

/** Whether detection has found semicolons and no decimal comma, and the caller has named no mark. */
export function mayGroupByPoints(
  syntax: Syntax | undefined,
  given: { decimal?: unknown },
): boolean {
  return given.decimal === undefined && syntax?.found.isDecimalGuessed === true &&
    syntax.decimal === "." && syntax.delimiter === ";";
}

export function countProofs(columns: readonly (readonly string[])[]): Proofs {
  const proofs = { ".": 0, ",": 0 };
  for (const cells of columns) {
    const numbers = cells.filter((cell) => /^[-+]?[\d., ']+$/.test(cell));
    const areLists = numbers.some((cell) => /,(?!\d{3}\b)\d+,/.test(cell));
    if (areLists || numbers.length < NUMERIC_SHARE * cells.length) continue;
    for (const mark of numbers.map(provenMark)) if (mark) proofs[mark]++;
  }
  return proofs;
}

/** Whether no cell of a column shows what its marks mean. */
export function isUnproven(cells: readonly string[]): boolean {
  return cells.every((cell) => EITHER_WAY.test(cell) || !/[.,]/.test(cell));
}

/** Whether other columns prove the file's decimal mark, so that the other mark groups thousands. */
export function fileProvesDecimal({ decimal, proofs }: NumberHints): boolean {
  const { [decimal]: own, [decimal === "." ? "," : "."]: other } = proofs();
  return own >= LEAST_PROOFS && other === 0;
}

/** The doubt that remains once a column's sample has been found to fit a format. */
export function doubtAbout(
  cells: readonly string[],
  format: NumberFormat,
  hints: NumberHints,
): Doubt | undefined {
  if (hints.isDecimalGiven) return undefined;
  if (!isUnproven(cells)) return doubtAboutThousands(cells, format, hints);
  if (format.thousands) return undefined;
  if (!cells.some((cell) => EITHER_WAY.test(cell) && cell.includes(format.decimal))) {
    const isOpen = hints.hasSemicolons && format.decimal === "." && hints.proofs()["."] === 0;
    return isOpen ? "awaited" : undefined;
  }
  const { ".": points, ",": commas } = hints.proofs();
  if (format.decimal === ",") {
    return points > 0 || !hints.hasSemicolons && commas < LEAST_PROOFS ? "told" : undefined;
  }
  if (commas === 0 && (points > 0 || !hints.hasSemicolons)) return undefined;
  return hasImplausiblePoints(cells) ? "refused" : "told";
}

/**
 * Money seldom has three decimals, so `1.200 €` is a fraction only if the file proves its mark, and
 * no whole price such as `950 €` stands beside it.
 */
export function doubtsMoney(cells: readonly string[], format: NumberFormat, hints: NumberHints) {
  if (hints.isDecimalGiven || format.thousands || !isUnproven(cells)) return false;
  return hasImplausiblePoints(cells.map((cell) => cell.replace(",", "."))) ||
    !fileProvesDecimal(hints);
}

/** A lone `3,5` among `1.250`, `2.125` and `4.750` must not make thousands of them. */
function doubtAboutThousands(
  cells: readonly string[],
  { decimal, thousands }: NumberFormat,
  hints: NumberHints,
): Doubt | undefined {
  // A point is the usual mark, so `"1,250"` beside `3.5` is no surprise.
  if (thousands !== "." && !(thousands === "," && hints.hasSemicolons)) return undefined;
  if (cells.some((cell) => /[.,].*[.,]/.test(cell))) return undefined;
  const own = cells.filter((cell) => provenMark(cell) === decimal).length;
  if (hints.proofs()[decimal] > own) return undefined;
  const grouped = cells.filter((cell) => cell.includes(thousands)).length;
  return grouped > own ? "refused" : own < LEAST_PROOFS ? "told" : undefined;
}
