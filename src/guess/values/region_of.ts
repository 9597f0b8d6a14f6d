import { datePart, decimalOf } from "../../core/cells/locales.ts";
import { instantOf, offsetsIn } from "../../core/cells/time_zones.ts";
import { MISFIT } from "../../core/types/cell_reader.ts";
import type { TypeOptions } from "../../core/types/options.ts";
import type { Region } from "../../core/types/region.ts";
import { remembering } from "../../stream/helpers/lazily.ts";
import { dateIn, splitDate } from "./_loose_dates.ts";
import { indexIn } from "./_month_names.ts";

/** What `locale` and `timeZone` say, if either is given. */
export function regionOf(
  { locale, timeZone }: Pick<TypeOptions, "locale" | "timeZone">,
): Region | undefined {
  if (!locale && !timeZone) return undefined;
  const region: Region = {
    ...timeZone && { instantOf: (clock: number) => instantOf(clock, offsetsIn(timeZone)) },
    ...locale && {
      locale,
      decimal: decimalOf(locale),
      order: orderIn(locale),
      indexOf: (type, name) => indexIn(locale, type, name),
      readSpelt(text) {
        const date = splitDate(text);
        return date?.month ? dateIn(date, locale, region) : MISFIT;
      },
    },
  };
  return region;
}

const orderIn = /* @__PURE__ */ remembering((locale: string) => {
  const [first] = datePart(locale, {})(0).filter(({ type }) => type !== "literal");
  return first!.type === "day" ? "dmy" : first!.type === "month" ? "mdy" : "ymd";
});
