import { joinBytes, NO_BYTES } from "../helpers/bytes.ts";

/** The escape sequences with which ISO-2022-JP switches between its sets of characters. */
export const ASCII = 0x1b2842;
export const ROMAN = 0x1b284a;
export const KANJI = 0x1b2442;
const OLD_KANJI = 0x1b2440;
const KATAKANA = 0x1b2849;
export const ESCAPE = 0x1b;

const BAD = "\ufffd";
const isHalfOfKanji = (byte: number) => byte >= 0x21 && byte <= 0x7e;

/** `eucJp` reads a pair of bytes as EUC-JP, which has the same codes with their top bits set. */
export function iso2022JpDecoder(
  eucJp: (lead: number, trail: number) => string,
): (bytes: Uint8Array, last: boolean) => string {
  let set = ASCII;
  /** Two switches in a row could hide something, so the standard makes them an error. */
  let hasJustSwitched = false;
  let held = NO_BYTES;

  /** A character and its length in bytes, or `undefined` if that depends on bytes to come. */
  function read([byte, second, third]: Uint8Array, last: boolean): [string, number] | undefined {
    if (byte === ESCAPE) {
      const sequence = ESCAPE << 16 | second! << 8 | third!;
      if (![ASCII, ROMAN, KANJI, OLD_KANJI, KATAKANA].includes(sequence)) {
        return third === undefined && !last ? undefined : [BAD, 1];
      }
      set = sequence === OLD_KANJI ? KANJI : sequence;
      return [hasJustSwitched ? BAD : "", 3];
    }
    if (set !== KANJI) return [readByte(byte!, set), 1];
    if (!isHalfOfKanji(byte!) || second === ESCAPE) return [BAD, 1];
    if (second === undefined) return last ? [BAD, 1] : undefined;
    return [isHalfOfKanji(second) ? eucJp(byte! | 0x80, second | 0x80) : BAD, 2];
  }

  return (chunk, last) => {
    let bytes = held.length > 0 ? joinBytes([held, chunk]) : chunk;
    const characters: string[] = [];
    while (bytes.length > 0) {
      const next = read(bytes, last);
      if (!next) break;
      const [character, length] = next;
      characters.push(character);
      hasJustSwitched = length === 3;
      bytes = bytes.subarray(length);
    }
    held = new Uint8Array(bytes);
    return characters.join("");
  };
}

function readByte(byte: number, set: number): string {
  if (set === KATAKANA) {
    return byte >= 0x21 && byte <= 0x5f ? String.fromCharCode(0xff40 + byte) : BAD;
  }
  if (byte >= 0x80 || byte === 0x0e || byte === 0x0f) return BAD;
  if (set === ROMAN && (byte === 0x5c || byte === 0x7e)) return byte === 0x5c ? "¥" : "‾";
  return String.fromCharCode(byte);
}
