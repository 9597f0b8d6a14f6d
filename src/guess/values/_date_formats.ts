// Dates whose spelling the caller has given: a pattern, or a count of seconds or days.

import { remembering } from "../../stream/helpers/lazily.ts";
import { isTwoWay, plainSpelling, splitAmount } from "../../core/cells/amounts.ts";
import { type Clock, DAY, offsetOf } from "../../core/cells/clocks.ts";
import { COUNTS, EXCEL_LEAP_DAY, isCount } from "../../core/cells/date_counts.ts";
import { isNumeric, splitPattern } from "../../core/cells/date_pattern.ts";
import { fold, meaningIn } from "../../core/cells/date_words.ts";
import { movePoint } from "../../core/cells/numbers.ts";
import { withAsciiMarks } from "../../core/cells/scripts.ts";
import { MISFIT, type Parse, refusal, Remark } from "../../core/types/cell_reader.ts";
import { dateMaker, wallTimeOf } from "../../core/types/date_type.ts";
import type { Conventions } from "../../core/types/evidence.ts";
import { CUT_TIME, OPEN_ZONE } from "../../core/types/findings.ts";
import type { Spelling } from "../../core/types/spelling.ts";
import { clocksOf } from "../../core/types/zones.ts";
import { languageOf, listsIn, OWN_ENGLISH } from "./_languages.ts";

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
    if (!(Math.abs(start + unit * count) <= LAST_TIME)) return MISFIT;
    if (unit !== DAY) {
      const time = unit === 1 ? count : movePoint(count, 3);
      const date = new Date(Math.floor(time));
      const finest = unit === 1 ? /\.0*[1-9]/ : /\.\d{3}0*[1-9]/;
      return finest.test(plain!) ? new Remark(date, CUT_TIME) : date;
    }
    if (count < 1 || Math.floor(count) === EXCEL_LEAP_DAY) return MISFIT;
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
    if (!fields) return MISFIT;
    const { y, M = "1", name, d = "1", E } = fields;
    const month = name === undefined ? Number(M) : monthOf(name) + 1;
    const weekday = E === undefined ? {} : { weekday: weekdayOf(E) };
    const clock = clockIn(fields);
    const time = wallTimeOf({ year: y!, month, day: d, ...weekday }, clock, spelling, conventions);
    return Number.isNaN(time) ? MISFIT : toDate(time, { clock, isYearShort: y!.length === 2 });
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
