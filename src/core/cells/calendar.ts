export const MONTHS: readonly string[] = /* @__PURE__ */
  "January February March April May June July August September October November December".split(
    " ",
  );

export const WEEKDAYS: readonly string[] = /* @__PURE__ */
  "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

/** A year of two digits lies in the hundred that start here, as in POSIX. */
export const FIRST_SHORT_YEAR = 1969;

/** The index of an English name, spelt out or cut to three letters or to `Sept`. Else -1. */
export function indexOfName(names: readonly string[], text: string): number {
  const wanted = text.toLowerCase().replace(/^sept$/, "sep");
  return names.findIndex((name) =>
    (wanted.length === 3 ? name.slice(0, 3) : name).toLowerCase() === wanted
  );
}
