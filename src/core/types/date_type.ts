// The type of dates: their order, their zone and their reader.
import { copy, remembering } from "../../stream/helpers/basics.ts";
import { isWhole } from "../cells/amounts.ts";
import {
  instantOf,
  MINUTE,
  offsetsIn,
  startOfDay,
  TIME_ZONE,
  weekdayOf,
  yearOf,
} from "../cells/calendar.ts";
import {
  type Clock,
  type DateParts,
  dayAndTime,
  ENGLISH,
  fold,
  hasShortYear,
  isDayApart,
  isNamed,
  isTooFine,
  isUsualDate,
  type Meaning,
  meaningIn,
  needsOrder,
  offsetOf,
  splitDate,
  timeOf,
  ZONE_NAME,
} from "../cells/dates.ts";
import type { IssueDetails } from "../issues/issues.ts";
import {
  type ColumnStats,
  type Conventions,
  countOf,
  type Evidence,
  type Group,
  MOST_ODD,
  NAME_LENGTH,
} from "./column_stats.ts";
import {
  type DateOrder,
  type Parse,
  type Policy,
  refusal,
  type Spelling,
  TYPE_ERROR,
  type TypeFormat,
  ValueWithIssue,
} from "./column_type.ts";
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
} from "./value_issues.ts";

// `03/04/24` has three readings. These rules say which of them a column's own cells leave open.

export type Dates = readonly Group<DateParts>[];

export const ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

/** The year, the month and the day. */
export function inOrder<Part>(
  parts: readonly Part[],
  order: DateOrder,
): [year: Part, month: Part, day: Part] {
  const [first, second, third] = parts;
  if (order === "ymd") return [first!, second!, third!];
  return order === "dmy" ? [third!, second!, first!] : [third!, first!, second!];
}

/** NaN if the calendar has no such day. */
export function dayIn({ numbers }: DateParts, order: DateOrder): number {
  const [year, month, day] = inOrder(numbers, order);
  return day.length > 2 ? NaN : startOfDay(yearOf(year), Number(month), Number(day));
}

export function existsIn(date: DateParts, order: DateOrder): boolean {
  return !Number.isNaN(dayIn(date, order));
}

/** The orders in which a column's dates may be meant, by the caller and by its own cells. */
function settleOrders(
  given: DateOrder | undefined,
  policy: Policy,
  stats: ColumnStats,
): Pick<Spelling, "orders" | "isFixed"> {
  const dates = datesInOrder(stats);
  // The year may come first in one column of a file, and last in another.
  const isMoot = given === "ymd" && dates.some(({ parts }) => !hasShortYear(parts));
  if (given && !isMoot) return { orders: [given], isFixed: true };
  if (dates.length === 0) return {};
  const orders = fittingOrders(dates).filter((order) => policy !== "lossless" || order !== "ymd");
  return { orders, isFixed: orders.includes("dmy") && orders.includes("mdy") };
}

/** The dates of a column that need an order. */
export function datesInOrder({ dates }: ColumnStats): Dates {
  return dates.filter(({ parts }) => needsOrder(parts));
}

/** The orders in which all dates exist, but for a few slips. None if a column has dates in several. */
export function fittingOrders(dates: Dates): DateOrder[] {
  const counts = ORDERS.map((order) => countOf(dates, (date) => existsIn(date, order)));
  const most = Math.max(...counts);
  const best = ORDERS.filter((_, at) => counts[at] === most);
  if (most === countOf(dates)) return best;

  const tried: DateOrder[] = [...best, "dmy", "mdy"];
  const against = countOf(dates, (date) => tried.some((order) => existsIn(date, order))) - most;
  const isTied = best.includes("dmy") && best.includes("mdy");
  return against > (isTied ? 0 : MOST_ODD * most) ? [] : best;
}

// The zone that a file names for times which have none of their own.

const OFFSET = /[-+−] ?\d\d?(?::?\d\d)?\b/.source;
const PLACE =
  /(?:Africa|America|Asia|Atlantic|Australia|Etc|Europe|Indian|Pacific|US)(?:\/[\w+-]+)+/.source;
