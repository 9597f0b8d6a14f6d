// How dates and times of day are spelt.
import { lazily } from "../../stream/helpers/basics.ts";
import { MINUTE, MONTHS, WEEKDAYS } from "./calendar.ts";
import { mayHaveDigit, withAsciiMarks } from "./text.ts";

// The grammar of times of day: `14:30`, `2:30:05.250 p.m.` and `14.30.05 GMT+2`.

/** A time of day taken apart. */
export interface Clock {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** The digits of the second's fraction. */
  readonly fraction: string;
  /** Absent on a clock of 24 hours. */
  readonly isPm: boolean | undefined;
  /** The minutes by which its zone is ahead of UTC, if it has one. NaN if there is no such zone. */
  readonly offset: number | undefined;
}

/** The hours of the zones whose short name means one thing. `CST`, `BST` and `IST` mean several. */
const ZONES: Readonly<Record<string, number>> = {
  Z: 0,
  UTC: 0,
  GMT: 0,
  WET: 0,
  WEST: 1,
  CET: 1,
  MEZ: 1,
  CEST: 2,
  MESZ: 2,
  EET: 2,
  EEST: 3,
  MSK: 3,
  HKT: 8,
  SGT: 8,
  JST: 9,
  KST: 9,
  AEST: 10,
  AEDT: 11,
  EDT: -4,
  EST: -5,
  MDT: -6,
  MST: -7,
  PDT: -7,
  PST: -8,
};

export const ZONE_NAME: string = /* @__PURE__ */ Object.keys(ZONES).join("|");

const START = /(?:(?<=\d)T|(?<!\d))/.source;
/** A point parts the hours from the minutes only behind a date. */
const DIGITS =
  /(\d\d?)(:| ?h ?|[時时]|(?<=\d\D+\d+\D*[ -]\d\d?)\.)(\d\d)(?:(?:\2|分| min )(\d\d)(?:[.,](\d+))?)?(?!\d)(?:[分秒]| s$)?/
    .source;
const HALF = / ?([ap])\.? ?m\b\.?/.source;
/** The zone's name may follow its offset, as in `+0100 (Central European Time)`. */
const OFFSET = /([-+−](?:\d\d|(?<=[TC].)\d)(?::?\d\d)?)(?: \(\D+\)|\[\D+]| [A-Z]{1,3}[A-Z]T$)?/
  .source;
const CLOCK = new RegExp(
  `${START}${DIGITS}(?:${HALF})?(?: ?(${ZONE_NAME})\\b)?(?: ?${OFFSET})?`,
  "i",
);

/** The time of day in a text, the text without it, and where it was. */
export function cutClock(text: string): [clock: Clock, rest: string, at: number] | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [found, hour, , minute, second = 0, fraction = "", half, zone, offset] = match;
  const clock = {
    hour: Number(hour),
    minute: Number(minute),
    second: Number(second),
    fraction,
    isPm: half === undefined ? undefined : /p/i.test(half),
    offset: offsetOf(offset ?? zone),
  };
  return [clock, text.slice(0, match.index) + text.slice(match.index + found.length), match.index];
}

