// Spellings of dates beyond those that the core reads.
import { lazily, remembering } from "../../stream/helpers/basics.ts";
import { isTwoWay, plainSpelling, splitAmount } from "../../core/cells/amounts.ts";
import {
  COUNTS,
  datePart,
  DAY,
  EXCEL_LEAP_DAY,
  isCount,
  isNumeric,
  namesIn,
  splitPattern,
} from "../../core/cells/calendar.ts";
import {
  type Clock,
  ENGLISH,
  fold,
  type Language,
  type Lexicon,
  type Meaning,
  meaningIn,
  offsetOf,
  type Wording,
} from "../../core/cells/dates.ts";
import { movePoint, withAsciiMarks } from "../../core/cells/text.ts";
import type { Conventions } from "../../core/types/column_stats.ts";
import {
  type Parse,
  refusal,
  type Spelling,
  TYPE_ERROR,
  ValueWithIssue,
} from "../../core/types/column_type.ts";
import { clocksOf, dateMaker, wallTimeOf } from "../../core/types/date_type.ts";
import { CUT_TIME, OPEN_ZONE } from "../../core/types/value_issues.ts";

// The words of dates in the languages that `Intl` knows.

/** The tag of the English for which `Intl` is not asked, as that takes longer than a small file. */
export const OWN_ENGLISH = "";

/** Languages in which exports are usual. The others that `Intl` knows take long to ask. */
const USUAL = "en de fr es it pt nl pl cs sk hu ro sv da nb fi tr ru uk el hr sl id bg ja zh ko";
/** More than a runtime knows, so that none is forgotten while all are tried. */
const MOST_LANGUAGES = 1024;
const SHORTEST_START = 3;

/** Each list of names that a language has for the months or the weekdays. */
function listsIn(tag: string, type: "month" | "weekday"): string[][] {
  return (["long", "short"] as const).flatMap((style) =>
    [false, true].map((hasDay) => namesIn(tag, type, style, hasDay))
  );
}

/** By each name, and each start of three or more letters that only one name has: its index. */
function indexesIn(tag: string, type: "month" | "weekday"): [string, number][] {
  const lists = listsIn(tag, type).map((names) => names.map(fold));
  const indexes = new Map<string, number>();
  lists[0]!.forEach((name, at) => {
    for (let length = SHORTEST_START; length < name.length; length++) {
      const start = name.slice(0, length);
      // `Mar` starts the Finnish November, but is more likely to be English.
      const english = type === "month" ? ENGLISH.months().get(start)?.month : undefined;
      const isOtherMonth = english !== undefined && english !== at + 1;
      indexes.set(start, indexes.has(start) || isOtherMonth ? -1 : at);
    }
  });
  for (const names of lists.toReversed()) {
    for (const name of names) indexes.set(name, names.indexOf(name));
  }
  return [...indexes].filter(([, at]) => at >= 0);
}

function monthsIn(tag: string): Lexicon {
  const lexicon = new Map(indexesIn(tag, "month").map(([name, at]) => [name, { month: at + 1 }]));
  // Windows shortens the German March so.
  return lexicon.has("marz") ? lexicon.set("mrz", { month: 3 }) : lexicon;
}

function othersIn(tag: string): Lexicon {
  const lexicon = new Map<string, Meaning>([["at", {}], ["uhr", {}]]);
  for (const [name, weekday] of indexesIn(tag, "weekday")) lexicon.set(name, { weekday });
  for (const dateStyle of ["full", "long", "medium"] as const) {
    const parts = datePart(tag, { dateStyle, timeStyle: "short", hour12: true });
    for (const hour of [0, 6, 9, 12, 15, 21]) {
      for (const { type, value } of parts(Date.UTC(2023, 0, 1, hour))) {
        if (type === "dayPeriod") lexicon.set(fold(value), { isPm: hour >= 12 });
        if (type === "literal") fold(value).split(" ").forEach((word) => lexicon.set(word, {}));
      }
    }
  }
  return lexicon;
}

const languageOf: (tag: string) => Language = /* @__PURE__ */ remembering((tag) => {
  if (tag === OWN_ENGLISH) return ENGLISH;
  return { months: lazily(() => monthsIn(tag)), others: lazily(() => othersIn(tag)) };
}, MOST_LANGUAGES);

