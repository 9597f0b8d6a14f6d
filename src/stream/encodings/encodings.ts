import { type Encoder, encoderOf, isoEncoder, legacyEncoder, unicodeEncoder } from "./_encoders.ts";
import { NamedDecoding } from "./byte_order_mark.ts";
import { createDecoder, type Decoder, encodingName, offsetsOf, plainDecoder } from "./decoders.ts";
import { textOfUnits } from "./units.ts";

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
