// What `Intl` knows of a language.

import { remembering } from "../../stream/helpers/lazily.ts";
import { times } from "../../stream/helpers/numbers.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Rule } from "../issues/option_rules.ts";
import { offsetsIn } from "./time_zones.ts";

export const LOCALE: Rule = [
  "a language tag that this runtime knows, such as de-DE",
  (tag) =>
    typeof tag === "string" && attempt(() => Intl.NumberFormat.supportedLocalesOf(tag).length > 0),
];

export const FIRST_YEAR: Rule = [
  "a year from 0 to 9900",
  (year) => Number.isInteger(year) && (year as number) >= 0 && (year as number) <= 9900,
];

/** `Intl` also takes short names of Java's, in which `BST` is Bangladesh. IANA has only these. */
const NO_IANA_NAME = /^(?!UTC|UCT|GMT|[CEMW]ET|[EHM]ST|PRC|RO[CK])[a-z]{3}$/i;

export const TIME_ZONE: Rule = [
  "an IANA time zone, such as Europe/Berlin",
  (zone) =>
    typeof zone === "string" && !NO_IANA_NAME.test(zone) && attempt(() => Boolean(offsetsIn(zone))),
];

function attempt(test: () => boolean): boolean {
  try {
    return test();
  } catch {
    return false;
  }
}

export const decimalOf: (locale: string) => Decimal = /* @__PURE__ */ remembering((locale) =>
  new Intl.NumberFormat(locale, { numberingSystem: "latn" }).format(0.5).includes(",") ? "," : "."
);

export function datePart(
  locale: string,
  options: Intl.DateTimeFormatOptions,
): (time: number) => Intl.DateTimeFormatPart[] {
  const format = new Intl.DateTimeFormat(locale, {
    timeZone: "UTC",
    calendar: "gregory",
    numberingSystem: "latn",
    ...options,
  });
  return (time) => format.formatToParts(time);
}

/** The months from January on, or the weekdays from Sunday on. Some languages bend a month beside its day. */
export function namesIn(
  locale: string,
  type: "month" | "weekday",
  style: "long" | "short",
  hasDay = false,
): string[] {
  const parts = datePart(locale, { [type]: style, ...hasDay && { day: "numeric" } });
  return times(type === "month" ? 12 : 7, (at) => {
    const found = parts(type === "month" ? Date.UTC(2023, at) : Date.UTC(2023, 0, at + 1));
    const name = found.find((part) => part.type === type)!.value;
    // Where a month is a number and a sign, as `3月` is, the sign is a part of its own.
    if (/\D/.test(name)) return name;
    return hasDay ? namesIn(locale, type, style)[at]! : found.map(({ value }) => value).join("");
  });
}
