import { datePart, decimalOf } from "../../core/cells/locales.ts";
import { instantOf, offsetsIn } from "../../core/cells/time_zones.ts";
import type { DateOrder } from "../../core/types/column_type.ts";
import type { Region } from "../../core/types/evidence.ts";
import type { TypeOptions } from "../../core/types/options.ts";
import { remembering } from "../../stream/helpers/lazily.ts";

/** What `locale` and `timeZone` say, if either is given. */
export function regionOf(
  { locale, timeZone }: Pick<TypeOptions, "locale" | "timeZone">,
): Region | undefined {
  if (!locale && !timeZone) return undefined;
  return {
    ...timeZone && { instantOf: (clock: number) => instantOf(clock, offsetsIn(timeZone)) },
    ...locale && localRegion(locale),
  };
}

const ORDERS_BY_FIRST: Readonly<Record<string, DateOrder>> = { day: "dmy", month: "mdy" };

const localRegion = /* @__PURE__ */ remembering((locale: string): Region => {
  const [first] = datePart(locale, {})(0).filter(({ type }) => type !== "literal");
  const { calendar } = new Intl.DateTimeFormat(locale).resolvedOptions();
  return {
    locale,
    decimal: decimalOf(locale),
    order: ORDERS_BY_FIRST[first!.type] ?? "ymd",
    calendar: calendar === "gregory" || calendar === "iso8601" ? undefined : calendar,
  };
});