/** `BST`, `CST`, `IST` and `CDT` are zones too, but each of several. */
const SHORT_NAME = `${ZONE_NAME.replace("Z|", "")}|[BCI]ST|CDT`;
const LONG_NAME = `(?:UTC|GMT) ?${OFFSET}|${PLACE}`;
/** A short name must end the heading or its brackets, as it means something else in `EST_ARRIVAL`. */
const ZONE = new RegExp(`(?<![A-Za-z])(?:${LONG_NAME}|(?:${SHORT_NAME})(?= *(?:[)\\]]|$)))`);
const ZONE_ALONE = new RegExp(`^(?:${LONG_NAME}|${SHORT_NAME}|[-+]\\d\\d:\\d\\d)$`);
/** So it may in `ARRIVAL_EST`. */
const LAST_WORD_IN_CAPITALS = /^[A-Z_ ]+$/;
const UTC = /^(?:UTC|GMT)? ?(?:[-+−] ?0+(?::?00)?)?$/;

/** People write the name of winter time all year. So it holds only while the clocks of this place keep it. */
const WINTER_NAMES: Readonly<Record<string, string>> = {
  WET: "Europe/Lisbon",
  CET: "Europe/Berlin",
  MEZ: "Europe/Berlin",
  EET: "Europe/Helsinki",
  AEST: "Australia/Sydney",
  EST: "America/New_York",
  MST: "America/Denver",
  PST: "America/Los_Angeles",
};

/** Gives when a zone's clocks show a time, or NaN if that is not known. */
type Clocks = (wallTime: number) => number;
const UNKNOWN: Clocks = () => NaN;

/** For `Time, GMT+02:00`, and for a column of zones to the right. That settles nothing unless all its rows have the same. */
function settleZone(evidence: Evidence): Pick<Spelling, "namedZone" | "isZoneOpen"> {
  const { name, stats, neighbour, conventions } = evidence;
  if (conventions.region?.instantOf) return {};
  const [namedZone] = ZONE.exec(name.slice(0, NAME_LENGTH)) ?? [];
  if (namedZone !== undefined) {
    if (UTC.test(namedZone)) return {};
    return LAST_WORD_IN_CAPITALS.test(name) ? { isZoneOpen: true } : { namedZone };
  }
  const hasLocalTimes = stats.dates.some(({ parts: { clock } }) =>
    clock !== undefined && clock.offset === undefined
  );
  if (!hasLocalTimes) return {};
  const beside = neighbour();
  const zone = beside.groups.find(({ text }) => text.length < 40 && ZONE_ALONE.test(text))?.text;
  if (zone === undefined) return {};
  if (beside.some((text) => text !== "" && text !== zone)) return { isZoneOpen: true };
  if (UTC.test(zone)) return {};
  return evidence.isWholeFile ? { namedZone: zone } : { isZoneOpen: true };
}

/** Whether a zone's name settles the time on some days, and not on others. */
export function dependsOnDay({ namedZone = "" }: Spelling): boolean {
  return Object.hasOwn(WINTER_NAMES, namedZone);
}

/** The clocks by which a column's times without a zone go. There are none for UTC. */
export function clocksOf(
  { namedZone, isZoneOpen }: Spelling,
  { region }: Conventions,
): Clocks | undefined {
  if (isZoneOpen) return UNKNOWN;
  return namedZone === undefined ? region?.instantOf : clocksIn(namedZone);
}

function clocksIn(zone: string): Clocks {
  if (zone.includes("/")) {
    return TIME_ZONE[1](zone) ? (wallTime) => instantOf(wallTime, offsetsIn(zone)) : UNKNOWN;
  }
  const offset = MINUTE * offsetOf(zone.replace(/^(?:UTC|GMT)| /g, ""))!;
  const place = WINTER_NAMES[zone];
  if (!place) return (wallTime) => wallTime - offset;
  return (wallTime) => offsetsIn(place)(wallTime - offset) === offset ? wallTime - offset : NaN;
}

