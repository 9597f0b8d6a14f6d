// `03/04/24` has three readings. These rules say which of them a column's own cells leave open.

import { startOfDay, yearOf } from "../cells/calendar.ts";
import { type DateParts, hasShortYear, needsOrder } from "../cells/dates.ts";
import type { DateOrder } from "./column_type.ts";
import type { Policy, Spelling } from "./spelling.ts";
import { countOf, type Group, MOST_ODD, type Survey } from "./survey.ts";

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
export function settleOrders(
  given: DateOrder | undefined,
  policy: Policy,
  survey: Survey,
): Pick<Spelling, "orders" | "isFixed"> {
  const dates = datesInOrder(survey);
  // The year may come first in one column of a file, and last in another.
  const isMoot = given === "ymd" && dates.some(({ parts }) => !hasShortYear(parts));
  if (given && !isMoot) return { orders: [given], isFixed: true };
  if (dates.length === 0) return {};
  const orders = fittingOrders(dates).filter((order) => policy !== "lossless" || order !== "ymd");
  return { orders, isFixed: orders.includes("dmy") && orders.includes("mdy") };
}

/** The dates of a column that need an order. */
export function datesInOrder({ dates }: Survey): Dates {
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
