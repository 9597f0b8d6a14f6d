// Columns of dates: how their spelling is settled, and how a cell is read by it.

import { remembering } from "../../stream/helpers/lazily.ts";
import { copy } from "../../stream/helpers/strings.ts";
import { isWhole } from "../cells/amounts.ts";
import { startOfDay, yearOf } from "../cells/calendar.ts";
import { type Clock, dayAndTime, isTooFine, MINUTE, timeOf } from "../cells/clocks.ts";
import { ENGLISH, fold, type Meaning, meaningIn } from "../cells/date_words.ts";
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
import type { DateOrder, TypeFormat } from "./column_type.ts";
import type { Conventions, Evidence } from "./evidence.ts";
import {
  CUT_TIME,
  inOtherOrder,
  OPEN_CENTURY,
  OPEN_LANGUAGE,
  OPEN_ORDER,
  OPEN_YEAR,
  OPEN_ZONE,
  OTHER_CALENDAR,
  OTHER_ORDER,
  TOO_FINE,
} from "./findings.ts";
import { inOrder, ORDERS, settleOrders } from "./orders.ts";
import type { Policy, Spelling } from "./spelling.ts";
import { clocksOf, settleZone } from "./zones.ts";

export function settleDates(given: TypeFormat, policy: Policy, evidence: Evidence): Spelling {
  const { survey, conventions } = evidence;
  const firstYear = given.firstYear ?? conventions.firstYear;
  const order = given.dateOrder ?? conventions.dateOrder;
  const spelling: Spelling = {
    ...given,
    ...given.format ? {} : settleOrders(order, policy, survey),
    ...settleZone(evidence),
    policy,
    dateOrder: order,
    firstYear,
    // The core guesses no century.
    lastYear: firstYear === undefined ? 0 : undefined,
    hasClock: survey.amounts.some(({ parts }) => !isWhole(parts)),
  };
  return conventions.guesser?.refineDates(spelling, evidence) ?? spelling;
}

/** One way to read a date. */
export interface DateReading {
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
  reading: DateReading,
  clock: Clock | undefined,
  { firstYear }: Spelling,
  { region }: Conventions,
): number {
  let year = yearOf(reading.year, firstYear);
  if (region?.calendar === "buddhist" && year >= BUDDHIST.least) year -= BUDDHIST.ahead;
  const day = startOfDay(year, reading.month, Number(reading.day));
  const { weekday, isPm } = reading;
  if (reading.day.length > 2) return NaN;
  if (weekday !== undefined && weekday !== new Date(day).getUTCDay()) return NaN;
  if (!clock) return isPm === undefined ? day : NaN;
  return day + timeOf(clock, isPm ?? clock.isPm);
}

/** What a cell is besides its wall time. */
interface Circumstances {
  readonly clock: Clock | undefined;
  readonly isYearShort: boolean;
  readonly finding?: Finding | undefined;
}

/**
 * Makes a function that gives the date at a wall time, with what speaks against it. Without a zone it
 * is the column's or UTC, so the machine's own never matters.
 */
export function dateMaker(
  spelling: Spelling,
  conventions: Conventions,
): (wallTime: number, cell: Circumstances) => unknown {
  const { policy, format, lastYear = Infinity } = spelling;
  const { region } = conventions;
  const clocks = clocksOf(spelling, conventions);
  return (wallTime, { clock, isYearShort, finding }) => {
    const isLocal = clock !== undefined && clock.offset === undefined;
    const time = isLocal && clocks ? clocks(wallTime) : wallTime - MINUTE * (clock?.offset ?? 0);
    if (Number.isNaN(time)) return refusal(OPEN_ZONE);
    const date = new Date(time);
    const year = isYearShort || region?.calendar ? new Date(wallTime).getUTCFullYear() : 0;
    const isForeign = region?.calendar !== undefined && (isYearShort || year < 1800);
    if (isForeign || (isYearShort && year > lastYear)) {
      const reason = isForeign ? OTHER_CALENDAR : OPEN_CENTURY;
      // A pattern is the caller's word on what the digits are.
      return format ? new Remark(date, reason) : refusal(reason);
    }
    const isCut = clock !== undefined && isTooFine(clock);
    if (isCut && policy !== "given") return refusal(TOO_FINE);
    if (finding) return new Remark(date, finding);
    return isCut ? new Remark(date, CUT_TIME) : date;
  };
}

const MOST_DAYS = 4096;
const NO_WORDS: readonly Meaning[] = [{}];

/** Makes a function that gives all that a date's words may mean. The core knows only English. */
function interpreter(spelling: Spelling, { guesser, region }: Conventions, needsMonth: boolean) {
  return remembering((words: string) => {
    if (guesser) return guesser.meaningsOf([fold(words), needsMonth], spelling, region?.locale);
    const meaning = meaningIn(ENGLISH, fold(words), needsMonth);
    return meaning ? [meaning] : [];
  });
}

export function dateParser(spelling: Spelling, conventions: Conventions): Parse {
  const { policy, format, dateOrder, rivalOrder, isFixed } = spelling;
  const { locale, order: local } = conventions.region ?? {};
  if (format) return conventions.guesser!.formatParser(spelling, conventions);
  const toDate = dateMaker(spelling, conventions);
  const rivalry = rivalOrder && inOtherOrder(rivalOrder);
  const orders = spelling.orders ?? (local && local !== "ymd" ? [local] : ORDERS);
  const takesOtherOrder = !isFixed && policy !== "lossless" && orders[0] !== "ymd";
  const monthOf = interpreter(spelling, conventions, true);
  const restOf = interpreter(spelling, conventions, false);

  /** The wall time on which all readings agree: NaN if there is none, and nothing if they differ. */
  function agreedTime(parts: DateParts, tried: readonly DateOrder[]): number | undefined {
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
  function ownOrder(text: string, parts: DateParts): DateOrder {
    if (parts.numbers[0]!.length === 4) return "ymd";
    const isYearFirst = dateOrder === "ymd" && hasShortYear(parts) && /^\d/.test(text);
    return isYearFirst ? "ymd" : "dmy";
  }

  function read(text: string, parts: DateParts): unknown {
    const isLocalName = locale !== undefined && isNamed(parts);
    if (policy === "lossless" && !isLocalName && !isUsualDate(text)) return MISFIT;
    const isOpen = needsOrder(parts);
    // A column that must lose nothing takes no day on the chance that both orders agree.
    if (isOpen && policy === "lossless" && spelling.orders?.length === 2) return MISFIT;
    const isYearShort = hasShortYear(parts);
    let time = agreedTime(parts, isOpen ? orders : [ownOrder(text, parts)]);
    let finding = isOpen ? rivalry : undefined;
    // A date that can be read in only one way is read so.
    if (isOpen && Number.isNaN(time) && takesOtherOrder) {
      time = agreedTime(parts, ["dmy", "mdy"]);
      finding = OTHER_ORDER;
    }
    if (time === undefined) {
      if (!isOpen) return refusal(OPEN_LANGUAGE);
      return refusal(isYearShort && orders.includes("ymd") ? OPEN_YEAR : OPEN_ORDER);
    }
    return Number.isNaN(time) ? MISFIT : toDate(time, { clock: parts.clock, isYearShort, finding });
  }

  // Most columns have each day many times.
  const days = new Map<string, number>();
  const isInUtc = !clocksOf(spelling, conventions);
  return (text) => {
    const [day, time] = isInUtc ? dayAndTime(text) : [text, 0];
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
