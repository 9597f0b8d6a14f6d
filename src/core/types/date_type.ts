// Columns of dates: how their spelling is settled, and how a cell is read by it.

import { remembering } from "../../stream/helpers/lazily.ts";
import { copy } from "../../stream/helpers/strings.ts";
import { isWhole } from "../cells/amounts.ts";
import { startOfDay, yearOf } from "../cells/calendar.ts";
import { type Clock, dayAndTime, isTooFine, MINUTE, timeOf, ZONE_NAME } from "../cells/clocks.ts";
import { ENGLISH, languagesOf, type Meaning, meaningIn } from "../cells/date_words.ts";
import {
  type DateParts,
  hasShortYear,
  isDayApart,
  isNamed,
  isUsualDate,
  needsOrder,
  splitDate,
} from "../cells/dates.ts";
import type { Finding } from "../issues/finding.ts";
import { MISFIT, type Parse, refusal, Remark } from "./cell_reader.ts";
import type { AnyFormat, Order } from "./column_type.ts";
import { type Evidence, wordsOfName } from "./evidence.ts";
import {
  closerIn,
  CUT_TIME,
  inZone,
  OPEN_CENTURY,
  OPEN_LANGUAGE,
  OPEN_ORDER,
  OPEN_YEAR,
  OTHER_CALENDAR,
  OTHER_ORDER,
} from "./findings.ts";
import { inOrder, ORDERS, settleOrders } from "./orders.ts";
import type { Conventions } from "./readers.ts";
import type { Policy, Spelling } from "./spelling.ts";

export function settleDates(given: AnyFormat, policy: Policy, evidence: Evidence): Spelling {
  const { survey, conventions } = evidence;
  const firstYear = given.firstYear ?? conventions.firstYear;
  const order = given.dateOrder ?? conventions.dateOrder;
  const ordering = given.format ? {} : settleOrders(order, policy, evidence);
  return {
    ...given,
    ...ordering,
    policy,
    dateOrder: order,
    firstYear,
    languages: given.format ? [] : languagesIn(policy, evidence),
    lastYear: firstYear === undefined ? lastLikelyYear(ordering.orders, evidence) : undefined,
    namedZone: conventions.region?.instantOf ? undefined : zoneNamedFor(evidence),
    hasClock: survey.amounts.some(({ parts }) => !isWhole(parts)),
  };
}

/** More than the months, weekdays and halves of the day can make between them. */
const MOST_WORDINGS = 400;

/** Words that no language knows have no say. Where there are very many, the column is no dates. */
function languagesIn(policy: Policy, { survey, conventions }: Evidence): string[] {
  const locale = conventions.region?.locale;
  const worded = survey.dates.map(({ parts }) => parts).filter(({ words }) => words);
  const wordings = [...new Map(worded.map((date) => [date.words, isNamed(date)]))];
  if (policy === "lossless" || wordings.length > MOST_WORDINGS) return [locale ?? ENGLISH];
  if (wordings.length === 0) return [];
  const languages = languagesOf(wordings, locale);
  if (languages.length > 0) return languages;
  const known = wordings.filter((wording) => languagesOf([wording], locale).length > 0);
  return known.length > 0 ? languagesOf(known, locale) : [];
}

const BIRTH =
  /birth|\bborn\b|\bd\.?o\.?b\b|geb[ou]|naissance|nacimiento|nasci|urodz|рожд|[生생][年日년]|出生/;
/** A later birth is more likely a hundred years earlier. It is fixed, so that no result depends on today. */
const LAST_BIRTH = 2024;
/** A series that has the seventies does not go on after this. */
const LAST_AFTER_WRAP = 2049;

function lastLikelyYear(
  [order = "dmy"]: readonly Order[] = [],
  evidence: Evidence,
): number | undefined {
  if (BIRTH.test(wordsOfName(evidence))) return LAST_BIRTH;
  const wraps = evidence.survey.dates.some(({ parts }) =>
    hasShortYear(parts) && yearOf(parts.numbers.at(order === "ymd" ? 0 : -1)!) < 1980
  );
  return wraps ? LAST_AFTER_WRAP : undefined;
}

