import { hasTag, toJson } from "../../stream/helpers/inspect.ts";
import { DUMPED_NULL } from "../dialect/backslashes.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { Advice } from "../issues/finding.ts";
import { isPadding } from "../tokens/locator.ts";
import { Unwritable } from "./_unwritable.ts";
import { FORMULA_SIGNS, guardFormula, hidesFormula } from "./formulas.ts";
import type { QuoteMode, WriteSettings } from "./options.ts";

export const OTHER_ENCODING: Advice = {
  action: "choose another",
  option: "encoding",
  isForWriting: true,
};

const SHORT = 48;

const CTRL_Z = 0x1a;
const SPACE = 0x20;

/** A number or a date that is already spelt, for a column with a spelling of its own. */
export class Spelt {
  readonly spell: () => string;

  /** `spell` is called when the cell's place is known, as it may throw `Unwritable`. */
  constructor(spell: () => string) {
    this.spell = spell;
  }
}

/** Turns values into fields of one dialect. */
export class CellWriter {
  /** The characters that may keep a string from being written as it is. */
  readonly suspects: string;
  /** Whether a string without suspects or padding is surely written as it is, and none throws. */
  readonly isSimple: boolean;
  /** Whether a string with a suspect only needs one character around it, and doubled inside it. */
  readonly quotesPlainly: boolean;
  readonly #syntax: Syntax;
  readonly #quoteMode: QuoteMode;
  readonly #dateFormat: ((date: Date) => string) | undefined;
  readonly #findUnencodable: WriteSettings["findUnencodable"];
  readonly #nullValue: string;
  /** Strings that need quotes to be told from a missing value. */
  readonly #reserved: ReadonlySet<string>;
  readonly #hasDecimalComma: boolean;
  readonly #spellNumber: (value: number) => string;
  readonly #escapeFormulas: boolean;
  readonly #marks: RegExp;
  readonly #units: readonly string[];
  readonly #escaped: RegExp;
  /** Numbers are written as they are, unless the dialect uses one of their characters. */
  readonly #hasPlainNumbers: boolean;

