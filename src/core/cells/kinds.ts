import { type Amount, splitAmount } from "./amounts.ts";
import { cutClock } from "./clocks.ts";
import { isEnglish } from "./date_words.ts";
import { type DateParts, hasShortYear, isNamed, splitDate } from "./dates.ts";
import { plainTruth } from "./numbers.ts";
import { ByOutline } from "./outline.ts";
import { mayHaveDigit } from "./scripts.ts";
import { isFiller, isPlainWords } from "./words.ts";

/**
 * What a cell's text looks like. A `period` such as `2024` may be a name as well as a value. A
 * `filler` such as `n/a` or `..` stands where a value is missing. A `word` is any other text.
 */
export type CellKind = "empty" | "filler" | "number" | "period" | "time" | "link" | "word";

const PERIOD = /^(?:1[6-9]|20)\d\d(?:\.0|\s?[-–/]\s?(?:\d\d){1,2})?$/;
/** A footnote's mark behind a value, as in `12.5 \1`, `340*` or `2007p`. */
const FOOTNOTE_MARK = /(?<=\d)(?:\s*\\\d+|\s*[*†‡¹²³]+|\s?[eprEPR]|\s*\((?:\d|[a-z])\))$/;
/** What keeps an amount from being read, though it is one: `<5`, `- 5` and `0.5 BTC`. */
const QUALIFIER = /^[<>~±]\s?|^[-–−]\s|(?<=\d) ?[A-Z]{3}$/g;
/** Digits in groups that no amount has are no name either: `1.10.12.4` and `12.34,567`. */
const GROUPED = /^\d+(?:\.\d+){2,}$|^[-+]?\d{1,3}(?:[,.'\s]\d{2,3})*[,.'\s]\d{3}(?:[.,]\d*)?$/;
const LINK = /^(?:[a-z]{2,12}:\/\/[^\s,;|"]+|[\w.+-]+@[\w-]+\.[\w.-]+)$/i;

/** Longer text is no number or time, and the grammar need not be tried on it. */
const LONGEST_VALUE = 60;

/** Every guess about a header, a title, a table or a delimiter asks this. */
export function kindOf(cell: string): CellKind {
  const text = cell.trim();
  if (text === "") return "empty";
  if (text.charCodeAt(0) > 0x39 && isPlainWords(text)) return "word";
  if (text.length > LONGEST_VALUE) return kindOfWords(text);
  if (!mayHaveDigit(text)) {
    if (isFiller(text)) return "filler";
    return plainTruth(text) === undefined ? kindOfWords(text) : "number";
  }
  if (!MAY_BE_YEAR.test(text)) return KINDS.get(text);
  return PERIOD.test(text) ? "period" : kindWithDigits(text);
}

/**
 * Where the kind depends on the digits: `2024`, `2023/24`, `2007p` and `20240325T1030`. It does not for
 * `2024-03-25`, `20245` and `2024.50`.
 */
const MAY_BE_YEAR = /^(?:1[6-9]|20)\d\d(?![-/.]\d\d?[-/.]\d|\d|[.,]\d\d)|\d{8}/;

/** The rules ask about the same few outlines again and again. */
const KINDS = /* @__PURE__ */ new ByOutline(kindWithDigits);

function kindWithDigits(text: string): CellKind {
  if (splitAmount(text)) return isFiller(text) ? "filler" : "number";
  const date = splitDate(text);
  const isTime = date ? hasWordsOfDate(date, text) : isClockAlone(text);
  if (isTime) return "time";
  if (PERIOD.test(text.replace(FOOTNOTE_MARK, ""))) return "period";
  if (qualifiedAmount(text) || GROUPED.test(text)) return "number";
  return isFiller(text) ? "filler" : kindOfWords(text);
}

function isClockAlone(text: string): boolean {
  const [, rest] = cutClock(text) ?? [];
  return rest === "";
}

function kindOfWords(text: string): CellKind {
  return text.length < 2000 && LINK.test(text) ? "link" : "word";
}

/** The amount in a cell, even if it has a footnote's mark or is only a bound. */
export function qualifiedAmount(text: string): Amount | undefined {
  return splitAmount(text) ?? splitAmount(text.replace(FOOTNOTE_MARK, "").replace(QUALIFIER, ""));
}

/** A weekday in another language is in lower case, or has a mark behind it. */
const WEEKDAY_FIRST = /^(?:[^\d A-Z][^\d ]*|[^\d ]+[.,]) \d/;

/**
 * Whether a date's words could be a month and a weekday. Asking every language would take long, and
 * their number and their places say enough: `Updated 5 March 2024` is no date.
 */
function hasWordsOfDate(date: DateParts, text: string): boolean {
  if (date.words === "") return true;
  // Short words are such as `de`, and some scripts have no spaces to count by.
  const words = date.words.split(" ").filter((word) => /^[^\u0590-\uffff]{3}/.test(word));
  const others = words.filter((word) => !isEnglish(word, "weekday"));
  if (!isNamed(date)) {
    const endsWithWeekday = /^'?\d/.test(text) && others.length === 0;
    return endsWithWeekday || hasWeekday(text, words);
  }
  if (others.some((word) => isEnglish(word, "month"))) return others.length === 1;

  if (/\d[a-z]|[a-z]\d/i.test(text)) return false;
  if (others.length !== 1) return others.length === 2 && WEEKDAY_FIRST.test(text);
  if (!hasShortYear(date)) return true;
  return date.words === others[0] && /^\d/.test(text);
}

function hasWeekday(text: string, words: readonly string[]): boolean {
  return words.length <= 1 && (WEEKDAY_FIRST.test(text) || isEnglish(words[0] ?? "", "weekday"));
}

export function isValue(kind: CellKind | undefined): boolean {
  return kind === "number" || kind === "time" || kind === "period";
}

/** The kind, for a rule to which a year is just a number and `n/a` just a word. */
export function broadKindOf(cell: string): CellKind {
  const kind = kindOf(cell);
  if (kind === "period") return "number";
  return kind === "filler" ? "word" : kind;
}
