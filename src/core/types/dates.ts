import { indexOfName, MONTHS } from "../cells/calendar.ts";
import { MISFIT } from "./cell_reader.ts";
import type { DateOrder } from "./column_type.ts";
import { toDate } from "./date_fields.ts";
import type { Region } from "./region.ts";

const DAY = /(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)/.source;
/** `25 Mar 2024` or `March 25th, 2024`, perhaps behind a weekday. */
const SPELT_DAY =
  /(?:([a-z]{3,9}),? )?(?:(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?|([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?(?=\D)),?[-/ ]?(\d{4})/
    .source;
const CLOCK = /(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,12}))?)?(?:\s?([ap])m)?/.source;
const ZONE = /z|utc|gmt|[-+]\d\d(?::?\d\d)?/.source;
const DATE = new RegExp(`^${DAY}(?:[T ]${CLOCK}(?: ?(${ZONE}))?)?$`, "i");
const SPELT_DATE = new RegExp(`^${SPELT_DAY}(?:,? ${CLOCK}(?: ?(${ZONE}))?)?$`, "i");

/**
 * Reads a date with an optional time. Without an order, only dates that start with their year or
 * name their month are read. With `exact`, text that says more than a date does is a misfit.
 */
export function readDate(
  text: string,
  order: DateOrder | undefined,
  exact: boolean,
  region?: Region,
): Date | typeof MISFIT {
  const match = DATE.exec(text);
  if (!match) return readSpeltDate(text, exact, region);
  const [, first, , second, third, H, m, s, S, a, X] = match;
  const isYearFirst = first!.length === 4;
  if (isYearFirst ? third!.length === 4 : third!.length !== 4 || !order) return MISFIT;
  // Numbers such as 2024.1.5 are versions as often as dates.
  if (exact && isYearFirst && second!.length + third!.length < 4) return MISFIT;
  const y = isYearFirst ? first : third;
  const M = isYearFirst || order === "dmy" ? second : first;
  const d = isYearFirst ? third : order === "dmy" ? first : second;
  return toDate({ y, M, d, H, m, s, S, a, X }, exact, region);
}

function readSpeltDate(text: string, exact: boolean, region?: Region): Date | typeof MISFIT {
  const match = SPELT_DATE.exec(text);
  if (!match) return region?.readSpelt?.(text) ?? MISFIT;
  const [, E, day, month, otherMonth, otherDay, y, H, m, s, S, a, X] = match;
  const [M, d] = [month ?? otherMonth, day ?? otherDay];
  return toDate({ y, M, d, E, H, m, s, S, a, X }, exact, region);
}

/** Whether a text is spelt as a date, whether or not the calendar has it. */
export function looksLikeDate(text: string): boolean {
  const spelt = SPELT_DATE.exec(text);
  const month = spelt?.[3] ?? spelt?.[4] ?? "";
  return DATE.test(text) && /\d{4}/.test(text.slice(0, 10)) || indexOfName(MONTHS, month) >= 0;
}

/** The orders in which a text is a date. */
export function ordersOf(text: string): DateOrder[] {
  return (["dmy", "mdy"] as const).filter((order) => readDate(text, order, false) !== MISFIT);
}

/** Reads a date that is the same in both orders, or exists in only one. */
export function readUnorderedDate(text: string, region?: Region): Date | typeof MISFIT {
  const dayFirst = readDate(text, "dmy", false, region);
  const monthFirst = readDate(text, "mdy", false, region);
  if (dayFirst === MISFIT || monthFirst === MISFIT) {
    return dayFirst === MISFIT ? monthFirst : dayFirst;
  }
  return dayFirst.getTime() === monthFirst.getTime() ? dayFirst : MISFIT;
}
