// Spells a number as the cells of its column spell theirs.
import { mostCommon } from "../../stream/helpers/basics.ts";
import {
  type Amount,
  hasLeadingZero,
  isTwoWay,
  ownMark,
  splitAmount,
} from "../../core/cells/amounts.ts";
import { spellOut } from "../../core/cells/calendar.ts";
import { movePoint } from "../../core/cells/text.ts";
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

/** What a column's cells show of its amounts. */
export class AmountForm {
  readonly #decimal: Decimal | undefined;
  readonly #fileMark: Decimal;
  /** Whether the column has `1.200`, and does not show what that means. */
  readonly #isOpen: boolean;
  /** The most usual kind of cell. It is absent if the column has no amounts. */
  readonly #usual: Model | undefined;
  /** By sign and unit. */
  readonly #frames = new Map<string, Frame>();
  readonly #grouped: Model | undefined;
  readonly #places: number;
  /** Which of its amounts have an exponent. */
  readonly #exponents: "none" | "some" | "all";

  /** The digits that zeros fill the whole part up to. */
  readonly #width: number;

  constructor(cells: readonly string[], { spelling, examine }: Column, fileMark: Decimal) {
    const all = cells.flatMap((cell) => modelOf(cell) ?? []);
    const isOpen = (model: Model) => isTwoWay(model) && hasOpenMark(examine!(textOf(model), false));
    const models = all.filter((model) => !isOpen(model));
    const unit = mostCommon(all.map(({ unit }) => unit));
    this.#decimal = spelling.decimal;
    this.#fileMark = fileMark;
    this.#isOpen = models.length < all.length;
    const fixed = models.filter(({ exponent }) => !exponent);
    const share = fixed.length > 0 ? "some" : "all";
    this.#exponents = fixed.length === models.length ? "none" : share;

    this.#usual = [...fixed, ...all].find((model) => model.unit === unit);

    for (const model of all.toReversed()) this.#frames.set(keyOf(model), model.frame);

    const grouped = models.filter((model) => this.#separatorIn(model));
    this.#grouped = grouped.find(hasPairs) ?? grouped[0];
    this.#places = leastPlaces(fixed.map((model) => this.#fractionIn(model)));
    this.#width = models.find(hasLeadingZero)?.whole.length ?? 0;
  }

  /** The ways to spell a number, the best first. `old` is the cell that it replaces. */
  *spellings(exact: number | bigint | string, old: string): Generator<string> {
    const own = modelOf(old);
    const model = own ?? this.#usual;
    const mark = this.#decimal ?? (own && ownMark(own)) ?? this.#fileMark;
    const shortest = `${model?.unit === "%" ? movePoint(Number(exact), 2) : exact}`;
    if (this.#isOpen && shortest.includes(".")) throw OPEN_COLUMN;
    const [, sign, whole, fraction = ""] = /^(-?)(\d+)\.?(\d+)?$/.exec(spellOut(shortest)) ?? [];
    const [before, after] = model && whole ? this.#frameFor(sign === "-", model) : [sign ?? "", ""];
    const spell = (whole: string, fraction: string) =>
      before + whole + (fraction && mark + fraction) + after;

    if (whole && model?.exponent && this.#exponents === "all") {
      yield before + withExponent(shortest, model).replace(".", mark) + after;
    }
    // A column that has some exponents takes another.
    const staysShort = shortest.includes("e") && (!model || this.#exponents !== "none");
    if (whole && !staysShort) {
      const padded = fraction.padEnd(this.#placesFor(own), "0");
      yield spell(this.#inGroups(whole.padStart(this.#width, "0"), own), padded);
      // Three digits behind a lone mark may be read either way.
      yield spell(whole, padded.length === 3 ? `${padded}0` : padded);
    }
    yield before + shortest.slice(sign?.length).replace(".", mark) + after;
  }

  #frameFor(isNegative: boolean, model: Model): Frame {
    if (isNegative === (model.sign === "-")) return model.frame;
    const known = this.#frames.get(keyOf({ ...model, sign: isNegative ? "-" : "" }));
    if (known) return known;
    const [before, after] = model.frame.map((side) => side.replace(/['()+–−-]/g, ""));
    if (!isNegative) return [before!.trimStart(), after!];
    return [/\s$/.test(before!) ? `${before}-` : `-${before}`, after!];
  }

  /** A cell that ends in a zero has been filled up, whatever the others do. */
  #placesFor(own: Model | undefined): number {
    if (!own || own.exponent || this.#isOpen) return this.#places;
    const fraction = this.#fractionIn(own);
    return fraction.endsWith("0") ? fraction.length : Math.min(fraction.length, this.#places);
  }

  #inGroups(whole: string, own: Model | undefined): string {
    const isLong = own !== undefined && (own.whole.length > 3 || this.#isThousands(own));
    const model = isLong && !this.#isOpen ? own : this.#grouped;
    const separator = model && this.#separatorIn(model);
    if (!separator || whole.length <= 3) return whole;
    const size = this.#grouped && hasPairs(this.#grouped) ? 2 : 3;
    let text = whole.slice(-3);
    for (let end = whole.length - 3; end > 0; end -= size) {
      text = whole.slice(Math.max(0, end - size), end) + separator + text;
    }
    return text;
  }

  #separatorIn(model: Model): string | undefined {
    return model.thousands || this.#isThousands(model) ? /\D/.exec(model.digits)![0] : undefined;
  }

  #fractionIn(model: Model): string {
    return this.#isThousands(model) ? "" : model.fraction;
  }

  #isThousands(model: Model): boolean {
    return isTwoWay(model) && model.mark !== this.#decimal;
  }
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

/** Spells the size of a number as `4.40000E+00` is spelt. */
function withExponent(plain: string, { fraction, exponent }: Model): string {
  const [whole = "", places = ""] = spellOut(plain).replace("-", "").split(".");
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

function keyOf({ sign, unit }: Amount): string {
  return sign === "-" ? sign + unit : unit;
}

/** India has twos before the last three. */
function hasPairs({ digits }: Model): boolean {
  return /,\d\d,/.test(digits);
}

/** The places that all fractions have, or that zeros at their end fill them up to. */
function leastPlaces(fractions: readonly string[]): number {
  const filled = fractions.filter((fraction) => fraction.endsWith("0"));
  const shared = fractions.length > 0 ? Math.min(...fractions.map(({ length }) => length)) : 0;
  return mostCommon(filled.map(({ length }) => length)) ?? shared;
}