const PLAIN_TIME = /(?<=\d |-\d\dT)([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?(?: ([AP])M)?$/;

/**
 * Parts `3/25/2024 2:30 PM` into its day and the milliseconds since midnight, so that the day need be
 * read only once for all its times. Other text is all day.
 */
export function dayAndTime(text: string): [day: string, time: number] {
  const match = text.includes(":") && PLAIN_TIME.exec(text);
  if (!match) return [text, 0];
  const [, hours, minutes, seconds = 0, half] = match;
  if (half && Number(hours) > 12) return [text, 0];
  const hour = half ? Number(hours) % 12 + (half === "P" ? 12 : 0) : Number(hours);
  // No trimmed cell ends in a space, so none is taken for the day of another.
  return [
    `${text.slice(0, match.index - 1)} `,
    MINUTE * (60 * hour + Number(minutes)) + 1000 * Number(seconds),
  ];
}

/** The minutes of a zone such as `CET`, `+02` or `-0530`. */
export function offsetOf(zone: string | undefined): number | undefined {
  if (zone === undefined) return undefined;
  const [, sign, hours, minutes = 0] = /^(\W)(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (!sign) return 60 * ZONES[zone.toUpperCase()]!;
  if (Number(hours) > 23 || Number(minutes) > 59) return NaN;
  return (sign === "+" ? 1 : -1) * (60 * Number(hours) + Number(minutes));
}

/** The milliseconds since midnight, or NaN if no clock shows that time. */
export function timeOf(clock: Clock, isPm = clock.isPm): number {
  const { hour, minute, second, fraction, offset } = clock;
  // ISO 8601 has `24:00` for the end of a day.
  const endsDay = isPm === undefined && minute + second + Number(fraction) === 0;
  const lastHour = (isPm === false ? 12 : 23) + Number(endsDay);
  if (hour > lastHour || minute > 59 || second > 59 || Number.isNaN(offset)) return NaN;
  const hours = isPm === undefined ? hour : hour % 12 + (isPm ? 12 : 0);
  const milliseconds = fraction ? Number(fraction.slice(0, 3).padEnd(3, "0")) : 0;
  return MINUTE * (60 * hours + minute) + 1000 * second + milliseconds;
}

/** Whether a time is finer than the milliseconds that a `Date` holds. */
export function isTooFine({ fraction }: Clock): boolean {
  return fraction.length > 3 && /[1-9]/.test(fraction.slice(3));
}

// What the words of a date mean.

/** What some words say. A word such as `de` says nothing. */
export interface Meaning {
  /** From 1. */
  readonly month?: number;
  /** From 0 for Sunday. */
  readonly weekday?: number;
  readonly isPm?: boolean;
}

/** The folded words of a date, and whether its month is among them. */
export type Wording = readonly [words: string, needsMonth: boolean];

/** By phrases as `fold` gives them. */
export type Lexicon = ReadonlyMap<string, Meaning>;

/** A language's words for dates. They are made when needed, as that may take long. */
export interface Language {
  months(): Lexicon;
  /** The weekdays, the parts of the day, and the words between the parts. */
  others(): Lexicon;
}

/** As many as `segunda-feira, 25 de março de 2024 às 2:30 da tarde` has. */
const MOST_PHRASES = 7;
/** Scripts from Hebrew on may join their words without a space. */
const JOINED = /[\u0590-\uffff]/;

/** Words without their case, accents and marks. */
export function fold(text: string): string {
  return bareWords(text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase());
}

function lexiconOf(names: readonly string[], meaningAt: (at: number) => Meaning) {
  const entries = names.map(fold).flatMap((name, at) =>
    [name, name.slice(0, 3)].map((phrase) => [phrase, meaningAt(at)] as const)
  );
  return new Map(entries);
}

export const ENGLISH: Language = {
  months: lazily(() => lexiconOf(MONTHS, (at) => ({ month: at + 1 })).set("sept", { month: 9 })),
  others: lazily(() => lexiconOf(WEEKDAYS, (weekday) => ({ weekday })).set("at", {}).set("of", {})),
};

/** What folded words mean, if a language knows them all. A phrase such as `mar` may be a month or a weekday. */
export function meaningIn(
  language: Language,
  words: string,
  needsMonth: boolean,
  depth = MOST_PHRASES,
): Meaning | undefined {
  if (words === "") return needsMonth ? undefined : {};
  if (depth === 0) return undefined;
  for (let end = words.length; end > 0; end--) {
    const [phrase, rest] = [words.slice(0, end), words.slice(end)];
    if (rest !== "" && rest[0] !== " " && !JOINED.test(rest[0]!)) continue;
    for (const lexicon of needsMonth ? [language.months, language.others] : [language.others]) {
      const first = lexicon().get(phrase);
      if (!first) continue;
      const others = meaningIn(language, rest.trim(), needsMonth && !first.month, depth - 1);
      if (others) return { ...others, ...first };
    }
  }
  return undefined;
}

export function isEnglish(word: string, type: "month" | "weekday"): boolean {
  const lexicon = type === "month" ? ENGLISH.months() : ENGLISH.others();
  return lexicon.get(word.toLowerCase())?.[type] !== undefined;
}

// The grammar of dates: `25.03.24`, `5. März 2024`, `2024年3月25日` and `20240325`.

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

function bareWords(text: string): string {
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
