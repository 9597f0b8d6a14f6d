// How likely a text is in a code page that has one byte for each letter.
import { lazily } from "../../stream/helpers/lazily.ts";

const { log } = Math;

/** Signs that are usual in exports. */
const SIGNS = "€£¥¢₪°±²³µ·×÷§©®™ºª«»‘’‚“”„–—…•№¼½¾¿¡´‰،؛؟׳״\u00a0\u200e\u200f";
const VOWEL = /^[aeiouyæøœıаеиоуыэюяіїєαεηιουω]/;
/** Letters that stand only at the end of a word, and those that they stand for there. */
const FINAL = "ςםןךףץةى";
const NOT_FINAL = "σמנכצ";
/** Spellings that no Western language has, and that others give when they are misread. */
const UNUSUAL = lazily(() =>
  /^(?:ñ[^aeiouáéíóúy]|[èê][aeou]|ì\p{L}|ã[^oesi\P{L}]|ç[^aouãõàâéêıiüeöklmtsbg\P{L}])/u
);

const LETTER = lazily(() => /[\p{L}\p{M}]/u);
const LOWER = lazily(() => /\p{Ll}/u);
const UPPER = lazily(() => /\p{Lu}/u);

const IMPOSSIBLE = log(1e-7);
const FOREIGN_LETTER = log(3e-4);

const isLetter = (character = "") => LETTER().test(character) && !SIGNS.includes(character);
const isAsciiLetter = (character = "") => /[a-zA-Z]/.test(character);
const isLower = (character = "") => LOWER().test(character) && !"ßµ".includes(character);
const isUpper = (character = "") => UPPER().test(character);
const isVowel = (letter: string) => VOWEL.test(letter.toLowerCase().normalize("NFD"));

/** `languages` has the letters of each, the most frequent first. */
export function alphabetLikelihood(text: string, languages: readonly string[]): number {
  const isLatin = languages[0]! < "\u0250";
  const counts = new Map<string, number>();
  let sum = 0;
  for (const { 0: character, index: at } of text.matchAll(/[^\0-\x7f]/g)) {
    if (SIGNS.includes(character)) sum += signLikelihood(text, at);
    else if (!isLetter(character)) sum += IMPOSSIBLE;
    else {
      const letter = character === "İ" ? "ı" : character.toLowerCase();
      counts.set(letter, (counts.get(letter) ?? 0) + 1);
      sum += placeLikelihood(text, at, isLatin) + spellingLikelihood(text, at, isLatin);
    }
  }
  // A list of names or towns may draw on all the languages of its page.
  const all = new Set(languages.join(""));
  const mixed = (letter: string) => all.has(letter) ? log(0.7 / all.size) : FOREIGN_LETTER;
  return sum + Math.max(
    ...[mixed, ...languages.map(byRank)].map((likelihood) =>
      [...counts].reduce((total, [letter, count]) => total + count * likelihood(letter), 0)
    ),
  );
}

/** Each letter of a language is taken to be rarer than the one before it by the same factor. */
function byRank(letters: string): (letter: string) => number {
  const first = 3.2 / (letters.length + 3.2);
  return (letter) =>
    letters.includes(letter)
      ? log(first) + letters.indexOf(letter) * log(1 - first)
      : FOREIGN_LETTER;
}

/** Accented letters stand among plain ones, and the letters of other scripts among their own kind. */
function placeLikelihood(text: string, at: number, isLatin: boolean): number {
  const before = neighbourOf(text[at - 1]);
  const after = neighbourOf(text[at + 1]);
  const startsWord = before === "none";
  if (isLatin) {
    const chanceAfter = { plain: 0.7, other: 1, none: isVowel(text[at]!) ? 0.28 : 0.12 };
    return log((startsWord ? 0.05 : 0.1) * chanceAfter[after]);
  }
  const chanceBefore = { plain: 0.001, other: 0.82, none: 0.1 };
  const chanceAfter = { plain: 0.002, other: 1, none: startsWord ? 0.04 : 0.17 };
  return log(chanceBefore[before] * chanceAfter[after]);
}

/** Whether a character is a letter of ASCII, another letter, or no letter. */
function neighbourOf(character: string | undefined): "plain" | "other" | "none" {
  if (isAsciiLetter(character)) return "plain";
  return isLetter(character) ? "other" : "none";
}

/** Words keep to their case, have final forms at their end, and alternate vowels and consonants. */
function spellingLikelihood(text: string, at: number, isLatin: boolean): number {
  const [before = "", letter, after = ""] = [text[at - 1], text[at]!, text[at + 1]];
  const misplaced = isLetter(after) ? FINAL : NOT_FINAL;
  let sum = 0;
  if (misplaced.includes(letter)) sum += log(0.003);
  else if (FINAL.includes(letter)) sum += log(4);
  if (isLatin && UNUSUAL().test(text.slice(at, at + 2).toLowerCase())) sum += log(0.02);
  const isAlone = !isLetter(before) && !isLetter(after);
  if (isLatin && isAlone && !isVowel(letter)) sum += log(0.05);
  // Hebrew and Arabic write few vowels, so they get what alternating earns in real text.
  if (!isLower(letter) && !isUpper(letter)) return isLetter(before) ? sum + log(1.2) : sum;
  if (!isLetter(before)) sum += log(isUpper(letter) ? 0.45 : 0.55);
  // Each pair of neighbours is judged once, by its second letter unless that is plain.
  for (const second of isAsciiLetter(after) ? [at, at + 1] : [at]) {
    const [first, next] = [text[second - 1] ?? "", text[second]!];
    if (!isLetter(first)) continue;
    sum += log(caseChance(text[second - 2], first, next));
    sum += log(alternationChance(first, next));
  }
  return sum;
}

function alternationChance(first: string, next: string): number {
  if (isVowel(first) !== isVowel(next)) return 1.45;
  return isVowel(next) ? 0.35 : 0.6;
}

function caseChance(earlier: string | undefined, first: string, next: string): number {
  if (!isUpper(first)) return isUpper(next) ? 0.003 : 1;
  if (isUpper(earlier)) return isLower(next) ? 0.01 : 1;
  return isUpper(next) ? 0.25 : 0.75;
}

/** Where a sign belongs in a word, with NUL in its place: `צה״ל`, `l’eau`, `it’s` and `m²`. */
const HOMES: Readonly<Record<string, RegExp>> = {
  "׳": /[א-ת]\0/,
  "״": /[א-ת]\0/,
  "’": /\b(?:[cdjlmnost]|qu|ll)\0|\0(?:[dmst]|ll|[rv]e)\b/i,
  "²": /\b[cdkm]?m\0/,
  "³": /\b[cdkm]?m\0/,
};

/** A sign that touches a word where none would is more likely another code page's letter. */
function signLikelihood(text: string, at: number): number {
  const sign = text[at]!;
  const around = `${text.slice(Math.max(0, at - 3), at)}\0${text.slice(at + 1, at + 4)}`;
  if (HOMES[sign]?.test(around)) return log(0.03);
  const [joins, goesOn] = [isLetter(text[at - 1]), isLetter(text[at + 1])];
  const isAlone = !joins && !goesOn;
  if (isAlone || "\u00a0\u200e\u200f".includes(sign)) return log(0.004);
  if (joins && goesOn) return log("’´–—·".includes(sign) ? 2e-4 : 1e-5);
  return log((goesOn ? "°µ¿¡«»‘‚“„•©£€" : "°ºª«»’“”…®™،؛؟").includes(sign) ? 0.003 : 1e-4);
}