const everyTag = /* @__PURE__ */ lazily(() => {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  return Intl.DateTimeFormat.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)));
});

/** The likeliest languages that know all of these words. A locale or English leaves no room for others. */
export function tagsFor(wordings: readonly Wording[], locale: string | undefined): string[] {
  const knowsAll = (tag: string) =>
    wordings.every(([words, needsMonth]) => meaningIn(languageOf(tag), words, needsMonth));
  const own = [locale ?? OWN_ENGLISH, OWN_ENGLISH].find(knowsAll);
  if (own !== undefined) return [own];

  // A language is asked for the rest of its words only if it has the months.
  const months = wordings.flatMap(([words, needsMonth]) => needsMonth ? [words.split(" ")] : []);
  const hasMonths = (tag: string) =>
    months.every((words) => words.some((word) => languageOf(tag).months().has(word)));
  const usual = USUAL.split(" ").filter(hasMonths).filter(knowsAll);
  if (usual.length > 0 || months.length === 0) return usual;
  return everyTag().filter(hasMonths).filter(knowsAll);
}

/** All that folded words may mean: in the column's languages, or else in the likeliest that know them. */
export function meaningsOf(
  wording: Wording,
  { languages = [], policy }: Spelling,
  locale: string | undefined,
): Meaning[] {
  const inAll = (tags: readonly string[]) =>
    tags.flatMap((tag) => meaningIn(languageOf(tag), ...wording) ?? []);
  const own = inAll(languages);
  if (own.length > 0) return own;
  return inAll(policy === "lossless" ? [OWN_ENGLISH] : tagsFor([wording], locale));
}

// Dates whose spelling the caller has given: a pattern, or a count of seconds or days.

export function formatParser(spelling: Spelling, conventions: Conventions): Parse {
  const parser = isCount(spelling.format!) ? countParser : patternParser;
  return parser(spelling, conventions);
}

/** Whether a text is spelt as a format says, whether or not the calendar has its day. */
export function followsFormat(text: string, format: string, { region }: Conventions): boolean {
  if (isCount(format)) return countIn(text) !== undefined;
  return expressionsIn(region?.locale)(format).test(withAsciiMarks(text));
}

/** No thousands, and no exponent, as a spreadsheet that writes one has dropped digits. */
function countIn(text: string): string | undefined {
  const amount = splitAmount(text);
  const isPlain = amount?.style === "plain" && !amount.exponent && !isTwoWay(amount);
  return isPlain ? plainSpelling(amount, undefined) : undefined;
}

/** The end of the year 9999. A count beyond it is in a smaller unit. */
const LAST_TIME = 253_402_300_799_999;

function countParser(spelling: Spelling, conventions: Conventions): Parse {
  const { format, hasClock } = spelling;
  const clocks = clocksOf(spelling, conventions);
  const { start, unit } = COUNTS[format as keyof typeof COUNTS];
  return (text) => {
    const plain = countIn(text);
    const count = Number(plain);
    if (!(Math.abs(start + unit * count) <= LAST_TIME)) return TYPE_ERROR;
    if (unit !== DAY) {
      const time = unit === 1 ? count : movePoint(count, 3);
      const date = new Date(Math.floor(time));
      const finest = unit === 1 ? /\.0*[1-9]/ : /\.\d{3}0*[1-9]/;
      return finest.test(plain!) ? new ValueWithIssue(date, CUT_TIME) : date;
    }
    if (count < 1 || Math.floor(count) === EXCEL_LEAP_DAY) return TYPE_ERROR;
    const wallTime = start + Math.round(DAY * (count < EXCEL_LEAP_DAY ? count + 1 : count));
    const isTime = hasClock || plain!.includes(".");
    const time = isTime && clocks ? clocks(wallTime) : wallTime;
    return Number.isNaN(time) ? refusal(OPEN_ZONE) : new Date(time);
  };
}

