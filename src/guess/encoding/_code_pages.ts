// Which legacy encoding makes the likeliest text of some bytes.
import { createDecoder, type Decoder, encodingName } from "../../stream/encodings/decoders.ts";
import { lazily } from "../../stream/helpers/basics.ts";

// How likely a text is in a code page that has one byte for each letter.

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
function alphabetLikelihood(text: string, languages: readonly string[]): number {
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

// How likely a text is in the encodings of Chinese, Japanese and Korean.

/** The share of a language's text that one character has, by its bytes as a number and its text. */
export type Share = (code: number, character: string) => number;

const NO_CHANCE = 1e-9;
/** In any other code page, a second byte that is ASCII would be a letter, and have its own chance. */
const ASCII_BYTES = 25;

const within = (value: number, low: number, high: number) => value >= low && value <= high;
const isLetterByte = (byte = 0) => within(byte | 0x20, 0x61, 0x7a);

function ideographLikelihood(bytes: Uint8Array, decode: Decoder, share: Share): number {
  const shares = new Map<number, number>();
  let sum = 0;
  // The chance that a character follows: after a plain letter, another character, or anything else.
  let chance = 0.1;
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at]!;
    if (lead < 0x80) {
      if (chance > 0.5) sum += log(isLetterByte(lead) ? 0.015 : 0.25);
      chance = isLetterByte(lead) ? 0.01 : 0.1;
      at++;
      continue;
    }
    const length = share === japaneseShare && within(lead, 0xa1, 0xdf) ? 1 : 2;
    const code = length === 1 ? lead : lead << 8 | (bytes[at + 1] ?? 0);
    if (!shares.has(code)) {
      const { text, invalid } = decode(bytes.subarray(at, at + length), true);
      const weight = (code & 0xff) < 0x80 ? ASCII_BYTES : 1;
      shares.set(code, invalid.length > 0 ? NO_CHANCE : weight * share(code, text));
    }
    sum += log(chance * shares.get(code)!);
    chance = 0.73;
    at += length;
  }
  return sum;
}

function japaneseShare(code: number, character: string): number {
  if (code < 0x100) return within(code, 0xb1, 0xdf) ? 0.012 : 0.002;
  if (/[ぁ-んァ-ヶー、。・（）\u3000]/.test(character)) return 0.003;
  // The kanji in common use, and else signs or rare kanji.
  if (within(code, 0x889f, 0x9872)) return 1.5e-4;
  return code < 0x8300 ? 1e-4 : 2e-6;
}

const PUNCTUATION = /[，。、：；（）“”！？\u3000]/;
/** Among the most frequent characters, in running text and in names, that both scripts share. */
const COMMON =
  "的一是不在有人中大上用了和以可文件名市日月年地金公司行出小生子新工分定作成家力高方法本自部量品目式主表山北南西海天王林州明利斯特克拉";

function simplifiedShare(code: number, character: string): number {
  if (PUNCTUATION.test(character) || COMMON.includes(character)) return 0.003;
  if ((code & 0xff) < 0xa1) return 5e-8;
  // The characters in common use, and else signs or rare characters.
  if (within(code, 0xb0a1, 0xd7f9)) return 2e-4;
  return within(code, 0xa1a1, 0xa3fe) ? 3e-5 : 4e-6;
}

/** Big5 lists its usual characters by their strokes, and the simple ones are the more frequent. */
function traditionalShare(code: number, character: string): number {
  if (PUNCTUATION.test(character) || COMMON.includes(character)) return 0.003;
  if (within(code, 0xa440, 0xc67e)) return code < 0xab00 ? 2.5e-4 : 1.1e-4;
  return within(code, 0xa140, 0xa3bf) ? 3e-5 : 1e-6;
}

/** In hundredths, for the first consonants, vowels and last consonants in Unicode's order. */
const INITIALS = [12, 0.5, 6, 8, 0.7, 8, 5, 4, 0.1, 10, 0.2, 21, 8, 0.1, 3, 2, 3, 2, 7];
const VOWELS = [
  22,
  5,
  1,
  0.05,
  10,
  5,
  5,
  0.5,
  10,
  2,
  0.2,
  1,
  1.5,
  7,
  0.7,
  0.2,
  0.6,
  1,
  12,
  1.5,
  15,
];
const FINALS: Readonly<Record<number, number>> = { 0: 55, 1: 5, 4: 14, 8: 9, 16: 3, 17: 2, 21: 9 };

