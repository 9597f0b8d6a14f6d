// Days, zones, locales and date patterns, which reading and writing share.
import { remembering, times } from "../../stream/helpers/basics.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { optionsError, quoted } from "../issues/issues.ts";
import type { Rule } from "../issues/option_rules.ts";

export const MINUTE = 60_000;
export const DAY: number = 24 * 60 * MINUTE;

export const MONTHS: readonly string[] = /* @__PURE__ */
  "January February March April May June July August September October November December".split(
    " ",
  );

export const WEEKDAYS: readonly string[] = /* @__PURE__ */
  "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

/** Unless the caller says otherwise, a year of two digits lies in the hundred that start here, as in POSIX. */
export const FIRST_SHORT_YEAR = 1969;

/** Days from 1 March of the year -400 to 1 January 1970. */
const EPOCH = 865_565;

/** The year that two or four digits mean. NaN for any other number of them. */
export function yearOf(digits: string, firstYear = FIRST_SHORT_YEAR): number {
  if (digits.length === 4) return Number(digits);
  return digits.length === 2 ? shortYear(Number(digits), firstYear) : NaN;
}

/** The year that ends in two digits, among the hundred from `firstYear` on. */
export function shortYear(digits: number, firstYear: number): number {
  return firstYear + (digits + 100 - firstYear % 100) % 100;
}

/** When a day starts in UTC, or NaN if the calendar has no such day. `Date.UTC` is far slower. */
export function startOfDay(year: number, month: number, day: number): number {
  if (!dayExists(year, month, day)) return NaN;
  // Years are counted from March, which puts the leap day at their end.
  const years = month > 2 ? year + 400 : year + 399;
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = (years >> 2) - (years / 100 | 0) + (years / 400 | 0);
  return DAY * (365 * years + leapDays + ((153 * months + 2) / 5 | 0) + day - 1 - EPOCH);
}

/** From 0 for Sunday, for the start of a day. The first of 1970 was a Thursday. */
export function weekdayOf(day: number): number {
  return ((day / DAY + 4) % 7 + 7) % 7;
}

/** Months count from 1. */
export function dayExists(year: number, month: number, day: number): boolean {
  const isInYear = month >= 1 && month <= 12 && day >= 1;
  return isInYear && (day <= 28 || day <= daysIn(year, month));
}

