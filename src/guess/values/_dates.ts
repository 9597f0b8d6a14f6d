// Guesses for a column of dates that its own cells leave open.
import { remembering } from "../../stream/helpers/basics.ts";
import { DAY } from "../../core/cells/calendar.ts";
import { type DateParts, fold, hasShortYear, isNamed, needsOrder } from "../../core/cells/dates.ts";
import {
  type ColumnStats,
  countOf,
  type Evidence,
  type Group,
  wordsOfName,
} from "../../core/types/column_stats.ts";
import type { DateOrder, Policy, Spelling } from "../../core/types/column_type.ts";
import { type Dates, datesInOrder, dayIn, fittingOrders } from "../../core/types/date_type.ts";
import { OWN_ENGLISH, tagsFor } from "./_date_spellings.ts";

// What settles the order of a date where its own column does not.

/** Narrows the orders that a column's cells allow, by its name, its neighbours and the locale. */
function narrowOrders(
  { orders: own = [], policy }: Spelling,
  evidence: Evidence,
): Pick<Spelling, "orders" | "rivalOrder"> {
  if (own.length <= 1) return {};
  const dates = datesInOrder(evidence.stats);
  const hints = hintsAt(dates, policy, evidence);
  // Without a locale, a column that must lose nothing has only its own cells to go by.
  if (policy === "lossless" && hints.length === 0) return {};
  const alike = datesAlike(dates, evidence);
  const shared = alike.orders.filter((order) => own.includes(order));
  const orders = shared.length > 0 ? shared : own;
  const hinted = hints.find((order) => orders.includes(order));
  if (!hinted) return { orders: withoutUnlikelyYears(orders, alike) };

  const rivalOrder = orders.find((order) =>
    order !== hinted && isCloserIn(order, hinted, evidence.stats)
  );
  const isGuess = hints.length === 1 && dates.every(({ parts }) => parts.mark === ".");
  const mayBeLog = isGuess && orders.includes("ymd") && areTimesOfOneDay(dates);
  const isLog = rivalOrder === "ymd" && dates.every(({ parts }) => parts.clock);
  if (isLog || (isGuess && rivalOrder)) return { orders: [hinted, rivalOrder] };
  return { orders: [hinted], rivalOrder: mayBeLog ? "ymd" : rivalOrder };
}

/** One day of a log is no series yet, so nothing shows whether `23.06.14` is in 2014 or in 2023. */
function areTimesOfOneDay(dates: Dates): boolean {
  const [[day, other], [rival]] = [daysIn(dates, "dmy"), daysIn(dates, "ymd")];
  return other === undefined && day !== rival && dates.every(({ parts }) => parts.clock);
}

/** Some dates, with what they show together. */
interface AlikeDates {
  readonly orders: readonly DateOrder[];
  readonly hasDashes: boolean;
  spanIn(order: DateOrder): number;
}

/** By a file's columns, and then by spelling. Each of thousands of columns may ask for the same. */
const ALIKE = /* @__PURE__ */ new WeakMap<object, Map<string, AlikeDates | undefined>>();

/** The dates of all the file's columns that are spelt as these are. */
function datesAlike(dates: Dates, evidence: Evidence): AlikeDates {
  const spellingOf = ({ parts }: Group<DateParts>) => `${parts.mark} ${hasShortYear(parts)}`;
  const own = new Set(dates.map(spellingOf));
  const columns = evidence.columns();
  const key = [...own].sort().join();
  const known = ALIKE.get(columns) ?? new Map<string, AlikeDates | undefined>();
  ALIKE.set(columns, known);
  if (!known.has(key)) {
    const all = columns.flatMap(({ count, dates }) => 2 * countOf(dates) > count ? dates : []);
    const alike = all.filter((group) => needsOrder(group.parts) && own.has(spellingOf(group)));
    known.set(key, alike.length > 0 ? summaryOf(alike) : undefined);
  }
  return known.get(key) ?? summaryOf(dates);
}

function summaryOf(dates: Dates): AlikeDates {
  return {
    orders: fittingOrders(dates),
    hasDashes: dates.every(({ parts }) => parts.mark === "-"),
    spanIn: remembering((order: DateOrder) => spanOf(daysIn(dates, order))),
  };
}

