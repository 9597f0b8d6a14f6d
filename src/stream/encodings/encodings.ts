// Finds an encoding by its label, and makes its encoder.
import { times } from "../helpers/basics.ts";
import {
  createDecoder,
  type Decoder,
  encodingName,
  NamedDecoding,
  offsetsOf,
  plainDecoder,
} from "./decoders.ts";
import { ASCII, ESCAPE, KANJI, ROMAN, textOfUnits } from "./legacy_decoders.ts";

// The platform only decodes legacy encodings, so the way back is learnt by decoding every code.

const tables = new Map<string, Map<number, number>>();

/** By code point, the one or two bytes that the WHATWG standard writes for it. */
function codeTable(name: string): ReadonlyMap<number, number> {
  if (!tables.has(name)) tables.set(name, learnTable(name));
  return tables.get(name)!;
}

function learnTable(name: string): Map<number, number> {
  const table = new Map<number, number>();
  const decode = createDecoder(name);
  const learn = (code: number, ...bytes: number[]) => {
    const { text, invalid } = decode(Uint8Array.from(bytes), true);
    if (invalid.length > 0 || [...text].length !== 1) return false;
    const known = table.get(text.codePointAt(0)!);
    if (known === undefined || givesWay(name, known, text)) table.set(text.codePointAt(0)!, code);
    return true;
  };
  const leads = times(0x80, (at) => 0x80 + at).filter((b) => !learn(b, b));
  for (const lead of leads) {
    for (let trail = 0x40; trail < 0xff; trail++) learn(lead << 8 | trail, lead, trail);
  }
  return table;
}

/** Of several codes for one character the standard writes the first, with these exceptions. */
function givesWay(name: string, code: number, character: string): boolean {
  // NEC's copies of IBM's characters.
  if (name === "shift_jis") return code >= 0xed40 && code < 0xf000;
  // The Hong Kong supplement, and six characters that the standard lists.
  if (name === "big5") return code < 0xa100 || "═╞╡╪十卅".includes(character);
  // The euro sign has one byte only in GBK.
  return name === "gb18030" && code === 0x80;
}

/** How many codes of four bytes lie in the first plane, and where those of the others start. */
const FIRST_PLANE_CODES = 39_420;
const OTHER_PLANES_AT = 189_000;

let firstPlane: Map<number, number> | undefined;

/** GB18030 numbers all characters that have no shorter code, and spells that number in four bytes. */
function fourByteCode(codePoint: number): number | undefined {
  if (!firstPlane) {
    const codes = new DataView(new ArrayBuffer(4 * FIRST_PLANE_CODES));
    for (let at = 0; at < FIRST_PLANE_CODES; at++) codes.setUint32(4 * at, spell(at));
    const { text } = createDecoder("gb18030")(new Uint8Array(codes.buffer), true);
    firstPlane = new Map(Array.from(text, (character, at) => [character.charCodeAt(0), at]));
  }
  const at = codePoint > 0xffff ? OTHER_PLANES_AT + codePoint - 0x10000 : firstPlane.get(codePoint);
  return at === undefined ? undefined : spell(at);
}

/** Its places count to 126, 10, 126 and 10. */
function spell(number: number): number {
  const places = number / 12_600 << 24 | number / 1260 % 10 << 16 | number / 10 % 126 << 8;
  return 0x81308130 + places + number % 10;
}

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

function unicodeEncoder(name: string, replace: boolean): Encoder {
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

function legacyEncoder(name: string, replace: boolean): Encoder {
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
function isoEncoder(page: string, replace: boolean): Encoder {
  return encoderOf((codePoint) => {
    if (codePoint < 0x80) return codePoint;
    const code = codeTable(page).get(codePoint);
    return code !== undefined && code >= 0xa0 ? code : undefined;
  }, replace);
}

function encoderOf(lookUp: LookUp, replace: boolean): Encoder {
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

/** A character encoding in both directions. Each decoder and encoder serves one stream. */
export interface Encoding {
  readonly name: string;
  decoder(): Decoder;
  /** With `replace`, it writes a stand-in for a character that the encoding lacks. */
  encoder(replace: boolean): Encoder;
}

/** Looks a label up. Unlike in the WHATWG list, ISO 8859-1 and ASCII mean just themselves. */
export function findEncoding(label: string): Encoding {
  const name = encodingName(label);
  if (name === undefined) {
    throw new RangeError(
      `unknown encoding ${JSON.stringify(label)}, or one that this runtime lacks`,
    );
  }
  if (name === "windows-1252" && !label.includes("1252")) {
    return /ascii|ansi/i.test(label) ? codePoints("ascii", 0x80) : codePoints("latin1", 0x100);
  }
  // The standard reads ISO 8859-9 and -11 as the pages of Windows that add to them.
  const isIsoPart = name.startsWith("windows-") && !label.includes(name.slice("windows-".length));
  if (isIsoPart) {
    return {
      name: label,
      decoder: () => createDecoder(name),
      encoder: (replace) => isoEncoder(name, replace),
    };
  }
  const encoder = name.startsWith("utf-") ? unicodeEncoder : legacyEncoder;
  return {
    name,
    decoder: () => name.startsWith("utf-16") ? eitherByteOrder(name) : createDecoder(name),
    encoder: (replace) => encoder(name, replace),
  };
}

/** Read in the wrong byte order, UTF-16 is all valid and all wrong. */
function eitherByteOrder(name: string): Decoder {
  const decoding = new NamedDecoding(name, plainDecoder);
  return (bytes, last) => decoding.decode(bytes, last);
}

/** An encoding whose bytes are the first `limit` code points. */
function codePoints(name: string, limit: number): Encoding {
  const decode: Decoder = (bytes) => {
    const text = textOfUnits(bytes);
    if (limit === 0x100) return { text, invalid: [] };
    const beyond = /[\x80-\xff]/g;
    return { text: text.replace(beyond, "\ufffd"), invalid: offsetsOf(beyond, text) };
  };
  return {
    name,
    decoder: () => decode,
    encoder: (replace) => encoderOf((code) => code < limit ? code : undefined, replace),
  };
}
