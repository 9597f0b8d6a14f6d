// How likely a text is in the encodings of Chinese, Japanese and Korean.
import type { Decoder } from "../../stream/encodings/decoders.ts";

const { log } = Math;

/** The share of a language's text that one character has, by its bytes as a number and its text. */
export type Share = (code: number, character: string) => number;

const IMPOSSIBLE = 1e-9;
/** In any other code page, a second byte that is ASCII would be a letter, and have its own chance. */
const ASCII_BYTES = 25;

const within = (value: number, low: number, high: number) => value >= low && value <= high;
const isAsciiLetter = (byte = 0) => within(byte | 0x20, 0x61, 0x7a);

export function ideographLikelihood(bytes: Uint8Array, decode: Decoder, share: Share): number {
  const shares = new Map<number, number>();
  let sum = 0;
  // The chance that a character follows: after a plain letter, another character, or anything else.
  let chance = 0.1;
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at]!;
    if (lead < 0x80) {
      if (chance > 0.5) sum += log(isAsciiLetter(lead) ? 0.015 : 0.25);
      chance = isAsciiLetter(lead) ? 0.01 : 0.1;
      at++;
      continue;
    }
    const length = share === japaneseShare && within(lead, 0xa1, 0xdf) ? 1 : 2;
    const code = length === 1 ? lead : lead << 8 | (bytes[at + 1] ?? 0);
    if (!shares.has(code)) {
      const { text, invalid } = decode(bytes.subarray(at, at + length), true);
      const weight = (code & 0xff) < 0x80 ? ASCII_BYTES : 1;
      shares.set(code, invalid.length > 0 ? IMPOSSIBLE : weight * share(code, text));
    }
    sum += log(chance * shares.get(code)!);
    chance = 0.73;
    at += length;
  }
  return sum;
}

export function japaneseShare(code: number, character: string): number {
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

export function simplifiedShare(code: number, character: string): number {
  if (PUNCTUATION.test(character) || COMMON.includes(character)) return 0.003;
  if ((code & 0xff) < 0xa1) return 5e-8;
  // The characters in common use, and else signs or rare characters.
  if (within(code, 0xb0a1, 0xd7f9)) return 2e-4;
  return within(code, 0xa1a1, 0xa3fe) ? 3e-5 : 4e-6;
}

/** Big5 lists its usual characters by their strokes, and the simple ones are the more frequent. */
export function traditionalShare(code: number, character: string): number {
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
export function koreanShare(code: number, character: string): number {
  const syllable = character.charCodeAt(0) - 0xac00;
  if ((code & 0xff) < 0xa1 || code < 0xa100) return 1e-8;
  if (!within(syllable, 0, 11_171)) return code < 0xa400 ? 3e-5 : 2e-6;
  // These are in every date, amount and address.
  if ("년월일원시구군동".includes(character)) return 0.005;
  const [initial, vowel] = [Math.floor(syllable / 588), Math.floor(syllable / 28) % 21];
  return 1e-5 + INITIALS[initial]! * VOWELS[vowel]! * (FINALS[syllable % 28] ?? 0.3) / 1e6;
}
