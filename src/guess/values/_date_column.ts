import { MISFIT } from "../../core/types/cell_reader.ts";
import type { Hints } from "../../core/types/infer.ts";
import type { Region } from "../../core/types/region.ts";
import { dateIn, type LooseDate, splitDate } from "./_loose_dates.ts";
import { languagesOf } from "./_month_names.ts";

/** The orders and the languages in which a column's dates may be meant. */
export interface DateWays {
  readonly orders: readonly string[];
  readonly languages: readonly string[];
}

export const DATE_NAME =
  /(?<!man|candi|vali)date\b|\b(?:dat[ao]|dt|day|time|when|at|on|born|birthday|created|posted|updated|fecha|jour|valuta|tarih)\b|d[aá]tum|stamp|tag\b|dag\b|päivä|дата|[日일날]|时间/;
const CODE_NAME = /version|release|build|code|\b(?:id|no|ip)\b/;

/** Enough of any name to say what its column holds. */
const NAME_LENGTH = 200;

/** A name in lower case, with its words apart. */
export function wordsOf(name: string): string {
  return name.slice(0, NAME_LENGTH).replace(/([a-z])([A-Z])/g, "$1 $2").replace(/_/g, " ")
    .toLowerCase();
}

/** Reads a date on which all the ways that it allows agree. */
export function readLooseDate(text: string, ways: DateWays, region?: Region): Date | typeof MISFIT {
  const date = splitDate(text);
  const [first, ...others] = (date ? date.month ? ways.languages : ways.orders : [])
    .map((way) => dateIn(date!, way, region)).filter((found) => found !== MISFIT);
  return first && others.every((other) => +other === +first) ? first : MISFIT;
}

/** How a column's dates are to be read, or `"open"` if that can be done in several ways. */
export function dateWaysOf(
  cells: readonly string[],
  name: string,
  hints: Hints,
): DateWays | "open" | undefined {
  if (!cells.every(splitDate)) return undefined;
  const dates = [...new Set(cells)].map((cell) => splitDate(cell)!);
  const words = wordsOf(name);
  if (!DATE_NAME.test(words) && mayBeCodes(dates, words)) return undefined;
  const numeric = dates.filter(({ month }) => !month);
  const months = [...new Set(dates.flatMap(({ month }) => month ?? []))];
  const ways = {
    orders: likelyOrders(numeric, words, hints),
    languages: months.length > 12 * 3 ? [] : languagesOf(months, hints.region?.locale),
  };
  const isDate = (date: LooseDate) =>
    (date.month ? ways.languages : ways.orders).some((way) => dateIn(date, way) !== MISFIT);
  if (!dates.every(isDate)) return undefined;
  return cells.every((cell) => readLooseDate(cell, ways) !== MISFIT) ? ways : "open";
}

/** For `20240325`, the version `1.10.12` and the sort code `20-12-34`. */
function mayBeCodes(dates: readonly LooseDate[], words: string): boolean {
  return dates.some(({ numbers: [a, b, c], mark, month, clock }) => {
    if (mark === "") return true;
    if (month || clock.H || c!.length === 4 || a!.length === 4 && mark !== ".") return false;
    const isPadded = a!.length > 1 && b!.length + c!.length === 4;
    return CODE_NAME.test(words) || mark !== "/" && !isPadded || mark === "-" && dates.length === 1;
  });
}

/** The orders that every date allows, narrowed by whatever speaks for one of them. */
function likelyOrders(dates: readonly LooseDate[], words: string, hints: Hints): string[] {
  const spanIn = (order: string) => {
    const times = dates.map((date) => dateIn(date, order)).map((date) =>
      date === MISFIT ? NaN : +date
    );
    return times.reduce((a, b) => Math.max(a, b), times[0] ?? 0) -
      times.reduce((a, b) => Math.min(a, b), times[0] ?? 0);
  };
  const orders = (hints.dateOrder ? [hints.dateOrder] : ["dmy", "mdy", "ymd"]).filter((order) =>
    spanIn(order) >= 0
  );
  const named = /\b(dd\Wmm\Wy|mm\Wdd\Wy|yy\Wmm\Wd)/.exec(words)?.[0].replace(/(.)\1\W/g, "$1");
  const isDotted = dates.length > 0 && dates.every(({ mark }) => mark === ".");
  const { order: local } = hints.region ?? {};
  const preferred = [named, isDotted && local !== "ymd" && "dmy", local, isDotted && "dmy"]
    .find((order) => orders.includes(order as string));
  if (preferred) return [preferred];
  // A year of two digits seldom comes first. It may if the dates then lie closer together.
  const others = orders.filter((order) => order !== "ymd");
  const gain = Math.min(...others.map(spanIn)) - spanIn("ymd");
  return gain > 0 || gain === 0 && dates[0]?.mark === "-" ? orders : others;
}
