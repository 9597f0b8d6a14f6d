import { createDecoder, type Decoder, encodingName, offsetsOf } from "./_decoders.ts";

/** A character encoding in both directions. */
export interface Encoding {
  readonly name: string;
  decoder(): Decoder;
  /** `invalid` is the offset of the first character that had to be replaced, or -1. */
  encode(text: string): { bytes: Uint8Array; invalid: number };
}

const LONE_SURROGATES = /\p{Surrogate}/gu;
const QUESTION_MARK = 0x3f;

/** Looks a label up. Unlike in the WHATWG list, ISO 8859-1 and ASCII mean just themselves. */
export function findEncoding(label: string): Encoding {
  const name = encodingName(label);
  if (name === undefined) throw new RangeError(`unknown encoding ${JSON.stringify(label)}`);
  if (name === "windows-1252" && !label.includes("1252")) {
    return /ascii|ansi/i.test(label) ? codePoints("ascii", 0x80) : codePoints("latin1", 0x100);
  }
  const encode = name.startsWith("utf-") ? unicodeEncoder(name) : tableEncoder(name);
  return { name, decoder: () => createDecoder(name), encode };
}

function unicodeEncoder(name: string): Encoding["encode"] {
  const encoder = new TextEncoder();
  return (text) => {
    const invalid = text.isWellFormed() ? -1 : text.search(LONE_SURROGATES);
    if (name === "utf-8") return { bytes: encoder.encode(text), invalid };
    const whole = text.toWellFormed();
    const view = new DataView(new ArrayBuffer(2 * whole.length));
    for (let at = 0; at < whole.length; at++) {
      view.setUint16(2 * at, whole.charCodeAt(at), name === "utf-16le");
    }
    return { bytes: new Uint8Array(view.buffer), invalid };
  };
}

/** An encoding whose bytes are the first `limit` code points. */
function codePoints(name: string, limit: number): Encoding {
  const decode: Decoder = (bytes) => {
    let text = "";
    for (let at = 0; at < bytes.length; at += 4096) {
      text += String.fromCharCode(...bytes.subarray(at, at + 4096));
    }
    if (limit === 0x100) return { text, invalid: [] };
    const beyond = /[\x80-\xff]/g;
    return { text: text.replace(beyond, "\ufffd"), invalid: offsetsOf(beyond, text) };
  };
  return {
    name,
    decoder: () => decode,
    encode: encodeBy((code) => code < limit ? code : undefined),
  };
}

/** The platform only decodes legacy encodings, so the way back is learnt by decoding every code. */
function tableEncoder(name: string): Encoding["encode"] {
  let table: Map<number, number> | undefined;
  return encodeBy((code) => (table ??= learnTable(name)).get(code));
}

function learnTable(name: string): Map<number, number> {
  const table = new Map<number, number>();
  const decode = createDecoder(name);
  const learn = (code: number, ...bytes: number[]) => {
    const { text, invalid } = decode(Uint8Array.from(bytes), true);
    if (invalid.length > 0 || [...text].length !== 1) return false;
    if (!table.has(text.codePointAt(0)!)) table.set(text.codePointAt(0)!, code);
    return true;
  };
  const leads = Array.from({ length: 0x100 }, (_, byte) => byte).filter((b) => !learn(b, b));
  for (const lead of leads) {
    for (let trail = 0x40; trail < 0xff; trail++) learn(lead << 8 | trail, lead, trail);
  }
  return table;
}

/** `lookUp` gives the one or two bytes of a code point, as a number. */
function encodeBy(lookUp: (codePoint: number) => number | undefined): Encoding["encode"] {
  return (text) => {
    const bytes = new Uint8Array(2 * text.length);
    let length = 0;
    let invalid = -1;
    for (let at = 0; at < text.length; at++) {
      const codePoint = text.codePointAt(at)!;
      const code = lookUp(codePoint);
      if (code === undefined && invalid < 0) invalid = at;
      if (code !== undefined && code > 0xff) bytes[length++] = code >> 8;
      bytes[length++] = code ?? QUESTION_MARK;
      if (codePoint > 0xffff) at++;
    }
    return { bytes: bytes.slice(0, length), invalid };
  };
}
