// Spells a number as the cells of its column spell theirs.
import { mostCommon } from "../../stream/helpers/basics.ts";
import {
  type Amount,
  hasLeadingZero,
  isMoney,
  isTwoWay,
  ownMark,
  readsAsThousands,
  splitAmount,
} from "../../core/cells/amounts.ts";
import { spellOut } from "../../core/cells/calendar.ts";
import { ByOutline } from "../../core/cells/kinds.ts";
import { isDigit, mayHaveDigit, movePoint } from "../../core/cells/text.ts";
import type { Decimal } from "../../core/dialect/dialect.ts";
import { pass } from "../../core/issues/issues.ts";
import type { Column } from "../../core/types/column.ts";
import { ValueWithIssue } from "../../core/types/column_type.ts";
import { OPEN_MARK } from "../../core/types/value_issues.ts";
import { Unwritable } from "../../core/writing/options.ts";

/** What stands around an amount's digits, such as `(` and ` €)`. */
type Frame = readonly [before: string, after: string];

/** A cell that shows how amounts are written. */
interface Model extends Amount {
  readonly frame: Frame;
  readonly digits: string;
}

/** How one cell is to be written. */
interface Style {
  readonly positive: Frame;
  readonly negative: Frame;
  readonly isPercent: boolean;
  readonly mark: Decimal;
  /** The digits that zeros fill the whole part and the fraction up to. */
  readonly width: number;
  readonly places: number;
  readonly separator: string | undefined;
  /** The digits of each group before the last three. */
  readonly groupSize: number;
  /** A cell to follow, if all have an exponent. */
  readonly scientific: Model | undefined;
  /** Whether a number that a program writes with an exponent may keep that. */
  readonly takesExponent: boolean;
}

export type Exact = number | bigint | string;

/** What a column's cells show of its amounts. */
export class AmountForm {
  readonly #decimal: Decimal | undefined;
  readonly #fileMark: Decimal;
  readonly #all: readonly Model[];
  /** Those whose digits can be followed: they have no exponent, and are not like an open `1.200`. */
  readonly #models: readonly Model[];
  /** Whether the column has `1.200`, and does not show what that means. */
  readonly #isOpen: boolean;
  /** Whether nothing settles the column's mark, so that the cell which is replaced says most. */
  readonly #followsOld: boolean;
  readonly #styles = new ByOutline((old) => this.#styleLike(modelOf(old)));

  constructor(cells: readonly string[], { spelling, examine }: Column, fileMark: Decimal) {
    const isOpen = (model: Model) => isTwoWay(model) && hasOpenMark(examine!(textOf(model), false));
    this.#decimal = spelling.decimal;
    this.#fileMark = fileMark;
    this.#all = cells.flatMap((cell) => modelOf(cell) ?? []);
    this.#followsOld = !spelling.decimal || !(spelling.isFixed || this.#all.some(ownMark));
    this.#isOpen = this.#all.some(isOpen);
    this.#models = this.#all.filter((model) => !model.exponent && !isOpen(model));
  }

