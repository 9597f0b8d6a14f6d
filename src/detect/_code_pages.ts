import { createDecoder, encodingName } from "../encoding/decoders.ts";

/** How much the bytes beyond ASCII look like real text in one code page, from -1 to 1. */
type Judge = (text: string, bytes: Uint8Array) => number;

/** The letters beyond ASCII that each language of a code page uses. */
const WESTERN = [
  "àâçèéêëîïôùûœ",
  "äöüßé",
  "áéíñóúü",
  "àáâãçéêíóôõú",
  "àèéìòù",
  "åæøé",
  "åäöé",
  "áæðéíóöúýþ",
];
const CENTRAL = ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"];
/** Spellings that no Western language has, and that Central ones give in Windows-1252. */
const UNWESTERN = /ñ(?=[b-df-hj-np-tv-xz])|[èê](?=[aeou])|ì(?=[a-z])/gi;
/** Signs that are usual in exports. */
const SIGNS = "€£¥$¢°±²³µ·×÷§©®™ºª«»‘’‚“”„–—…•№¼½¾¿¡´‰\u00a0";

/** The first wins a tie, and a later one must beat it by its handicap. */
const CODE_PAGES: readonly (readonly [name: string, handicap: number, judge: Judge])[] = [
  ["windows-1252", 0, (text) => judgeLatin(text.replace(UNWESTERN, "\x81"), WESTERN)],
  ["windows-1250", 0.02, (text) => judgeLatin(text, CENTRAL)],
  ["windows-1251", 0.02, judgeCyrillic],
  ["shift_jis", 0.03, (text, bytes) => judgePairs(text, bytes, shiftJisCharacter)],
  ["gbk", 0.04, (text, bytes) => judgePairs(text, bytes, gbkCharacter)],
];

/** The legacy encoding in which the bytes read most like text. */
export function guessCodePage(bytes: Uint8Array): string {
  let best = { name: "windows-1252", score: -Infinity };
  for (const [name, handicap, judge] of CODE_PAGES) {
    if (encodingName(name) === undefined) continue;
    const score = judge(createDecoder(name)(bytes, false).text, bytes) - handicap;
    if (score > best.score) best = { name, score };
  }
  return best.name;
}

const isLetter = (character = "") => /\p{L}/u.test(character);
const isAsciiLetter = (character = "") => /[a-z]/i.test(character);
const isLower = (character = "") => /\p{Ll}/u.test(character);
const isUpper = (character = "") => /\p{Lu}/u.test(character);

/** The mean of `judge` over the characters beyond ASCII. Signs are judged here. */
function meanOver(text: string, judge: (letter: string, at: number) => number): number {
  let sum = 0;
  let count = 0;
  for (const { 0: character, index: at } of text.matchAll(/[^\0-\x7f]/g)) {
    count++;
    if (SIGNS.includes(character)) sum += judgeSign(text, at);
    else if (!isLetter(character)) sum -= 1;
    else if (isUpper(character) && isLower(text[at - 1])) sum -= 0.5;
    else sum += judge(character.toLowerCase(), at);
  }
  return sum / count;
}

/** A sign that touches a word where none would is more likely another code page's letter. */
function judgeSign(text: string, at: number): number {
  const sign = text[at]!;
  if (/(?:^|[^a-z])[cdkm]?m[²³]$/.test(text.slice(Math.max(0, at - 3), at + 1))) return 1.1;
  if (!isLetter(text[at + 1]) || "’´–—\u00a0·".includes(sign)) return 0.85;
  return isLetter(text[at - 1]) ? -0.5 : "°µ¿¡«»‘‚“„•©".includes(sign) ? 0.85 : 0.2;
}

/** Accented letters stand among plain ones, and mostly belong to a single language. */
function judgeLatin(text: string, languages: string[]): number {
  const known = languages.join("");
  const uses = languages.map(() => 0);
  let letters = 0;
  const score = meanOver(text, (letter, at) => {
    letters++;
    languages.forEach((alphabet, index) => uses[index]! += Number(alphabet.includes(letter)));
    if (!known.includes(letter)) return 0.2;
    if (isAsciiLetter(text[at - 1]) || isAsciiLetter(text[at + 1])) return 1;
    if (!isLetter(text[at - 1]) && !isLetter(text[at + 1])) return 0.8;
    return isLower(text[at]) ? 0.4 : 0;
  });
  return score - 0.3 * (letters === 0 ? 0 : 1 - Math.max(...uses) / letters);
}

/** Cyrillic letters stand among their own kind. */
function judgeCyrillic(text: string): number {
  return meanOver(text, (letter, at) => {
    if (isAsciiLetter(text[at - 1]) || isAsciiLetter(text[at + 1])) return -0.5;
    if (!isLetter(text[at - 1]) && !isLetter(text[at + 1])) return 0.6;
    if ("оеаинтсрвлкмдпуяі".includes(letter)) return 1;
    return /[а-яёїєґ]/.test(letter) ? 0.75 : 0.1;
  });
}

/** A character's length in bytes, and how usual it is. */
type Character = readonly [length: 1 | 2, weight: number, isSign?: boolean];

function judgePairs(
  text: string,
  bytes: Uint8Array,
  characterAt: (lead: number, trail: number) => Character,
): number {
  const isLetterAt = (at: number) => isAsciiLetter(String.fromCharCode(bytes[at] ?? 0));
  let sum = -4 * (text.split("\ufffd").length - 1);
  let count = 0;
  for (let at = 0, afterLetter = false; at < bytes.length;) {
    if (bytes[at]! < 0x80) {
      afterLetter = isLetterAt(at++);
      continue;
    }
    const [length, weight, isSign] = characterAt(bytes[at]!, bytes[at + 1] ?? 0);
    at += length;
    // An accented letter and its neighbour may pass for one character in the middle of a word.
    sum += !isSign && (afterLetter || isLetterAt(at)) ? weight / 4 : weight;
    afterLetter = false;
    count++;
  }
  return sum / count;
}

function shiftJisCharacter(lead: number): Character {
  const isHalfWidthKana = lead >= 0xa1 && lead <= 0xdf;
  if (isHalfWidthKana) return [1, 0.45];
  const isKanaOrUsualKanji = lead >= 0x81 && lead <= 0x83 || lead >= 0x88 && lead <= 0x98;
  return [2, isKanaOrUsualKanji ? 1 : 0.1];
}

function gbkCharacter(lead: number, trail: number): Character {
  if (trail < 0xa1) return [2, 0.1];
  if (lead >= 0xa1 && lead <= 0xa3) return [2, 0.8, true];
  const isUsualHanzi = lead >= 0xb0 && lead <= 0xd7;
  return [2, isUsualHanzi ? 1 : 0.3];
}