/** A syllable is as likely as its three parts are. */
function koreanShare(code: number, character: string): number {
  const syllable = character.charCodeAt(0) - 0xac00;
  if ((code & 0xff) < 0xa1 || code < 0xa100) return 1e-8;
  if (!within(syllable, 0, 11_171)) return code < 0xa400 ? 3e-5 : 2e-6;
  // These are in every date, amount and address.
  if ("년월일원시구군동".includes(character)) return 0.005;
  const [initial, vowel] = [Math.floor(syllable / 588), Math.floor(syllable / 28) % 21];
  return 1e-5 + INITIALS[initial]! * VOWELS[vowel]! * (FINALS[syllable % 28] ?? 0.3) / 1e6;
}

// Each candidate is asked how likely it is that text in one of its languages would have these bytes.
// The answers are logarithms of probabilities, so they can be added, and compared between pages.

interface CodePage {
  readonly name: string;
  /** The logarithm of how much rarer its files are than those in Windows-1252. */
  readonly rarity: number;
  likelihood(bytes: Uint8Array, decode: Decoder): number;
}

/** The letters beyond ASCII that each language uses, the most frequent first. */
const WESTERN = "éèàêçôîâûëïùœ üäößé óáíéñúü ãçáéíóêõúâôà àèùòéì åøæé äöåé íáðóúæöþéý ëéïèö õäüöšž";
const CENTRAL = "łęążśóćńź íáéěřčýžšůúňťďó áíýčžšéúľťôóňäď áéöóőüíúű čšžćđ ăşţîâ";
const CYRILLIC = "оаеинтрсвлкмдпуяызбгьчйжхшюцфщэёъ оанивіретксдлупмязьбгчйцхжюшїєщфґ " +
  "аеиотнрсвлкдпмзъяубгчцжйшщхфю аиоернтсвкдупмјлзгбшцчњжћхфљђџ";

const alphabetic = (name: string, rarity: number, languages: string): CodePage => ({
  name,
  rarity,
  likelihood: (bytes, decode) => alphabetLikelihood(decode(bytes, true).text, languages.split(" ")),
});

const ideographic = (name: string, rarity: number, share: Share): CodePage => ({
  name,
  rarity,
  likelihood: (bytes, decode) => ideographLikelihood(bytes, decode, share),
});

const CODE_PAGES: readonly CodePage[] = [
  alphabetic("windows-1252", 0, WESTERN),
  alphabetic("windows-1250", 1, CENTRAL),
  alphabetic("windows-1251", 1, CYRILLIC),
  alphabetic("windows-1254", 1, "ıüşçğöâî"),
  alphabetic("windows-1253", 3, "αοτεινρσκπημςυλίόάέδγήωχύθφώβξζψϊΐϋ"),
  alphabetic("windows-1255", 3, "יוהלרתאמבנשקדםעחפסכןטצגזךףץ"),
  alphabetic(
    "windows-1256",
    3,
    "اليمورنتةبدعسفكقحجأهإصطشخزىغضثذئءظآؤ ايردنهومتبسلشکزفگخجعقپحآطصچغضژظذث",
  ),
  alphabetic("macintosh", 4, WESTERN),
  ideographic("shift_jis", 1, japaneseShare),
  ideographic("gbk", 1, simplifiedShare),
  ideographic("euc-kr", 1, koreanShare),
  ideographic("big5", 2, traditionalShare),
];

/** Bytes beyond ASCII that are judged. More would change no answer. */
const ENOUGH_BYTES = 1500;

/** The legacy encoding in which the bytes read most like text. */
export function guessCodePage(all: Uint8Array): string {
  const bytes = enoughOf(all);
  let best = { name: "windows-1252", score: -Infinity };
  for (const { name, rarity, likelihood } of CODE_PAGES) {
    if (encodingName(name) === undefined) continue;
    const score = likelihood(bytes, createDecoder(name)) - rarity;
    if (score > best.score) best = { name, score };
  }
  return best.name;
}

/** It ends at a byte that is in no character of two bytes, such as a space or a comma. */
function enoughOf(bytes: Uint8Array): Uint8Array {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at]! >= 0x80) count++;
    else if (bytes[at]! < 0x30 && count > ENOUGH_BYTES) return bytes.subarray(0, at);
  }
  return bytes;
}