function daysIn(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

// Dates as counts of seconds, milliseconds or days.

/** When each count is zero, and the milliseconds of its unit. */
export const COUNTS = {
  "unix": { start: 0, unit: 1000 },
  "unix-ms": { start: 0, unit: 1 },
  "excel": { start: -25_569 * DAY, unit: DAY },
} as const;

/** Excel counts a 29 February 1900, which never was. So the days before it are one later than they seem. */
export const EXCEL_LEAP_DAY = 60;

export function isCount(format: string): format is keyof typeof COUNTS {
  return Object.hasOwn(COUNTS, format);
}

// What `Intl` knows of a language.

export const LOCALE: Rule = [
  "a language tag that this runtime knows, such as de-DE",
  (tag) =>
    typeof tag === "string" && attempt(() => Intl.NumberFormat.supportedLocalesOf(tag).length > 0),
];

export const FIRST_YEAR: Rule = [
  "a year from 0 to 9900",
  (year) => Number.isInteger(year) && (year as number) >= 0 && (year as number) <= 9900,
];

/** `Intl` also takes short names of Java's, in which `BST` is Bangladesh. IANA has only these. */
const NO_IANA_NAME = /^(?!UTC|UCT|GMT|[CEMW]ET|[EHM]ST|PRC|RO[CK])[a-z]{3}$/i;

export const TIME_ZONE: Rule = [
  "an IANA time zone, such as Europe/Berlin",
  (zone) =>
    typeof zone === "string" && !NO_IANA_NAME.test(zone) && attempt(() => Boolean(offsetsIn(zone))),
];

function attempt(test: () => boolean): boolean {
  try {
    return test();
  } catch {
    return false;
  }
}

export const decimalOf: (locale: string) => Decimal = /* @__PURE__ */ remembering((locale) =>
  new Intl.NumberFormat(locale, { numberingSystem: "latn" }).format(0.5).includes(",") ? "," : "."
);

export function datePart(
  locale: string,
  options: Intl.DateTimeFormatOptions,
): (time: number) => Intl.DateTimeFormatPart[] {
  const format = new Intl.DateTimeFormat(locale, {
    timeZone: "UTC",
    calendar: "gregory",
    numberingSystem: "latn",
    ...options,
  });
  return (time) => format.formatToParts(time);
}

/** The months from January on, or the weekdays from Sunday on. Some languages bend a month beside its day. */
export function namesIn(
  locale: string,
  type: "month" | "weekday",
  style: "long" | "short",
  hasDay = false,
): string[] {
  const parts = datePart(locale, { [type]: style, ...hasDay && { day: "numeric" } });
  return times(type === "month" ? 12 : 7, (at) => {
    const found = parts(type === "month" ? Date.UTC(2023, at) : Date.UTC(2023, 0, at + 1));
    const name = found.find((part) => part.type === type)!.value;
    // Where a month is a number and a sign, as `3月` is, the sign is a part of its own.
    if (/\D/.test(name)) return name;
    return hasDay ? namesIn(locale, type, style)[at]! : found.map(({ value }) => value).join("");
  });
}

/** Makes a function that gives by how many milliseconds a zone's clocks are ahead at an instant. */
export const offsetsIn: (timeZone: string) => (time: number) => number =
  /* @__PURE__ */ remembering((timeZone) => {
    const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    function ask(time: number): number {
      const [, sign, hours = 0, minutes = 0, seconds = 0] =
        /([-+−])(\d\d):(\d\d):?(\d\d)?$/.exec(format.format(time)) ?? [];
      if (!sign) return 0;
      const size = 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
      return sign === "+" ? size : -size;
    }
    // Asking is slow, and a day that starts and ends with one offset has no other.
    const atStartOf = remembering((day: number) => ask(day * DAY), 1 << 16);
    return (time) => {
      const day = Math.floor(time / DAY);
      return atStartOf(day) === atStartOf(day + 1) ? atStartOf(day) : ask(time);
    };
  });

/** When a zone's clocks show a time. One that they skip moves forward, and one shown twice is the earlier. */
export function instantOf(clock: number, offsetAt: (time: number) => number): number {
  const [before, after] = [offsetAt(clock - DAY), offsetAt(clock + DAY)];
  const isBehindChange = offsetAt(clock - before) !== before && offsetAt(clock - after) === after;
  return clock - (isBehindChange ? after : before);
}

const PLAIN = /^(-?)(\d+)\.?(\d+)?(?:e(.+))?$/;

/**
 * A number, or its plain spelling, with no exponent. With `decimals`, its shortest spelling is rounded
 * half away from zero.
 */
export function spellOut(value: number | bigint | string, decimals?: number): string {
  const shortest = `${value}`;
  const [, sign, whole, fraction = "", power] = PLAIN.exec(shortest) ?? [];
  if (!whole) return shortest;
  const hasItsPlaces = decimals === undefined || decimals === fraction.length;
  if (!power && hasItsPlaces) return shortest;
  const digits = whole + fraction;
  const point = whole.length + Number(power ?? 0);
  const places = decimals ?? Math.max(0, digits.length - point);
  const kept = point + places;
  const head = digits.slice(0, Math.max(0, kept)).padEnd(kept, "0");
  const roundsUp = digits.charAt(kept) >= "5";
  const rounded = (roundsUp ? `${BigInt(head) + 1n}` : head).padStart(places + 1, "0");
  const text = places > 0 ? `${rounded.slice(0, -places)}.${rounded.slice(-places)}` : rounded;
  return /[1-9]/.test(text) ? sign + text : text;
}

// Patterns such as `dd.MM.yyyy`, in the letters of Unicode's standard for locale data (UTS 35).

/** A run of one letter, or text that stands for itself. */
export type PatternPart = { readonly letter: string; readonly count: number } | string;

/** How often each letter may be repeated. */
const LONGEST_RUNS: Readonly<Record<string, number>> = /* @__PURE__ */ Object.fromEntries(
  /* @__PURE__ */ "yyyy MMMM dd EEEE HH hh a mm ss SSSSSSSSS XXX xxx ZZZ".split(" ")
    .map((run) => [run[0], run.length]),
);

/** Throws `invalid_options` if the pattern makes no sense, or gives no date that could be read. */
export function splitPattern(pattern: string, use: "read" | "write"): PatternPart[] {
  const parts = Array.from(
    pattern.matchAll(/([a-zA-Z])\1*|'(?:[^']|'')+'|''|[^a-zA-Z']+|'/g),
    ([text, letter]): PatternPart => {
      if (letter) return { letter, count: text.length };
      if (text === "'") throw patternError(pattern, "has an apostrophe that is never closed");
      return text === "''" ? "'" : text.replace(/^'|'$/g, "").replaceAll("''", "'");
    },
  );
  const problem = findProblem(parts, use);
  if (problem) throw patternError(pattern, problem);
  return parts;
}

export function isNumeric(part: PatternPart | undefined): boolean {
  if (typeof part !== "object") return false;
  return part.letter === "M" ? part.count < 3 : /[ydHhmsS]/.test(part.letter);
}

function patternError(pattern: string, problem: string): Error {
  return optionsError(`the date pattern ${quoted(pattern)} ${problem}`);
}

function findProblem(parts: readonly PatternPart[], use: "read" | "write"): string | undefined {
  const runs = parts.filter((part) => typeof part === "object");
  const odd = runs.find(({ letter, count }) => count > (LONGEST_RUNS[letter] ?? 0));
  if (odd) {
    return `has ${odd.letter.repeat(odd.count)}, which means nothing here; ` +
      "use the letters of yyyy-MM-dd HH:mm:ss, and put text between apostrophes";
  }
  const letters = runs.map(({ letter }) => letter).join("");
  const has = (letter: string) => letters.includes(letter);
  if (/(?<![Hhs]a?)m(?!s)/.test(letters)) {
    return "has minutes apart from its hours; MM is the month";
  }
  const skeleton = parts.map((part) => typeof part === "object" ? part.letter : part).join("");
  const hasMonthForMinutes = /[Hh]M|Ms/.test(letters) && !has("m");
  const hasMonthInClock = hasMonthForMinutes || /[Hh]:M|M:s/.test(skeleton);
  if (hasMonthInClock) return "has a month in its time; mm is the minutes";
  if (/[Hhm]S/.test(letters)) return "has a fraction of a second but no seconds; ss is the seconds";
  if (has("h") && !has("a")) return "has hours from 1 to 12 but no a for AM or PM; HH counts to 23";
  if (use === "write") return runs.length === 0 ? "has no part of a date" : undefined;
  if (/(.).*\1/.test(letters.replace("h", "H"))) return "has the same part twice";
  if (!has("y")) return "has no year";
  if (has("d") && !has("M")) return "has a day but no month";
  const runsOn = parts.some((part, at) =>
    isNumeric(part) && isNumeric(parts[at + 1]) && (part as { count: number }).count === 1
  );
  return runsOn ? "has numbers of open length side by side; double their letters" : undefined;
}
