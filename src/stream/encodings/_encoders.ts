import { codeTable, fourByteCode } from "./_code_tables.ts";
import { ASCII, ESCAPE, KANJI, ROMAN } from "./_iso_2022_jp.ts";

/** The bytes of a text up to `end`, which is short of its length at a character that has none. */
export interface Encoded {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly end: number;
}

/** Encodes a stream whose pieces are cut between characters. */
export type Encoder = (text: string, last: boolean) => Encoded;

/** Gives the bytes of a code point as one number, first byte highest. */
type LookUp = (codePoint: number) => number | undefined;

const QUESTION_MARK = 0x3f;

export function unicodeEncoder(name: string, replace: boolean): Encoder {
  const encoder = new TextEncoder();
  return (given) => {
    const end = replace || given.isWellFormed() ? given.length : given.search(/\p{Surrogate}/u);
    if (name === "utf-8") return { bytes: encoder.encode(given.slice(0, end)), end };
    const text = given.toWellFormed();
    const view = new DataView(new ArrayBuffer(2 * end));
    for (let at = 0; at < end; at++) {
      view.setUint16(2 * at, text.charCodeAt(at), name === "utf-16le");
    }
    return { bytes: new Uint8Array(view.buffer), end };
  };
}

/**
 * The standard writes `¥`, `‾` and `−` in Japanese encodings with the codes of `\`, `~` and `－`.
 * They would be read back as those, so here that takes `replace`.
 */
const JAPANESE_STAND_INS = new Map([[0xa5, 0x5c], [0x203e, 0x7e], [0x2212, 0xff0d]]);

export function legacyEncoder(name: string, replace: boolean): Encoder {
  if (name === "iso-2022-jp") return iso2022JpEncoder(replace);
  const standIns = replace && /jis|jp/.test(name) ? JAPANESE_STAND_INS : undefined;
  let table: ReadonlyMap<number, number> | undefined;
  return encoderOf((given) => {
    const codePoint = standIns?.get(given) ?? given;
    if (codePoint < 0x80) return codePoint;
    table ??= codeTable(name);
    const code = table.get(codePoint);
    return code ?? (name === "gb18030" ? fourByteCode(codePoint) : undefined);
  }, replace);
}

/** For the part of ISO 8859 that a page of Windows extends. It has no characters from 0x80 to 0x9F. */
export function isoEncoder(page: string, replace: boolean): Encoder {
  return encoderOf((codePoint) => {
    if (codePoint < 0x80) return codePoint;
    const code = codeTable(page).get(codePoint);
    return code !== undefined && code >= 0xa0 ? code : undefined;
  }, replace);
}

export function encoderOf(lookUp: LookUp, replace: boolean): Encoder {
  return (text) => {
    const bytes = new Uint8Array(5 * text.length);
    let length = 0;
    let end = 0;
    while (end < text.length) {
      const codePoint = text.codePointAt(end)!;
      const code = lookUp(codePoint) ?? (replace ? lookUp(QUESTION_MARK) : undefined);
      if (code === undefined) break;
      if (code > 0xffffffff) bytes[length++] = code / 2 ** 32;
      if (code > 0xffffff) bytes[length++] = code >>> 24;
      if (code > 0xffff) bytes[length++] = code >>> 16;
      if (code > 0xff) bytes[length++] = code >>> 8;
      bytes[length++] = code;
      end += codePoint > 0xffff ? 2 : 1;
    }
    return { bytes: bytes.slice(0, length), end };
  };
}

function iso2022JpEncoder(replace: boolean): Encoder {
  let current = ASCII;
  function inSet(set: number, code: number): number {
    if (set === current) return code;
    current = set;
    return set * (set === KANJI ? 0x10000 : 0x100) + code;
  }
  const encode = encoderOf((codePoint) => {
    if (codePoint === 0x0e || codePoint === 0x0f || codePoint === ESCAPE) return undefined;
    if (codePoint === 0xa5 || codePoint === 0x203e) {
      return inSet(ROMAN, JAPANESE_STAND_INS.get(codePoint)!);
    }
    if (codePoint < 0x80) {
      const isShared = current === ROMAN && codePoint !== 0x5c && codePoint !== 0x7e;
      return inSet(isShared ? ROMAN : ASCII, codePoint);
    }
    // EUC-JP has the same codes with their top bits set, and half-width kana below them.
    const standIn = replace ? JAPANESE_STAND_INS.get(codePoint) : undefined;
    const code = codeTable("euc-jp").get(standIn ?? codePoint);
    return code !== undefined && code > 0xa100 ? inSet(KANJI, code & 0x7f7f) : undefined;
  }, replace);
  return (text, last) => {
    const { bytes, end } = encode(text, last);
    if (!last || current === ASCII) return { bytes, end };
    return { bytes: Uint8Array.from([...bytes, ESCAPE, 0x28, 0x42]), end };
  };
}
