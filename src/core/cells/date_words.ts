// What the words of a date mean, in English and in the languages that `Intl` knows.

import { lazily, remembering } from "../../stream/helpers/lazily.ts";
import { MONTHS, WEEKDAYS } from "./calendar.ts";
import { wordsIn } from "./dates.ts";
import { datePart, namesIn } from "./locales.ts";

/** What some words say. A word such as `de` says nothing. */
export interface Meaning {
  /** From 1. */
  readonly month?: number;
  /** From 0 for Sunday. */
  readonly weekday?: number;
  readonly isPm?: boolean;
}

type Lexicon = ReadonlyMap<string, Meaning>;

/** The language for which `Intl` is not asked, as that takes longer than a small file. */
export const ENGLISH = "";

/** Languages in which exports are usual. The others that `Intl` knows take long to ask. */
const USUAL = "en de fr es it pt nl pl cs sk hu ro sv da nb fi tr ru uk el hr sl id bg ja zh ko";
/** More than a runtime knows, so that none is forgotten while all are tried. */
const MOST_LANGUAGES = 1024;
const SHORTEST_START = 3;
/** As many as `segunda-feira, 25 de março de 2024 às 2:30 da tarde` has. */
const MOST_PHRASES = 7;
/** Scripts from Hebrew on may join their words without a space. */
const JOINED = /[\u0590-\uffff]/;

/** Windows shortens the German March to `Mrz`. */
function fold(text: string): string {
  const letters = text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  return wordsIn(letters).replace(/\bmrz\b/, "marz");
}

/** Each list of names that a language has for the months or the weekdays. */
export function listsIn(language: string, type: "month" | "weekday"): (readonly string[])[] {
  if (language === ENGLISH) {
    const names = type === "month" ? MONTHS : WEEKDAYS;
    const short = names.map((name) => name.slice(0, 3));
    return [names, short, short.map((name) => name.replace("Sep", "Sept"))];
  }
  return (["long", "short"] as const).flatMap((style) =>
    [false, true].map((hasDay) => namesIn(language, type, style, hasDay))
  );
}

/** By each name, and each start of three or more letters that only one name has: its index. */
function indexesIn(language: string, type: "month" | "weekday"): Map<string, number> {
  const lists = listsIn(language, type).map((names) => names.map(fold));
  const english = listsIn(ENGLISH, type)[1]!.map(fold);
  const indexes = new Map<string, number>();
  for (const [at, name] of language === ENGLISH ? [] : lists[0]!.entries()) {
    for (let length = SHORTEST_START; length < name.length; length++) {
      const start = name.slice(0, length);
      // `Mar` starts the Finnish November, but is more likely to be English.
      const isEnglish = english.includes(start) && english[at] !== start;
      indexes.set(start, indexes.has(start) || isEnglish ? -1 : at);
    }
  }
  for (const names of lists.toReversed()) {
    for (const name of names) indexes.set(name, names.indexOf(name));
  }
  return new Map([...indexes].filter(([, at]) => at >= 0));
}

const monthsIn = /* @__PURE__ */ remembering((language: string): Lexicon => {
  const months = [...indexesIn(language, "month")];
  return new Map(months.map(([name, at]) => [name, { month: at + 1 }]));
}, MOST_LANGUAGES);

/** The weekdays, the parts of the day, and the words between the parts. */
const othersIn = /* @__PURE__ */ remembering((language: string): Lexicon => {
  const lexicon = new Map<string, Meaning>();
  for (const [name, weekday] of indexesIn(language, "weekday")) lexicon.set(name, { weekday });
  if (language === ENGLISH) return lexicon.set("at", {}).set("of", {});
  for (const dateStyle of ["full", "long", "medium"] as const) {
    const parts = datePart(language, { dateStyle, timeStyle: "short", hour12: true });
    for (const hour of [0, 6, 9, 12, 15, 21]) {
      for (const { type, value } of parts(Date.UTC(2023, 0, 1, hour))) {
        if (type === "dayPeriod") lexicon.set(fold(value), { isPm: hour >= 12 });
        if (type === "literal") fold(value).split(" ").forEach((word) => lexicon.set(word, {}));
      }
    }
  }
  return lexicon.set("at", {}).set("uhr", {});
}, MOST_LANGUAGES);

/** Reads words as phrases of one language. A phrase such as `mar` may be a month or a weekday. */
function interpret(
  words: string,
  language: string,
  needsMonth: boolean,
  depth = MOST_PHRASES,
): Meaning | undefined {
  if (words === "") return needsMonth ? undefined : {};
  for (let end = depth > 0 ? words.length : 0; end > 0; end--) {
    const [phrase, rest] = [words.slice(0, end), words.slice(end)];
    if (rest !== "" && rest[0] !== " " && !JOINED.test(rest[0]!)) continue;
    for (const lexiconOf of needsMonth ? [monthsIn, othersIn] : [othersIn]) {
      const first = lexiconOf(language).get(phrase);
      const others = first &&
        interpret(rest.trim(), language, needsMonth && !first.month, depth - 1);
      if (others) return { ...others, ...first };
    }
  }
  return undefined;
}

/** What a date's words mean in one language, if it knows them all. */
export function meaningIn(
  language: string,
  words: string,
  needsMonth: boolean,
): Meaning | undefined {
  return interpret(fold(words), language, needsMonth);
}

/** The words of a date, and whether its month is among them. */
export type Wording = readonly [words: string, needsMonth: boolean];

/** The likeliest languages that know all of these words. A locale or English leaves no room for others. */
export function languagesOf(wordings: readonly Wording[], locale: string | undefined): string[] {
  const folded = wordings.map(([words, needsMonth]) => [fold(words), needsMonth] as const);
  const knowsAll = (language: string) =>
    folded.every(([words, needsMonth]) => interpret(words, language, needsMonth));
  const own = [locale ?? ENGLISH, ENGLISH].find(knowsAll);
  if (own !== undefined) return [own];

  // A language is asked for the rest of its words only if it has the months.
  const months = folded.flatMap(([words, needsMonth]) => needsMonth ? [words.split(" ")] : []);
  const hasMonths = (language: string) =>
    months.every((words) => words.some((word) => monthsIn(language).has(word)));
  const usual = USUAL.split(" ").filter(hasMonths).filter(knowsAll);
  if (usual.length > 0 || months.length === 0) return usual;
  return everyLanguage().filter(hasMonths).filter(knowsAll);
}

const everyLanguage = /* @__PURE__ */ lazily(() => {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  return Intl.DateTimeFormat.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)));
});

/** Whether a word is an English month or weekday, which takes no time to find out. */
export function isEnglish(word: string, type: "month" | "weekday"): boolean {
  const meaning = (type === "month" ? monthsIn : othersIn)(ENGLISH).get(word.toLowerCase());
  return meaning?.[type] !== undefined;
}
