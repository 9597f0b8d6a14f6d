import { FIRST_SHORT_YEAR, shortYear, startOfDay } from "../../core/cells/calendar.ts";
import type { DateOrder } from "../../core/types/column_type.ts";
import type { Region } from "../../core/types/evidence.ts";
import { inOrder, ORDERS } from "../../core/types/orders.ts";
import type { Spelling } from "../../core/types/spelling.ts";
import {
  codesOf,
  DATE_LAYOUTS,
  type DateLayout,
  numberAt,
  type Span,
  USUAL_YEARS,
} from "./date_layout.ts";

/** What a date's cell does not say itself. */
interface Setting extends Pick<Spelling, "firstYear" | "lastYear"> {
  readonly instantOf: Region["instantOf"] | undefined;
}

/** What a specimen has shown. */
interface Findings {
  readonly order: DateOrder;
  readonly namedMonth: number;
  /** Whether a time may be cut to milliseconds with nothing more to tell. */
  readonly cutsTimes: boolean;
}

/** Reads the dates of one outline in one column. */
export class DateStencil {
  readonly layout: DateLayout;
  readonly #year: Span;
  /** Its number if it has a name. */
  readonly #month: Span | number;
  readonly #day: Span;
  readonly #firstShortYear: number;
  readonly #lastYear: number;
  readonly #cutsTimes: boolean;
  readonly #instantOf: Region["instantOf"];

  constructor(layout: DateLayout, findings: Findings, setting: Setting) {
    const { order, namedMonth, cutsTimes } = findings;
    const { numbers, parts, hasMonthName } = layout;
    const all = hasMonthName ? [numbers[0]!, namedMonth, numbers[1]!] : numbers;
    const [year, month, day] = inOrder(all, order);
    const isLocal = parts.clock !== undefined && parts.clock.offset === undefined;
    this.layout = layout;
    this.#year = year as Span;
    this.#month = month;
    this.#day = day as Span;
    this.#firstShortYear = setting.firstYear ?? FIRST_SHORT_YEAR;
    const lastShortYear = this.#year.length === 2 ? setting.lastYear : undefined;
    this.#lastYear = Math.min(USUAL_YEARS.last, lastShortYear ?? Infinity);
    this.#cutsTimes = cutsTimes;
    this.#instantOf = isLocal ? setting.instantOf : undefined;
  }

  /** The milliseconds of the cell that starts here. NaN if it is left to the grammar. */
  timeAt(codes: Uint8Array, start: number): number {
    const digits = numberAt(codes, start, this.#year);
    const year = this.#year.length === 2 ? shortYear(digits, this.#firstShortYear) : digits;
    if (year < USUAL_YEARS.first || year > this.#lastYear) return NaN;
    const place = this.#month;
    const month = typeof place === "number" ? place : numberAt(codes, start, place);
    const day = startOfDay(year, month, numberAt(codes, start, this.#day));
    const exact = this.layout.timeOfDay(codes, start);
    const whole = Math.floor(exact);
    if (whole !== exact && !this.#cutsTimes) return NaN;
    const time = day + whole;
    return this.#instantOf === undefined || Number.isNaN(time) ? time : this.#instantOf(time);
  }
}

/** A month with a name counts as standing between the two numbers. */
const NAMED_ORDERS: readonly DateOrder[] = ["dmy", "ymd"];

/** Has a column's reader read one specimen, and finds the order that gives the same date. */
export function cutDateStencil(
  outline: string,
  read: (text: string) => unknown,
  setting: Setting,
): DateStencil | undefined {
  const layout = DATE_LAYOUTS.get(outline);
  if (!layout) return undefined;
  const { specimen, tooFineSpecimen, hasMonthName } = layout;
  const date = read(specimen);
  if (!(date instanceof Date)) return undefined;
  const namedMonth = date.getUTCMonth() + 1;
  const cutsTimes = tooFineSpecimen !== undefined && read(tooFineSpecimen) instanceof Date;
  for (const order of hasMonthName ? NAMED_ORDERS : ORDERS) {
    const stencil = new DateStencil(layout, { order, namedMonth, cutsTimes }, setting);
    if (stencil.timeAt(codesOf(specimen), 0) === date.getTime()) return stencil;
  }
  return undefined;
}