const OFFSET = /[-+−] ?(?!0+(?::?00)?\b)\d\d?(?::?\d\d)?\b/.source;
const PLACE = /(?:Africa|America|Asia|Australia|Europe|Pacific|US)\/\w+/.source;
const ABBREVIATION = `(?!Z|UTC|GMT)(?:${ZONE_NAME}|[BCI]ST|CDT)`;
/** Any zone but UTC. */
const ZONE = new RegExp(`\\b(?:(?:UTC|GMT) ?${OFFSET}|${PLACE}|${ABBREVIATION}\\b)`);
const ZONE_ALONE = new RegExp(`^(?:${ZONE.source}|(?=[-+]\\d\\d:\\d\\d)${OFFSET})$`);

/** For `Time, GMT+02:00`, and for a column with `CET` to the right. */
function zoneNamedFor({ name, survey, neighbour }: Evidence): string | undefined {
  const hasLocalTimes = survey.dates.some(({ parts: { clock } }) =>
    clock !== undefined && clock.offset === undefined
  );
  const [named] = ZONE.exec(name.slice(0, 200).replaceAll("_", " ")) ?? [];
  if (named || !hasLocalTimes) return named;
  return neighbour().words.find(({ text }) => text.length < 40 && ZONE_ALONE.test(text))?.text;
}

/** One way to read a date. */
export interface Reading {
  readonly year: string;
  readonly month: number;
  readonly day: string;
  readonly weekday?: number | undefined;
  readonly isPm?: boolean | undefined;
}

/** A Buddhist year is this much ahead, and is this high since 1857. */
const BUDDHIST = { ahead: 543, least: 2400 };

/** Gives what the clocks show in a reading, as if they were in UTC. NaN if they never do. */
export function wallTimeOf(
  reading: Reading,
  clock: Clock | undefined,
  { firstYear }: Spelling,
  { region }: Conventions,
): number {
  let year = yearOf(reading.year, firstYear);
  if (region?.calendar === "buddhist" && year >= BUDDHIST.least) year -= BUDDHIST.ahead;
  const day = startOfDay(year, reading.month, Number(reading.day));
  const { weekday, isPm } = reading;
  if (reading.day.length > 2 || weekday !== undefined && weekday !== new Date(day).getUTCDay()) {
    return NaN;
  }
  if (!clock) return isPm === undefined ? day : NaN;
  return day + timeOf(clock, isPm ?? clock.isPm);
}

/** What a cell is besides its wall time. */
interface Circumstances {
  readonly clock: Clock | undefined;
  readonly isYearShort: boolean;
  readonly doubt?: Finding | undefined;
}

/**
 * Makes a function that gives the date at a wall time, with what speaks against it. Without a zone it
 * is the region's or UTC, so the machine's own never matters.
 */
export function dateMaker(
  spelling: Spelling,
  { region }: Conventions,
): (wallTime: number, cell: Circumstances) => unknown {
  const { policy, format, lastYear = Infinity, namedZone } = spelling;
  const zoneDoubt = namedZone === undefined ? undefined : inZone(namedZone);
  return (wallTime, { clock, isYearShort, doubt }) => {
    const isLocal = clock !== undefined && clock.offset === undefined;
    const date = new Date(
      isLocal && region?.instantOf
        ? region.instantOf(wallTime)
        : wallTime - MINUTE * (clock?.offset ?? 0),
    );
    const year = isYearShort || region?.calendar ? new Date(wallTime).getUTCFullYear() : 0;
    const isForeign = region?.calendar !== undefined && (isYearShort || year < 1800);
    const objection = isForeign ? OTHER_CALENDAR : isYearShort && year > lastYear && OPEN_CENTURY;
    // A pattern is the caller's word on what the digits are.
    if (objection) return format ? new Remark(date, objection) : refusal(objection);
    const isCut = clock !== undefined && isTooFine(clock);
    if (isCut && policy === "lossless") return MISFIT;
    const finding = doubt ?? (isLocal ? zoneDoubt : undefined) ?? (isCut ? CUT_TIME : undefined);
    return finding ? new Remark(date, finding) : date;
  };
}

