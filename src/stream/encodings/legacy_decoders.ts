// Decoders for the encodings that runtimes lack, or read wrongly.
import { joinBytes, NO_BYTES, times } from "../helpers/basics.ts";

/** The bytes of an ASCII character in an encoding. */
export function unitOf(encoding: string): 1 | 2 {
  return encoding.startsWith("utf-16") ? 2 : 1;
}

/** The unit at an offset. Only if it is a control code is it sure to be a character of its own. */
export function asciiAt(bytes: Uint8Array, at: number, encoding: string): number | undefined {
  if (encoding === "utf-16le") return bytes[at + 1] === 0 ? bytes[at] : undefined;
  if (encoding === "utf-16be") return bytes[at] === 0 ? bytes[at + 1] : undefined;
  return bytes[at];
}

/** Text from its UTF-16 units, or from bytes that are code points. */
export function textOfUnits(units: Uint8Array | Uint16Array): string {
  const parts: string[] = [];
  for (let at = 0; at < units.length; at += 8192) {
    parts.push(Reflect.apply(String.fromCharCode, null, units.subarray(at, at + 8192)));
  }
  return parts.join("");
}

// The code pages of Excel's "CSV (MS-DOS)". The WHATWG standard lacks them, and so does every runtime.

/** What each has from 0x80 on. */
const UPPER_HALVES: Readonly<Record<string, string>> = {
  cp437: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»" +
    "░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" +
    "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0",
  cp850: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»" +
    "░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀" +
    "ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0",
};

/** The name that a label such as `IBM850` or `437` stands for. */
export function dosPageName(label: string): string | undefined {
  const number = /^\s*(?:cp|ibm)?(437|850)\s*$/i.exec(label)?.[1];
  return number && `cp${number}`;
}

/** Gives nothing for any other encoding. */
export function dosPageDecoder(name: string): ((bytes: Uint8Array) => string) | undefined {
  const upperHalf = UPPER_HALVES[name];
  if (!upperHalf) return undefined;
  return (bytes) => {
    const units = new Uint16Array(bytes);
    for (let at = 0; at < units.length; at++) {
      if (units[at]! >= 0x80) units[at] = upperHalf.charCodeAt(units[at]! - 0x80);
    }
    return textOfUnits(units);
  };
}

// Node decodes legacy encodings with ICU, which departs from the WHATWG standard: it misreads some
// characters, lets bad bytes pass as control codes or private characters, and may throw where a
// chunk ends. So there the standard's rules find each character, and ICU is asked only what it is.

/** How the bytes of one encoding make characters. */
interface Scheme {
  /** The length of the sequence at `at`. It may reach past the bytes that have come so far. */
  lengthAt(bytes: Uint8Array, at: number): number;
  /** What a sequence means, given its bytes as one number and what the runtime makes of them. */
  mend(code: number, text: string): string | undefined;
}

const BAD = "\ufffd";
const NOT_IN_STANDARD = /[\x80-\x9f\ue000-\uf8ff]/;

const within = (byte: number | undefined, low: number, high: number) =>
  byte !== undefined && byte >= low && byte <= high;
const pairs: Scheme["lengthAt"] = (bytes, at) => within(bytes[at], 0x81, 0xfe) ? 2 : 1;
const standard = (text: string) => NOT_IN_STANDARD.test(text) ? undefined : text;

function singleBytes(corrections: Record<number, string> = {}): Scheme {
  return {
    lengthAt: () => 1,
    mend: (code, text) => corrections[code] ?? (/[\uf8c1-\uf8c8]/.test(text) ? BAD : text),
  };
}

const GB18030: Scheme = {
  lengthAt(bytes, at) {
    if (!within(bytes[at], 0x81, 0xfe)) return 1;
    if (!within(bytes[at + 1], 0x30, 0x39)) return 2;
    const mayBeFour = within(bytes[at + 2] ?? 0x81, 0x81, 0xfe) &&
      within(bytes[at + 3] ?? 0x30, 0x30, 0x39);
    return mayBeFour ? 4 : 1;
  },
  mend: (_, text) => text,
};

const SCHEMES: Record<string, Scheme> = {
  "gb18030": GB18030,
  "gbk": GB18030,
  "shift_jis": {
    lengthAt: (bytes, at) => within(bytes[at], 0x81, 0x9f) || within(bytes[at], 0xe0, 0xfc) ? 2 : 1,
    mend: (code, text) => code === 0x80 ? "\x80" : text,
  },
  "euc-jp": {
    lengthAt(bytes, at) {
      if (bytes[at] === 0x8f) return within(bytes[at + 1], 0xa1, 0xfe) ? 3 : 2;
      return bytes[at] === 0x8e || within(bytes[at], 0xa1, 0xfe) ? 2 : 1;
    },
    mend: (code, text) =>
      within(code, 0x8ee0, 0x8eff) || code >> 8 === 0x8ff3 ? BAD : standard(text),
  },
  "euc-kr": {
    lengthAt: pairs,
    mend: (code, text) => "€®"[code - 0xa2e6] ?? extendedHangul(code) ?? standard(text),
  },
  // ICU has the Hong Kong characters only as private ones, so they count as undecodable.
  "big5": {
    lengthAt: pairs,
    mend(code, text) {
      if (within(code, 0xa3c0, 0xa3df)) return String.fromCharCode(0x2400 + code - 0xa3c0);
      if (code === 0xa3e0) return "\u2421";
      return code === 0xf9fe ? "\uffed" : standard(text);
    },
  },
  "ibm866": /* @__PURE__ */ singleBytes(),
  "koi8-u": /* @__PURE__ */ singleBytes({ 0xae: "ў", 0xbe: "Ў" }),
  "windows-874": /* @__PURE__ */ singleBytes(),
  "windows-1253": /* @__PURE__ */ singleBytes({ 0xaa: BAD }),
  "windows-1255": /* @__PURE__ */ singleBytes({ 0xca: "\u05ba" }),
};