// Columns of dates: how their spelling is settled, and how a cell is read by it.

export function settleDates(given: TypeFormat, policy: Policy, evidence: Evidence): Spelling {
  const { stats, conventions } = evidence;
  const firstYear = given.firstYear ?? conventions.firstYear;
  const order = given.dateOrder ?? conventions.dateOrder;
  const spelling: Spelling = {
    ...given,
    ...given.format ? {} : settleOrders(order, policy, stats),
    ...settleZone(evidence),
    policy,
    dateOrder: order,
    firstYear,
    // The core guesses no century.
    lastYear: firstYear === undefined ? 0 : undefined,
    hasClock: stats.amounts.some(({ parts }) => !isWhole(parts)),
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
  if (weekday !== undefined && weekday !== weekdayOf(day)) return NaN;
  if (!clock) return isPm === undefined ? day : NaN;
  return day + timeOf(clock, isPm ?? clock.isPm);
}

/** What a cell is besides its wall time. */
interface Circumstances {
  readonly clock: Clock | undefined;
  readonly isYearShort: boolean;
  readonly details?: IssueDetails | undefined;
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
  return (wallTime, { clock, isYearShort, details }) => {
    const isLocal = clock !== undefined && clock.offset === undefined;
    const time = isLocal && clocks ? clocks(wallTime) : wallTime - MINUTE * (clock?.offset ?? 0);
    if (Number.isNaN(time)) return refusal(OPEN_ZONE);
    const date = new Date(time);
    const year = isYearShort || region?.calendar ? new Date(wallTime).getUTCFullYear() : 0;
    const isForeign = region?.calendar !== undefined && (isYearShort || year < 1800);
    if (isForeign || (isYearShort && year > lastYear)) {
      const reason = isForeign ? OTHER_CALENDAR : OPEN_CENTURY;
      // A pattern is the caller's word on what the digits are.
      return format ? new ValueWithIssue(date, reason) : refusal(reason);
    }
    const isCut = clock !== undefined && isTooFine(clock);
    if (isCut && policy !== "given") return refusal(TOO_FINE);
    if (details) return new ValueWithIssue(date, details);
    return isCut ? new ValueWithIssue(date, CUT_TIME) : date;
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
    if (policy === "lossless" && !isLocalName && !isUsualDate(text)) return TYPE_ERROR;
    const isOpen = needsOrder(parts);
    // A column that must lose nothing takes no day on the chance that both orders agree.
    if (isOpen && policy === "lossless" && spelling.orders?.length === 2) return TYPE_ERROR;
    const isYearShort = hasShortYear(parts);
    let time = agreedTime(parts, isOpen ? orders : [ownOrder(text, parts)]);
    let details = isOpen ? rivalry : undefined;
    // A date that can be read in only one way is read so.
    if (isOpen && Number.isNaN(time) && takesOtherOrder) {
      time = agreedTime(parts, ["dmy", "mdy"]);
      details = OTHER_ORDER;
    }
    if (time === undefined) {
      if (!isOpen) return refusal(OPEN_LANGUAGE);
      return refusal(isYearShort && orders.includes("ymd") ? OPEN_YEAR : OPEN_ORDER);
    }
    return Number.isNaN(time)
      ? TYPE_ERROR
      : toDate(time, { clock: parts.clock, isYearShort, details });
  }

  // Most columns have each day many times.
  const days = new Map<string, number>();
  const isInUtc = !clocksOf(spelling, conventions);
  return (text) => {
    const [day, time] = isInUtc ? dayAndTime(text) : [text, 0];
    const start = days.get(day);
    if (start !== undefined) return new Date(start + time);
    const parts = splitDate(text);
    const result = parts ? read(text, parts) : TYPE_ERROR;
    if (result instanceof Date && days.size < MOST_DAYS && isDayApart(parts!, day, text)) {
      days.set(copy(day), result.getTime() - time);
    }
    return result;
  };
}
