import { indexOfName, MONTHS } from "../../core/cells/calendar.ts";
import { namesIn } from "../../core/cells/locales.ts";
import { lazily, remembering } from "../../stream/helpers/lazily.ts";

/** Languages in which exports are usual. The others that `Intl` knows take long to ask. */
const USUAL = "de fr es it pt nl pl cs sk hu ro sv da nb fi tr ru uk el hr sl id".split(" ");

const SHORTEST_START = 3;
/** More than a runtime knows, so that none is forgotten while all are tried. */
const MOST_LANGUAGES = 1024;

function plain(name: string): string {
  return name.normalize("NFD").replace(/[\u0300-\u036f.]/g, "").toLowerCase();
}

/** Each list of names that a language has for the months or the weekdays. */
function spellings(key: string): string[][] {
  const [locale, type] = key.split(" ") as [string, "month" | "weekday"];
  return (["long", "short"] as const).flatMap((style) =>
    [false, true].map((hasDay) => namesIn(locale, type, style, hasDay).map(plain))
  );
}

/** By each name, and each start of three or more letters that only one name has: its index. */
const indexesIn = /* @__PURE__ */ remembering((key: string) => {
  const lists = spellings(key);
  const indexes = new Map<string, number>();
  lists[0]!.forEach((name, at) => {
    for (let length = SHORTEST_START; length <= name.length; length++) {
      const start = name.slice(0, length);
      indexes.set(start, indexes.has(start) ? -1 : at);
    }
  });
  for (const names of lists.toReversed()) {
    for (const name of names) indexes.set(name, names.indexOf(name));
  }
  return indexes;
}, MOST_LANGUAGES);

/** Windows shortens the German March to `Mrz`. */
const keyOf = /* @__PURE__ */ remembering((text: string) => plain(text).replace(/^mrz$/, "marz"));

/** The index of a name, or of the only one that starts with these three or more letters. Else -1. */
export function indexIn(locale: string, type: "month" | "weekday", text: string): number {
  return indexesIn(`${locale} ${type}`).get(keyOf(text)) ?? -1;
}

/** The languages in which all of these are months. A locale or English leaves no room for others. */
export function languagesOf(names: readonly string[], locale: string | undefined): string[] {
  const knowing = (languages: readonly string[]) =>
    languages.filter((language) => names.every((name) => indexIn(language, "month", name) >= 0));
  if (!locale && names.every((name) => indexOfName(MONTHS, name) >= 0)) return [""];
  for (const tier of [() => locale ? [locale] : [], () => ["en"], () => USUAL, everyLanguage]) {
    const found = knowing(tier());
    if (found.length > 0) return found;
  }
  return [];
}

const everyLanguage = /* @__PURE__ */ lazily(() => {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  return Intl.DateTimeFormat.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)));
});