const MOST_DAYS = 4096;
const NO_WORDS: readonly Meaning[] = [{}];

/** Makes a function that gives what a date's words may mean, by the column's languages if those know them. */
function interpreter(spelling: Spelling, locale: string | undefined, needsMonth: boolean) {
  const meaningsIn = (languages: readonly string[], words: string) =>
    languages.flatMap((language) => meaningIn(language, words, needsMonth) ?? []);
  return remembering((words: string) => {
    const own = meaningsIn(spelling.languages ?? [], words);
    if (own.length > 0) return own;
    const isLossless = spelling.policy === "lossless";
    return meaningsIn(isLossless ? [ENGLISH] : languagesOf([[words, needsMonth]], locale), words);
  }, MOST_WORDINGS);
}

export function dateParser(spelling: Spelling, conventions: Conventions): Parse {
  const { policy, format, dateOrder, rivalOrder, isFixed } = spelling;
  const { locale, order: local } = conventions.region ?? {};
  if (format) return conventions.formatParser!(spelling, conventions);
  const toDate = dateMaker(spelling, conventions);
  const rivalry = rivalOrder && closerIn(rivalOrder);
  const orders = spelling.orders ?? (local && local !== "ymd" ? [local] : ORDERS);
  const takesOtherOrder = !isFixed && policy !== "lossless" && orders[0] !== "ymd";
  const monthOf = interpreter(spelling, locale, true);
  const restOf = interpreter(spelling, locale, false);

  /** The wall time on which all readings agree: NaN if there is none, and nothing if they differ. */
  function agreedTime(parts: DateParts, tried: readonly Order[]): number | undefined {
    const { numbers, words, clock } = parts;
    const hasName = isNamed(parts);
    let agreed = NaN;
    for (const meaning of words === "" ? NO_WORDS : (hasName ? monthOf : restOf)(words)) {
      const { weekday, isPm } = meaning;
      for (const order of tried) {
        const all = hasName ? [numbers[0]!, `${meaning.month}`, numbers[1]!] : numbers;
        const [year, month, day] = inOrder(all, order);
        const reading = { year, month: Number(month), day, weekday, isPm };
        const time = wallTimeOf(reading, clock, spelling, conventions);
        if (Number.isNaN(agreed)) agreed = time;
        else if (time !== agreed && !Number.isNaN(time)) return undefined;
      }
    }
    return agreed;
  }

  /** The order that a date's own spelling shows. */
  function ownOrder(parts: DateParts): Order {
    const isYearFirst = parts.numbers[0]!.length === 4 ||
      dateOrder === "ymd" && hasShortYear(parts);
    return isYearFirst ? "ymd" : "dmy";
  }

  function read(text: string, parts: DateParts): unknown {
    if (policy === "lossless" && !isUsualDate(text) && !(locale && isNamed(parts))) return MISFIT;
    const isOpen = needsOrder(parts);
    const isYearShort = hasShortYear(parts);
    let time = agreedTime(parts, isOpen ? orders : [ownOrder(parts)]);
    let doubt = isOpen ? rivalry : undefined;
    // A date that can be read in only one way is read so.
    if (isOpen && Number.isNaN(time) && takesOtherOrder) {
      time = agreedTime(parts, ["dmy", "mdy"]);
      doubt = OTHER_ORDER;
    }
    if (time === undefined) {
      if (!isOpen) return refusal(OPEN_LANGUAGE);
      return refusal(isYearShort && orders.includes("ymd") ? OPEN_YEAR : OPEN_ORDER);
    }
    return Number.isNaN(time) ? MISFIT : toDate(time, { clock: parts.clock, isYearShort, doubt });
  }

  // Most columns have each day many times.
  const days = new Map<string, number>();
  return (text) => {
    const [day, time] = conventions.region?.instantOf ? [text, 0] : dayAndTime(text);
    const start = days.get(day);
    if (start !== undefined) return new Date(start + time);
    const parts = splitDate(text);
    const result = parts ? read(text, parts) : MISFIT;
    if (result instanceof Date && days.size < MOST_DAYS && isDayApart(parts!, day, text)) {
      days.set(copy(day), result.getTime() - time);
    }
    return result;
  };
}
