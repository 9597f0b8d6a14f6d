// The words of dates in the languages that `Intl` knows.

import {
  ENGLISH,
  fold,
  type Language,
  type Lexicon,
  type Meaning,
  meaningIn,
  type Wording,
} from "../../core/cells/date_words.ts";
import { datePart, namesIn } from "../../core/cells/locales.ts";
import type { Spelling } from "../../core/types/spelling.ts";
import { lazily, remembering } from "../../stream/helpers/lazily.ts";

/** The tag of the English for which `Intl` is not asked, as that takes longer than a small file. */
export const OWN_ENGLISH = "";

/** Languages in which exports are usual. The others that `Intl` knows take long to ask. */
const USUAL = "en de fr es it pt nl pl cs sk hu ro sv da nb fi tr ru uk el hr sl id bg ja zh ko";
/** More than a runtime knows, so that none is forgotten while all are tried. */
const MOST_LANGUAGES = 1024;
const SHORTEST_START = 3;

/** Each list of names that a language has for the months or the weekdays. */
export function listsIn(tag: string, type: "month" | "weekday"): string[][] {
  return (["long", "short"] as const).flatMap((style) =>
    [false, true].map((hasDay) => namesIn(tag, type, style, hasDay))
  );
}

/** By each name, and each start of three or more letters that only one name has: its index. */
function indexesIn(tag: string, type: "month" | "weekday"): [string, number][] {
  const lists = listsIn(tag, type).map((names) => names.map(fold));
  const indexes = new Map<string, number>();
  lists[0]!.forEach((name, at) => {
    for (let length = SHORTEST_START; length < name.length; length++) {
      const start = name.slice(0, length);
      // `Mar` starts the Finnish November, but is more likely to be English.
      const english = type === "month" ? ENGLISH.months().get(start)?.month : undefined;
      const isOtherMonth = english !== undefined && english !== at + 1;
      indexes.set(start, indexes.has(start) || isOtherMonth ? -1 : at);
    }
  });
  for (const names of lists.toReversed()) {
    for (const name of names) indexes.set(name, names.indexOf(name));
  }
  return [...indexes].filter(([, at]) => at >= 0);
}

function monthsIn(tag: string): Lexicon {
  const lexicon = new Map(indexesIn(tag, "month").map(([name, at]) => [name, { month: at + 1 }]));
  // Windows shortens the German March so.
  return lexicon.has("marz") ? lexicon.set("mrz", { month: 3 }) : lexicon;
}

function othersIn(tag: string): Lexicon {
  const lexicon = new Map<string, Meaning>([["at", {}], ["uhr", {}]]);
  for (const [name, weekday] of indexesIn(tag, "weekday")) lexicon.set(name, { weekday });
  for (const dateStyle of ["full", "long", "medium"] as const) {
    const parts = datePart(tag, { dateStyle, timeStyle: "short", hour12: true });
    for (const hour of [0, 6, 9, 12, 15, 21]) {
      for (const { type, value } of parts(Date.UTC(2023, 0, 1, hour))) {
        if (type === "dayPeriod") lexicon.set(fold(value), { isPm: hour >= 12 });
        if (type === "literal") fold(value).split(" ").forEach((word) => lexicon.set(word, {}));
      }
    }
  }
  return lexicon;
}

export const languageOf: (tag: string) => Language = /* @__PURE__ */ remembering((tag) => {
  if (tag === OWN_ENGLISH) return ENGLISH;
  return { months: lazily(() => monthsIn(tag)), others: lazily(() => othersIn(tag)) };
}, MOST_LANGUAGES);

const everyTag = /* @__PURE__ */ lazily(() => {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  return Intl.DateTimeFormat.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)));
});

/** The likeliest languages that know all of these words. A locale or English leaves no room for others. */
export function tagsFor(wordings: readonly Wording[], locale: string | undefined): string[] {
  const knowsAll = (tag: string) =>
    wordings.every(([words, needsMonth]) => meaningIn(languageOf(tag), words, needsMonth));
  const own = [locale ?? OWN_ENGLISH, OWN_ENGLISH].find(knowsAll);
  if (own !== undefined) return [own];

  // A language is asked for the rest of its words only if it has the months.
  const months = wordings.flatMap(([words, needsMonth]) => needsMonth ? [words.split(" ")] : []);
  const hasMonths = (tag: string) =>
    months.every((words) => words.some((word) => languageOf(tag).months().has(word)));
  const usual = USUAL.split(" ").filter(hasMonths).filter(knowsAll);
  if (usual.length > 0 || months.length === 0) return usual;
  return everyTag().filter(hasMonths).filter(knowsAll);
}

/** All that folded words may mean: in the column's languages, or else in the likeliest that know them. */
export function meaningsOf(
  wording: Wording,
  { languages = [], policy }: Spelling,
  locale: string | undefined,
): Meaning[] {
  const inAll = (tags: readonly string[]) =>
    tags.flatMap((tag) => meaningIn(languageOf(tag), ...wording) ?? []);
  const own = inAll(languages);
  if (own.length > 0) return own;
  return inAll(policy === "lossless" ? [OWN_ENGLISH] : tagsFor([wording], locale));
}