  /** `old` is the cell that the number replaces. */
  spell(exact: Exact, old: string): string {
    const style = this.#styleOf(old);
    const plain = plainOf(exact, style);
    if (this.#isOpen && plain.includes(".")) throw OPEN_COLUMN;
    return inStyle(plain, style);
  }

  /** Other ways to spell it, for a column that would not read that one back. */
  plainer(exact: Exact, old: string): string[] {
    const style = { ...this.#styleOf(old), separator: undefined, scientific: undefined };
    const plain = plainOf(exact, style);
    // Three digits behind a lone mark may be read either way.
    const changes = [{}, { places: 4 }, { places: 0, width: 0, takesExponent: true }];
    return changes.map((change) => inStyle(plain, { ...style, ...change }));
  }

  /** Words and long texts are no amounts, and so all have one style. */
  #styleOf(old: string): Style {
    return this.#styles.get(mayHaveDigit(old) && old.length <= LONGEST_MODEL ? old : "");
  }

  #styleLike(own: Model | undefined): Style {
    const [all, models] = [this.#all, this.#models];
    const unit = mostCommon(all.map(({ unit }) => unit));
    const model = own ?? [...models, ...all].find((model) => model.unit === unit);
    const hasExponents = all.some(({ exponent }) => exponent);
    const digits = own?.exponent || this.#isOpen ? undefined : own;
    const isLong = digits && (digits.whole.length > 3 || readsAsThousands(digits, this.#decimal));
    const grouped = isLong ? digits : models.find((model) => this.#separatorIn(model));
    const oldMark = own && this.#followsOld ? ownMark(own) : undefined;
    const widths = new Set(models.map(({ whole }) => whole.length));
    return {
      positive: this.#frameLike(model, false),
      negative: this.#frameLike(model, true),
      isPercent: model?.unit === "%",
      mark: oldMark ?? this.#decimal ?? this.#fileMark,
      width: widths.size === 1 && models.some(hasLeadingZero) ? models[0]!.whole.length : 0,
      places: this.#placesLike(digits),
      separator: grouped && this.#separatorIn(grouped),
      groupSize: models.some(hasPairs) ? 2 : 3,
      scientific: models.length === 0 && model?.exponent ? model : undefined,
      takesExponent: hasExponents || !model,
    };
  }

  #frameLike(model: Model | undefined, isNegative: boolean): Frame {
    if (!model) return [isNegative ? "-" : "", ""];
    const fits = ({ sign, unit }: Model) => isNegative === (sign === "-") && unit === model.unit;
    const known = [model, ...this.#all].find(fits);
    if (known) return known.frame;
    const [before, after] = model.frame.map((side) => side.replace(/['()+–−-]/g, ""));
    if (!isNegative) return [before!.trimStart(), after!];
    return [/\s$/.test(before!) ? `${before}-` : `-${before}`, after!];
  }

  /** A cell that ends in a zero has been filled up, whatever the others do. */
  #placesLike(own: Model | undefined): number {
    const places = leastPlaces(
      this.#models.map((model) => this.#fractionIn(model)),
      this.#models.some(isMoney),
    );
    if (!own) return places;
    const fraction = this.#fractionIn(own);
    return fraction.endsWith("0") ? fraction.length : Math.min(fraction.length, places);
  }

  #separatorIn(model: Model): string | undefined {
    return model.thousands || readsAsThousands(model, this.#decimal)
      ? /\D/.exec(model.digits)![0]
      : undefined;
  }

  #fractionIn(model: Model): string {
    return readsAsThousands(model, this.#decimal) ? "" : model.fraction;
  }
}

const LONGEST_MODEL = 64;

/** The digits that a cell is to show, as a program spells them. */
function plainOf(exact: Exact, { isPercent }: Style): string {
  return `${isPercent ? movePoint(Number(exact), 2) : exact}`;
}

function inStyle(plain: string, style: Style): string {
  const isNegative = plain.startsWith("-");
  const size = isNegative ? plain.slice(1) : plain;
  if (!isDigit(size.charCodeAt(0))) return plain;
  const [before, after] = isNegative ? style.negative : style.positive;
  return before + digitsOf(size, style) + after;
}

function digitsOf(size: string, style: Style): string {
  const { mark, scientific } = style;
  if (scientific) return withExponent(size, scientific).replace(".", mark);
  const hasExponent = size.includes("e");
  if (hasExponent && style.takesExponent) return size.replace(".", mark);
  const digits = hasExponent ? spellOut(size) : size;
  const point = digits.indexOf(".");
  const whole = (point < 0 ? digits : digits.slice(0, point)).padStart(style.width, "0");
  const fraction = (point < 0 ? "" : digits.slice(point + 1)).padEnd(style.places, "0");
  return inGroups(whole, style) + (fraction && mark + fraction);
}

function inGroups(whole: string, { separator, groupSize }: Style): string {
  if (!separator) return whole;
  let text = whole.slice(-3);
  for (let end = whole.length - 3; end > 0; end -= groupSize) {
    text = whole.slice(Math.max(0, end - groupSize), end) + separator + text;
  }
  return text;
}

/** A fraction with either mark would also say what the column's other cells mean. */
const OPEN_COLUMN = /* @__PURE__ */ new Unwritable(
  "has a fraction, and its column does not show which mark stands before one",
  /* @__PURE__ */ pass("decimal"),
);

function hasOpenMark(result: unknown): boolean {
  return result instanceof ValueWithIssue && result.details === OPEN_MARK;
}

function modelOf(cell: string): Model | undefined {
  const amount = splitAmount(cell);
  const [, before, digits, after] = /^(\D*)(\d(?:.*\d)?)(\D*)$/.exec(cell) ?? [];
  if (!amount || !digits) return undefined;
  // In `.5` and `12,-`, a mark stands beside the digits.
  const hasOuterMark = amount.mark !== "" && !digits.includes(amount.mark);
  return hasOuterMark ? undefined : { ...amount, frame: [before!, after!], digits };
}

/** Spells a number without a sign as `4.40000E+00` is spelt. */
function withExponent(plain: string, { fraction, exponent }: Model): string {
  const [whole = "", places = ""] = spellOut(plain).split(".");
  const first = (whole + places).search(/[1-9]/);
  const digits = first < 0 ? "0" : (whole + places).slice(first).replace(/0+$/, "");
  const power = first < 0 ? 0 : whole.length - 1 - first;
  const rest = digits.slice(1).padEnd(fraction.length, "0");
  const [, letter, ownSign, ownDigits] = /^(.)(\D?)(\d+)$/.exec(exponent)!;
  const size = `${Math.abs(power)}`.padStart(ownDigits!.length, "0");
  return `${digits[0]}${rest && "."}${rest}${letter}${power < 0 ? "-" : ownSign && "+"}${size}`;
}

function textOf({ frame: [before, after], digits }: Model): string {
  return before + digits + after;
}

/** India has twos before the last three. */
function hasPairs({ digits }: Model): boolean {
  return /,\d\d,/.test(digits);
}

const LEAST_DIGITS = 4;

/** The places that all fractions have, or that zeros at their end fill them up to. */
function leastPlaces(fractions: readonly string[], isOfMoney: boolean): number {
  const filled = fractions.filter((fraction) => fraction.endsWith("0"));
  if (filled.length > 0) return mostCommon(filled.map(({ length }) => length))!;
  // A few digits agree by chance: `1.5` does not ask for `2.0`.
  const areMany = fractions.length > 1 && fractions.join("").length >= LEAST_DIGITS;
  return areMany || isOfMoney ? Math.min(...fractions.map(({ length }) => length)) : 0;
}
