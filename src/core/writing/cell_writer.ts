import { hasTag, isBytes } from "../../stream/helpers/basics.ts";
import { DUMPED_NULL, type Syntax } from "../dialect/dialect.ts";
import type { Advice } from "../issues/issues.ts";
import { isPadding } from "../tokens/records.ts";
import { otherTyping } from "../types/column_type.ts";
import { type Guard, guardFor, type QuoteMode, Unwritable, type WriteSettings } from "./options.ts";
import { byteaOf, plainValue, spell, spellForMysql, spellNumber, Spelt } from "./spell_value.ts";

export const OTHER_ENCODING: Advice = {
  action: "choose another",
  option: "encoding",
  isForWriting: true,
};

const LIKE_VALUE = /^(?:-?[\d.,]+(?:e[-+]?\d+)?|true|false)$/i;
const SHORT = 48;

const CTRL_Z = 0x1a;
const SPACE = 0x20;

/** Turns values into fields of one dialect. */
export class CellWriter {
  /** The characters for which a string needs quotes, and those for which it may need more. */
  readonly marks: string;
  readonly suspects: string;
  /** Whether a string without those or padding is surely written as it is, and none throws. */
  readonly isSimple: boolean;
  /** Whether a string with a mark only needs one character around it, and doubled inside it. */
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
  readonly #guard: Guard | undefined;
  /** Whether a string that looks like a number or a boolean needs quotes to be read as text. */
  readonly #quotesLookalikes: boolean;
  readonly #marks: RegExp;
  /** Finds whatever may keep a string from being written as it is. */
  readonly #doubts: RegExp;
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
    this.#guard = options.guard ?? guardFor(options);
    const isGuessed = [true, "columns", "auto"].includes(otherTyping(options) as string);
    this.#quotesLookalikes = isGuessed && quote !== "";
    const marks = `${delimiter}${quote}${endQuote}${newline}\r\n${backslashes ? "\\\t\0" : ""}`;
    this.#marks = new RegExp(`[${pattern(marks)}]`);
    this.#units = [...new Set(marks.split(""))];
    this.#escaped = backslashes
      ? new RegExp(`[${pattern(marks)}]|\x1a$`, "gu")
      : new RegExp(`${pattern(endQuote)}|${pattern(escape)}`, "g");
    this.#hasPlainNumbers = this.#quoteMode !== "always" && !this.#hasDecimalComma &&
      backslashes !== "mysql" && !this.#marks.test("0123456789.e+-NaInfity");

    this.marks = marks;
    this.suspects = reserved.map((text) => text.slice(0, 1)).join("") + (this.#guard?.signs ?? "");
    this.#doubts = new RegExp(`[${pattern(marks + this.suspects)}\x1a]|^ | $`);
    const quotesMore = this.#reserved.has("") || this.#quotesLookalikes;
    this.isSimple = this.#quoteMode === "necessary" && quote !== "" && !trim && !quotesMore;
    this.quotesPlainly = !backslashes && quote.length === 1 && endQuote === quote &&
      escape === quote;
  }

  write(value: unknown): string {
    if (typeof value === "string") {
      // One search settles most cells.
      if (this.isSimple && value.length <= SHORT && !this.#doubts.test(value)) {
        return this.#encodable(value);
      }
      const text = this.#encodable(this.#guard?.needsApostrophe(value) ? `'${value}` : value);
      // A codec takes the guard off before it looks for values, and other readers do not.
      const readsAsValue = this.#readsAsValue(value) ||
        (text !== value && this.#readsAsValue(text));
      const isPlain = this.#quoteMode === "necessary" && !readsAsValue && !this.#mustQuote(text);
      return isPlain ? text : this.quote(text);
    }
    if (typeof value === "number" && this.#hasPlainNumbers) return this.#spellNumber(value);
    if (typeof value === "object" && value !== null && !(value instanceof Spelt)) {
      if (isBytes(value) && this.#syntax.backslashes === "postgresql") {
        return this.quote(byteaOf(value));
      }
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
    return this.#mustQuote(text) ? this.quote(text) : text;
  }

  #readsAsValue(text: string): boolean {
    if (this.#reserved.size > 0 && this.#reserved.has(text)) return true;
    return this.#quotesLookalikes && LIKE_VALUE.test(text);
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
    const forMysql = this.#syntax.backslashes === "mysql" ? spellForMysql(value) : undefined;
    if (forMysql !== undefined) return forMysql;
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
    return this.#holdsMark(text) || (quote !== "" && this.#guard?.needsQuotes(text) === true);
  }

  #holdsMark(text: string): boolean {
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
