// What the words of a date mean.

import { lazily } from "../../stream/helpers/lazily.ts";
import { MONTHS, WEEKDAYS } from "./calendar.ts";
import { bareWords } from "./dates.ts";

/** What some words say. A word such as `de` says nothing. */
export interface Meaning {
  /** From 1. */
  readonly month?: number;
  /** From 0 for Sunday. */
  readonly weekday?: number;
  readonly isPm?: boolean;
}

/** The folded words of a date, and whether its month is among them. */
export type Wording = readonly [words: string, needsMonth: boolean];

/** By phrases as `fold` gives them. */
export type Lexicon = ReadonlyMap<string, Meaning>;

/** A language's words for dates. They are made when needed, as that may take long. */
export interface Language {
  months(): Lexicon;
  /** The weekdays, the parts of the day, and the words between the parts. */
  others(): Lexicon;
}

/** As many as `segunda-feira, 25 de março de 2024 às 2:30 da tarde` has. */
const MOST_PHRASES = 7;
/** Scripts from Hebrew on may join their words without a space. */
const JOINED = /[\u0590-\uffff]/;

/** Words without their case, accents and marks. */
export function fold(text: string): string {
  return bareWords(text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase());
}

function lexiconOf(names: readonly string[], meaningAt: (at: number) => Meaning) {
  const entries = names.map(fold).flatMap((name, at) =>
    [name, name.slice(0, 3)].map((phrase) => [phrase, meaningAt(at)] as const)
  );
  return new Map(entries);
}

export const ENGLISH: Language = {
  months: lazily(() => lexiconOf(MONTHS, (at) => ({ month: at + 1 })).set("sept", { month: 9 })),
  others: lazily(() => lexiconOf(WEEKDAYS, (weekday) => ({ weekday })).set("at", {}).set("of", {})),
};

/** What folded words mean, if a language knows them all. A phrase such as `mar` may be a month or a weekday. */
export function meaningIn(
  language: Language,
  words: string,
  needsMonth: boolean,
  depth = MOST_PHRASES,
): Meaning | undefined {
  if (words === "") return needsMonth ? undefined : {};
  if (depth === 0) return undefined;
  for (let end = words.length; end > 0; end--) {
    const [phrase, rest] = [words.slice(0, end), words.slice(end)];
    if (rest !== "" && rest[0] !== " " && !JOINED.test(rest[0]!)) continue;
    for (const lexicon of needsMonth ? [language.months, language.others] : [language.others]) {
      const first = lexicon().get(phrase);
      if (!first) continue;
      const others = meaningIn(language, rest.trim(), needsMonth && !first.month, depth - 1);
      if (others) return { ...others, ...first };
    }
  }
  return undefined;
}

export function isEnglish(word: string, type: "month" | "weekday"): boolean {
  const lexicon = type === "month" ? ENGLISH.months() : ENGLISH.others();
  return lexicon.get(word.toLowerCase())?.[type] !== undefined;
}
