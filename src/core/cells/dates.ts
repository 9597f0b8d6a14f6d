// The grammar of dates: `25.03.24`, `5. März 2024`, `2024年3月25日` and `20240325`.

import { type Clock, cutClock, offsetOf } from "./clocks.ts";
import { mayHaveDigit, withAsciiMarks } from "./scripts.ts";

/** A date taken apart, before its order or its language is known. */
export interface DateParts {
  /** Its three numbers in the order of the text, or two if its month has a name. */
  readonly numbers: readonly string[];
  /** What stands between three numbers. */
  readonly mark: string;
  /** All its words, with a space between them: the month, the weekday, and such as `de`. */
  readonly words: string;
  readonly clock: Clock | undefined;
}

const PACKED =
  /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[-T :;_]?(\d\d):?(\d\d):?(\d\d)?(?:(?<=T\d{6})[.,](\d+))?(Z|(?<=T.+)[-+]\d\d(?::?\d\d)?)?)?$/;
/** A letter right beside the numbers makes a code of them, as in `v1.10.12`. */
const NUMERIC = /^(\D* |'?)(\d{4}|\d\d?)([-/.]) ?(\d\d?)\3 ?(\d{4}|\d\d?)(?![a-z])(\D*)$/i;
const IDEOGRAPHIC = /^(\D*)(\d{4}) ?([年년]) ?(\d\d?) ?[月월] ?(\d\d?) ?[日일](\D*)$/;
const NAMED = /^(\D*)(\d{4}|\d\d?)(?:st|nd|rd|th|er|º)?(\D+)(\d{4}|\d\d?)(?:st|nd|rd|th)?(\D*)$/i;
/** Vietnamese says "month 3". */
const NUMBERED_MONTH = / (?:thg|tháng) (\d\d?),? (?:năm )?/;
/** What may stand between words. Anything else stays in them, so that no language knows them. */
const PUNCTUATION = /[-\s.,:_/()'’]+/g;

const LONGEST = 90;
/** That of `31.12.2024`. */
const LONGEST_DAY = 10;

export function splitDate(cell: string): DateParts | undefined {
  if (cell.length > LONGEST || !mayHaveDigit(cell)) return undefined;
  const text = withAsciiMarks(cell);
  const packed = PACKED.exec(text);
  if (packed) return unpack(packed);
  const cut = text.length > LONGEST_DAY ? cutClock(text) : undefined;
  const clock = cut?.[0];
  const rest = cut?.[1] ?? text;
  const day = rest.length > LONGEST_DAY ? rest.replace(NUMBERED_MONTH, "/$1/") : rest;

  const numeric = NUMERIC.exec(day) ?? IDEOGRAPHIC.exec(day);
  if (numeric) {
    const [, before, first, mark, second, third, after] = numeric;
    const words = before || after ? bareWords(`${before} ${after}`) : "";
    return { numbers: [first!, second!, third!], mark: mark!, words, clock };
  }
  const named = NAMED.exec(day);
  if (!named) return undefined;
  const [, before, first, between, second, after] = named;
  // The month stands between the numbers, or before the day and its year.
  const isMonthFirst = bareWords(between!) === "";
  if (isMonthFirst && (bareWords(before!) === "" || first!.length === 4)) return undefined;
  const words = bareWords(`${before} ${between} ${after}`);
  const parts = { numbers: [first!, second!], mark: "", words, clock };
  return isNamedDate(parts) ? parts : undefined;
}

function unpack(match: string[]): DateParts {
  const [, year, month, day, hour, minute, second = "0", fraction = "", zone] = match;
  const clock = hour === undefined ? undefined : {
    hour: Number(hour),
    minute: Number(minute),
    second: Number(second),
    fraction,
    isPm: undefined,
    offset: offsetOf(zone),
  };
  return { numbers: [year!, month!, day!], mark: "", words: "", clock };
}

/** Against `10-14`, `Q1 2024`, `Flat 3, Elm Road 12` and `2023 to 2024`. */
function isNamedDate(parts: DateParts): boolean {
  const { numbers: [first, second], words } = parts;
  if (!/(?:[^ -@[-`] ?){3}|[^ -~] ?[^ -~]/.test(words)) return false;
  if (!hasShortYear(parts)) return first!.length !== second!.length;
  return second!.length === 2 && words.split(" ").length <= 2;
}

export function bareWords(text: string): string {
  return text.replace(PUNCTUATION, " ").trim();
}

/** Whether all that `dayAndTime` leaves of a cell says nothing of its time, as `下午` would. */
export function isDayApart(date: DateParts, day: string, cell: string): boolean {
  if (!date.clock) return true;
  return day !== cell && (isNamed(date) ? /^[a-z]+$/i.test(date.words) : date.words === "");
}

export function isNamed({ numbers }: DateParts): boolean {
  return numbers.length === 2;
}

export function isPacked({ numbers, mark }: DateParts): boolean {
  return numbers.length === 3 && mark === "";
}

export function hasShortYear({ numbers }: DateParts): boolean {
  return numbers[0]!.length < 4 && numbers.at(-1)!.length < 4;
}

/** Whether a date's own spelling leaves the order of its numbers open. */
export function needsOrder(parts: DateParts): boolean {
  return !isNamed(parts) && parts.numbers[0]!.length < 4;
}

const ISO_DAY = /\d{4}[-/.]\d\d[-/.]\d\d/.source;
const YEAR_LAST = /\d\d?[-/.]\d\d?[-/.]\d{4}/.source;
const IN_LETTERS = /(?=.*[a-z]{3}.*\d{4})[a-z\d ,./-]+\d{4}/.source;
const TIME = /\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s?[ap]m)?(?: ?(?:z|utc|gmt|[-+][\d:]+))?/.source;
const ISO_BASIC = /\d{8}T\d{4}.*/.source;
const USUAL = new RegExp(
  `^(?:${ISO_BASIC}|(?:${ISO_DAY}|${YEAR_LAST})(?:[T ]${TIME})?|${IN_LETTERS}(?:,? ${TIME})?)$`,
  "i",
);

/** Whether a date is spelt so that nobody takes it for anything else, as they may `2024.1.5`. */
export function isUsualDate(text: string): boolean {
  return USUAL.test(text);
}