/** Whether an encoding is one of those or of MS-DOS, without bringing in their rules. */
export function mayNeedMending(name: string): boolean {
  return /jis|jp|euc|big5|gb|866|8-u|874|125[35]|cp/.test(name);
}

let usesIcu: boolean | undefined;

/** Whether the runtime's decoders need mending. One that is right here is right elsewhere too. */
export function departsFromStandard(): boolean {
  try {
    return usesIcu ??= new TextDecoder("euc-kr").decode(Uint8Array.of(0x8c, 0x63)) !== "똠";
  } catch {
    usesIcu = false;
    return false;
  }
}

/** Decodes a stream as the standard says, or is `undefined` if the runtime does so by itself. */
export function mendedDecoder(
  name: string,
): ((bytes: Uint8Array, last: boolean) => string) | undefined {
  const scheme = SCHEMES[name === "iso-2022-jp" ? "euc-jp" : name];
  if (!scheme || !departsFromStandard()) return undefined;
  if (name === "iso-2022-jp") {
    const characterOf = characterTable("euc-jp", scheme);
    return iso2022JpDecoder((...bytes) => characterOf(Uint8Array.from(bytes), 0, 2));
  }
  const characterOf = characterTable(name, scheme);
  let held = NO_BYTES;
  return (chunk, last) => {
    const bytes = held.length > 0 ? joinBytes([held, chunk]) : chunk;
    const units = new Uint16Array(bytes.length);
    let count = 0;
    let at = 0;
    while (at < bytes.length) {
      if (bytes[at]! < 0x80) {
        units[count++] = bytes[at++]!;
        continue;
      }
      const length = scheme.lengthAt(bytes, at);
      if (at + length > bytes.length) break;
      const character = characterOf(bytes, at, length);
      for (let unit = 0; unit < character.length; unit++) {
        units[count++] = character.charCodeAt(unit);
      }
      at += length;
      // An ASCII byte after a bad start is a character of its own: it may be a delimiter.
      if (character === BAD && length < 4 && bytes[at - 1]! < 0x80) at--;
    }
    held = last ? NO_BYTES : new Uint8Array(bytes.subarray(at));
    return textOfUnits(units.subarray(0, count)) + (last && at < bytes.length ? BAD : "");
  };
}

/** Looks up one sequence, and asks the runtime only once about each. */
function characterTable(name: string, { mend }: Scheme) {
  const decoder = new TextDecoder(name === "gbk" ? "gb18030" : name, { ignoreBOM: true });
  const known = new Map<number, string>();
  return (bytes: Uint8Array, at: number, length: number): string => {
    let code = 0;
    for (let next = at; next < at + length; next++) code = code << 8 | bytes[next]!;
    let character = known.get(code);
    if (character === undefined) {
      const text = mend(code, decoder.decode(bytes.subarray(at, at + length)));
      character = text !== undefined && [...text].length === 1 ? text : BAD;
      known.set(code, character);
    }
    return character;
  };
}

let hangul: Map<number, string> | undefined;

/** Windows gives the syllables that EUC-KR lacks, in Unicode's order, the codes left free. */
function extendedHangul(code: number): string | undefined {
  if (!hangul) {
    const [usual, free] = [[] as number[], [] as number[]];
    for (let lead = 0x81; lead <= 0xc8; lead++) {
      for (let trail = 0x41; trail <= 0xfe; trail++) {
        const isTrail = trail > 0x80 || /[a-z]/i.test(String.fromCharCode(trail));
        if (lead >= 0xb0 && trail >= 0xa1) usual.push(lead, trail);
        else if (isTrail && (lead < 0xa1 || trail < 0xa1)) free.push(lead << 8 | trail);
      }
    }
    const present = new Set(new TextDecoder("euc-kr").decode(Uint8Array.from(usual)));
    const syllables = times(11_172, (at) => String.fromCharCode(0xac00 + at));
    hangul = new Map(
      syllables.filter((one) => !present.has(one)).map((syllable, at) => [free[at]!, syllable]),
    );
  }
  return hangul.get(code);
}

/** The escape sequences with which ISO-2022-JP switches between its sets of characters. */
export const ASCII = 0x1b2842;
export const ROMAN = 0x1b284a;
export const KANJI = 0x1b2442;
const OLD_KANJI = 0x1b2440;
const KATAKANA = 0x1b2849;
export const ESCAPE = 0x1b;

const isHalfOfKanji = (byte: number) => byte >= 0x21 && byte <= 0x7e;

/** `eucJp` reads a pair of bytes as EUC-JP, which has the same codes with their top bits set. */
function iso2022JpDecoder(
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
