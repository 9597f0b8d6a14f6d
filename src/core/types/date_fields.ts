import { FIRST_SHORT_YEAR, indexOfName, MONTHS, WEEKDAYS } from "../cells/calendar.ts";
import { MISFIT } from "./cell_reader.ts";
import type { Region } from "./region.ts";

/** The parts of a date as a cell spells them, by the letters that patterns have for them. */
export type DateFields = Partial<Record<string, string | undefined>>;

const MINUTE = 60_000;
/** The calendar repeats after 400 years. `Date.UTC` would read the years 0 to 99 as 19xx. */
const CYCLE = 146_097 * 24 * 60 * MINUTE;

/**
 * The date, if the calendar and the clock have it. Without a zone it is the region's or UTC, so the machine's own never matters. With `exact`, a time that is finer than a millisecond is a misfit.
 */
export function toDate(fields: DateFields, exact: boolean, region?: Region): Date | typeof MISFIT {
  const { y = "", M = "1", d = 1, E, H = 0, m = 0, s = 0, S = "", a, X = "" } = fields;
  const year = y.length === 2 ? FIRST_SHORT_YEAR + (+y + 100 - FIRST_SHORT_YEAR % 100) % 100 : +y;
  const month = Number(M) || indexOf("month", M, region) + 1;
  if (month < 1 || month > 12 || +d < 1 || +d > daysIn(year, month)) return MISFIT;

  if (a ? +H < 1 || +H > 12 : +H > 23) return MISFIT;
  if (+m > 59 || +s > 59 || exact && /[1-9]/.test(S.slice(3))) return MISFIT;
  const hour = a ? +H % 12 + (/p/i.test(a) ? 12 : 0) : +H;
  const milliseconds = Number(S.slice(0, 3).padEnd(3, "0"));
  const time = Date.UTC(year + 400, month - 1, +d, hour, +m, +s, milliseconds) - CYCLE;
  if (E && indexOf("weekday", E, region) !== new Date(time).getUTCDay()) return MISFIT;

  if (!X && fields.H && region?.instantOf) return new Date(region.instantOf(time));
  if (X.length < 3) return new Date(time);
  const [, sign, hours = 0, minutes = 0] = /([-+])(\d\d):?(\d\d)?/.exec(X) ?? [];
  if (+hours > 23 || +minutes > 59) return MISFIT;
  return new Date(time - (sign === "-" ? -1 : 1) * (60 * +hours + +minutes) * MINUTE);
}

function indexOf(type: "month" | "weekday", name: string, region: Region | undefined): number {
  const local = region?.indexOf?.(type, name) ?? -1;
  return local < 0 ? indexOfName(type === "month" ? MONTHS : WEEKDAYS, name) : local;
}

function daysIn(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}