/** What speaks for an order where the cells do not, the strongest first. */
function hintsAt(dates: Dates, policy: Policy, evidence: Evidence): DateOrder[] {
  const local = evidence.conventions.region?.order;
  if (policy === "lossless") return local ? [local] : [];
  // For `Date (MM/DD/YYYY)`.
  const [pattern] = /\b(?:dd\Wmm\Wy|mm\Wdd\Wy|yy\Wmm\Wd)/.exec(wordsOfName(evidence)) ?? [];
  const named = pattern?.replace(/(.)\1\W/g, "$1") as DateOrder | undefined;
  // Points between the parts mean that the day is first, as no country puts the month there.
  const dotted = dates.every(({ parts }) => parts.mark === ".") ? "dmy" : undefined;
  const trustsLocale = local === "ymd" || dates.some(({ parts }) => !hasShortYear(parts));
  const hints = trustsLocale ? [named, local, dotted] : [named, dotted, local];
  return hints.filter((order) => order !== undefined) as DateOrder[];
}

/** The days that some dates are on, each once. */
function daysIn(dates: Dates, order: DateOrder): number[] {
  const days = new Set(dates.map(({ parts }) => dayIn(parts, order) / DAY));
  days.delete(NaN);
  return [...days];
}

function spanOf(days: readonly number[]): number {
  return days.reduce((a, b) => Math.max(a, b), -Infinity) -
    days.reduce((a, b) => Math.min(a, b), Infinity);
}

/** A year of two digits seldom comes first. It may if the dates then lie closer together. */
function withoutUnlikelyYears(
  orders: readonly DateOrder[],
  { spanIn, hasDashes }: AlikeDates,
): readonly DateOrder[] {
  const others = orders.filter((order) => order !== "ymd");
  if (others.length === orders.length) return orders;

  const gain = Math.min(...others.map(spanIn)) - spanIn("ymd");
  const mayBeFirst = gain === 0 ? hasDashes : gain > 0;
  return mayBeFirst ? orders : others;
}

/** How many times as long a series must get for that to speak against an order. */
const FAR = 10;

/** For `23.06.14`, `23.06.15` and `23.06.16`, which are a day apart only if the year is first. */
function isCloserIn(order: DateOrder, usual: DateOrder, stats: ColumnStats): boolean {
  const hasPoints = datesInOrder(stats).some(({ parts }) => parts.mark === ".");
  if (order === "mdy" && hasPoints) return false;
  const dates = datesInOrder(stats.byDay());
  const hasClock = dates.some(({ parts }) => parts.clock);
  const [days, usualDays] = [daysIn(dates, order), daysIn(dates, usual)];
  const isSeries = days.length >= (hasClock ? 2 : 3) && spanOf(days) < 2 * days.length;
  if (!isSeries || spanOf(usualDays) < FAR * spanOf(days)) return false;
  // Monthly and yearly figures stand on a month's first day or its last.
  const startsMonth = (day: number) => new Date(DAY * day).getUTCDate() === 1;
  const arePeriods = usualDays.every((day) => startsMonth(day) || startsMonth(day + 1));
  if (!arePeriods) return true;
  return countOf(dates) > 2 * days.length && hasClock;
}

// What the rest of a file says about a column of dates.

export function refineDates(own: Spelling, evidence: Evidence): Spelling {
  const spelling = { ...own, ...narrowOrders(own, evidence) };
  const { policy, format, firstYear } = spelling;
  return {
    ...spelling,
    languages: format ? [] : languagesIn(policy, evidence),
    lastYear: firstYear === undefined ? lastLikelyYear(format !== undefined, evidence) : undefined,
  };
}

/** Words that no language knows have no say. */
function languagesIn(policy: Policy, { stats, conventions }: Evidence): string[] {
  const locale = conventions.region?.locale;
  if (policy === "lossless") return [locale ?? OWN_ENGLISH];
  const worded = stats.dates.map(({ parts }) => parts).filter(({ words }) => words);
  const wordings = [...new Map(worded.map((date) => [fold(date.words), isNamed(date)]))];
  if (wordings.length === 0) return [];
  const languages = tagsFor(wordings, locale);
  if (languages.length > 0) return languages;
  const known = wordings.filter((wording) => tagsFor([wording], locale).length > 0);
  return known.length > 0 ? tagsFor(known, locale) : [];
}

const BIRTH =
  /birth|\bborn\b|\bd\.?o\.?b\b|geb[ou]|naissance|nacimiento|nasci|urodz|рожд|[生생][年日년]|出生/;
/** A later birth is more likely a hundred years earlier. It is fixed, so that no result depends on today. */
const LAST_BIRTH = 2024;
/** Any later date is more likely in the last century's sixties. */
const LAST_SHORT_YEAR = 2059;

/** A pattern is taken at its word, except for births. */
function lastLikelyYear(hasFormat: boolean, evidence: Evidence): number | undefined {
  if (BIRTH.test(wordsOfName(evidence))) return LAST_BIRTH;
  return hasFormat ? undefined : LAST_SHORT_YEAR;
}
