import { indexOfName, MONTHS } from "../../core/cells/calendar.ts";
import { namesIn } from "../../core/cells/locales.ts";
import { remembering } from "../../stream/helpers/lazily.ts";

/** Languages in which exports are usual. The others that `Intl` knows take long to ask. */
const USUAL = "de fr es it pt nl pl cs sk hu ro sv da nb fi tr ru uk el hr sl id".split(" ");

function plain(name: string): string {
  return name.normalize("NFD").replace(/[\u0300-\u036f.]/g, "").toLowerCase();
}

/** Each list of names that a language has for the months or the weekdays. */
const spellings = /* @__PURE__ */ remembering((key: string) => {
  const [locale, type] = key.split(" ") as [string, "month" | "weekday"];
  return (["long", "short"] as const).flatMap((style) =>
    [false, true].map((hasDay) => namesIn(locale, type, style, hasDay).map(plain))
  );
});

/** The index of a name, or of the only one that starts with these three or more letters. Else -1. */
export function indexIn(locale: string, type: "month" | "weekday", text: string): number {
  // Windows shortens the German March so.
  const name = plain(text).replace(/^mrz$/, "marz");
  const lists = spellings(`${locale} ${type}`);
  const exact = lists.find((names) => names.includes(name));
  if (exact) return exact.indexOf(name);
  const starts = (full: string) => name.length > 2 && full.startsWith(name);
  return lists[0]!.filter(starts).length === 1 ? lists[0]!.findIndex(starts) : -1;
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

function everyLanguage(): string[] {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  return Intl.DateTimeFormat.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)));
}