  constructor(syntax: Syntax, options: WriteSettings, quoteMode: QuoteMode) {
    const { delimiter, quote, endQuote, escape, newline, trim, backslashes } = syntax;
    this.#syntax = syntax;
    this.#quoteMode = quoteMode;
    this.#dateFormat = options.spellDate;
    this.#findUnencodable = options.findUnencodable;
    this.#nullValue = options.nullValue ?? (backslashes ? DUMPED_NULL : "");
    const reserved = [...options.reserved ?? [], ...options.nullValue ? [options.nullValue] : []];
    this.#reserved = new Set(reserved);
    this.#spellNumber = options.spellOut ?? spellNumber;
    this.#hasDecimalComma = options.decimal === ",";
    this.#escapeFormulas = options.escapeFormulas ?? false;
    const marks = `${delimiter}${quote}${endQuote}${newline}\r\n${backslashes ? "\\\t\0" : ""}`;
    this.#marks = new RegExp(`[${pattern(marks)}]`);
    this.#units = [...new Set(marks.split(""))];
    this.#escaped = backslashes
      ? new RegExp(`[${pattern(marks)}]|\x1a$`, "gu")
      : new RegExp(`${pattern(endQuote)}|${pattern(escape)}`, "g");
    this.#hasPlainNumbers = this.#quoteMode !== "always" && !this.#hasDecimalComma &&
      !this.#marks.test("0123456789.e+-NaInfity");

    this.suspects = marks + reserved.map((text) => text.slice(0, 1)).join("") +
      (this.#escapeFormulas ? FORMULA_SIGNS : "");
    this.isSimple = this.#quoteMode === "necessary" && quote !== "" && !trim &&
      !this.#reserved.has("");
    this.quotesPlainly = this.suspects === marks && quote.length === 1 && endQuote === quote &&
      escape === quote;
  }

  write(value: unknown): string {
    if (typeof value === "string") {
      const text = this.#encodable(this.#escapeFormulas ? guardFormula(value) : value);
      const isReserved = this.#reserved.size > 0 && this.#reserved.has(text);
      const isPlain = this.#quoteMode === "necessary" && !isReserved && !this.#mustQuote(text);
      return isPlain ? text : this.quote(text);
    }
    if (typeof value === "number" && this.#hasPlainNumbers) return this.#spellNumber(value);
    if (typeof value === "object" && value !== null) {
      const plain = plainValue(value);
      if (typeof plain !== "object" || plain === null) return this.write(plain);
      value = plain;
    }
    const isNull = value === null || value === undefined;
    if (isNull && this.#syntax.backslashes) return this.#nullValue;
    const text = isNull ? this.#nullValue : this.#encodable(this.#spell(value));
    // In quotes, a null would be the text that stands for it.
    const mustStayBare = isNull && this.#reserved.has(text);
    if (this.#quoteMode === "always" && !mustStayBare) return this.quote(text);
    if (value instanceof Spelt && hidesFormula(text)) return this.quote(text);
    return this.#mustQuote(text) ? this.quote(text) : text;
  }

  isEncodable(text: string): boolean {
    return !this.#findUnencodable?.(text);
  }

  #encodable(text: string): string {
    const problem = this.#findUnencodable?.(text);
    if (problem) throw new Unwritable(problem, OTHER_ENCODING);
    return text;
  }

  #spell(value: unknown): string {
    if (value instanceof Spelt) return value.spell();
    if (this.#dateFormat && hasTag(value, "Date")) return this.#dateFormat(value as Date);
    if (typeof value !== "number") return spell(value);
    const text = this.#spellNumber(value);
    return this.#hasDecimalComma ? text.replace(".", ",") : text;
  }

  quote(text: string): string {
    const { quote, endQuote, escape, escaped } = this.#syntax;
    if (escaped) {
      return quote + text.replace(this.#escaped, (mark, at) => escaped(mark, text[at + 1])) +
        endQuote;
    }

    if (quote === "") throw new Unwritable("needs quotes, but quote is null");
    if (escape !== endQuote) {
      return quote + text.replace(this.#escaped, (mark) => escape + mark) + endQuote;
    }
    let field = quote;
    let from = 0;
    for (let at = text.indexOf(endQuote); at >= 0; at = text.indexOf(endQuote, from)) {
      const end = at + endQuote.length;
      field += text.slice(from, end) + endQuote;
      from = end;
    }
    return field + text.slice(from) + endQuote;
  }

  #mustQuote(text: string): boolean {
    const { delimiter, quote, trim } = this.#syntax;
    // When read, an empty field is lost among runs of spaces, and so is a last Ctrl-Z.
    if (text === "") return trim && delimiter === " ";
    const first = text.charCodeAt(0);
    const last = text.charCodeAt(text.length - 1);
    if (last === CTRL_Z) return true;
    if (trim && (isPadding(first) || isPadding(last))) return true;
    // Without quotes, only what would really be misread is refused.
    if (quote !== "" && (first === SPACE || last === SPACE)) return true;
    if (this.#escapeFormulas && quote !== "" && hidesFormula(text)) return true;
    // On long text, a search for each mark beats one for all of them.
    if (text.length <= SHORT) return this.#marks.test(text);
    for (const unit of this.#units) if (text.includes(unit)) return true;
    return false;
  }

  /** Quotes a field that was written without. */
  protect(field: string): string {
    const { quote, escaped } = this.#syntax;
    if (escaped && !(quote && field.startsWith(quote))) {
      return field.replace(/^[^\\]/u, (first) => escaped(first));
    }
    return quote !== "" && field.startsWith(quote) ? field : this.quote(field);
  }
}

/** A regular expression for exactly this text, which also serves inside a character class. */
function pattern(text: string): string {
  return text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function spellNumber(value: number): string {
  return value === 0 && 1 / value < 0 ? "-0" : `${value}`;
}

/** What `JSON.stringify` would take an object for. A date stays one, as it has its own spelling. */
export function plainValue(value: object): unknown {
  if (hasTag(value, "Date")) return value;
  const plain = asJson(() => toJson(value));
  const isBoxed = / (?:String|Number|Boolean|BigInt)]/.test(Object.prototype.toString.call(plain));
  return isBoxed ? plain!.valueOf() : plain;
}

function asJson<Result>(convert: () => Result): Result {
  try {
    return convert();
  } catch (cause) {
    throw new Unwritable(`cannot be written as JSON: ${(cause as Error).message}`);
  }
}

export function spell(value: unknown): string {
  if (typeof value === "function" || typeof value === "symbol") {
    throw new Unwritable(`is a ${typeof value}, which has no text`);
  }
  if (typeof value !== "object") return `${value}`;
  if (hasTag(value, "Date")) {
    if (Number.isNaN((value as Date).getTime())) throw new Unwritable("is an invalid date");
    return (value as Date).toISOString();
  }
  return asJson(() => JSON.stringify(value, toJsonValue)) ?? "";
}

/** `JSON.stringify` refuses bigints, and writes a `Map` or `Set` as `{}`. */
function toJsonValue(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return `${value}`;
  const isCollection = typeof value === "object" && (hasTag(value, "Map") || hasTag(value, "Set"));
  return isCollection ? [...value as Iterable<unknown>] : value;
}