function patternParser(spelling: Spelling, conventions: Conventions): Parse {
  const locale = conventions.region?.locale;
  const expression = expressionsIn(locale)(spelling.format!);
  const toDate = dateMaker(spelling, conventions);
  const [monthOf, weekdayOf] = [nameReader("month", locale), nameReader("weekday", locale)];
  return (text) => {
    const fields = expression.exec(withAsciiMarks(text))?.groups;
    if (!fields) return TYPE_ERROR;
    const { y, M = "1", name, d = "1", E } = fields;
    const month = name === undefined ? Number(M) : monthOf(name) + 1;
    const weekday = E === undefined ? {} : { weekday: weekdayOf(E) };
    const clock = clockIn(fields);
    const time = wallTimeOf({ year: y!, month, day: d, ...weekday }, clock, spelling, conventions);
    return Number.isNaN(time) ? TYPE_ERROR : toDate(time, { clock, isYearShort: y!.length === 2 });
  };
}

function clockIn({ H, m, s, S = "", a, X }: Partial<Record<string, string>>): Clock | undefined {
  if (H === undefined && X === undefined) return undefined;
  return {
    hour: Number(H ?? 0),
    minute: Number(m ?? 0),
    second: Number(s ?? 0),
    fraction: S,
    isPm: a === undefined ? undefined : /p/i.test(a),
    offset: offsetOf(X),
  };
}

/** The names that the writer gives in a locale. Some have digits, and some are nothing else. */
function writtenNames(type: "month" | "weekday", locale: string | undefined): Map<string, number> {
  const lists = locale ? listsIn(locale, type) : [];
  return new Map(lists.flatMap((names) => names.map((name, at) => [withAsciiMarks(name), at])));
}

/** Makes a function that gives the index of a name, from 0. NaN if it is none. */
function nameReader(type: "month" | "weekday", locale: string | undefined) {
  let written: Map<string, number> | undefined;
  const isMonth = type === "month";
  const indexIn = (tag: string, name: string) => {
    const meaning = meaningIn(languageOf(tag), fold(name), isMonth);
    return isMonth && meaning ? meaning.month! - 1 : meaning?.weekday;
  };
  return (name: string) => {
    written ??= writtenNames(type, locale);
    return written.get(name) ?? indexIn(locale ?? OWN_ENGLISH, name) ??
      indexIn(OWN_ENGLISH, name) ?? NaN;
  };
}

function escaped(text: string): string {
  return withAsciiMarks(text).replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** Each cell that does not fit asks for its pattern again, and a locale's names are slow to get. */
const expressionsIn = /* @__PURE__ */ remembering((locale: string | undefined) =>
  remembering((pattern: string) => patternExpression(pattern, locale))
);

/** A regular expression for the dates of a pattern, whose groups are named for its letters. */
function patternExpression(pattern: string, locale: string | undefined): RegExp {
  const parts = splitPattern(pattern, "read");
  const source = parts.map((part, at) => {
    if (typeof part === "string") return escaped(part);
    const letter = part.letter.replace("h", "H").replace(/[xZ]/, "X");
    if (letter === "E") return `(?<E>${anyName("weekday", locale)})`;
    if (letter === "M" && part.count > 2) return `(?<name>${anyName("month", locale)})`;
    const isPacked = isNumeric(parts[at - 1]) || isNumeric(parts[at + 1]);
    return `(?<${letter}>${spelling(letter, part.count, isPacked)})`;
  });
  return new RegExp(`^${source.join("")}$`, "i");
}

/** A written name goes first, as it may hold what the pattern has next. */
function anyName(type: "month" | "weekday", locale: string | undefined): string {
  const names = [...writtenNames(type, locale).keys()].sort((a, b) => b.length - a.length);
  return [...names.map(escaped), "\\D{1,20}?\\.?"].join("|");
}

/** A number may lack its leading zero, unless it touches another. */
function spelling(letter: string, count: number, isPacked: boolean): string {
  if (letter === "y") return count === 2 ? "\\d\\d" : "\\d{4}";
  if (letter === "a") return "[ap]m";
  if (letter === "X") return "z|[-+]\\d\\d(?::?\\d\\d)?";
  if (letter === "S") return isPacked ? `\\d{${count}}` : "\\d{1,9}";
  return isPacked && count === 2 ? "\\d\\d" : "\\d\\d?";
}
