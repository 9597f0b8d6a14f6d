import { joinBytes, NO_BYTES, plainBytes } from "../helpers/basics.ts";
import {
  departsFromStandard,
  dosPageDecoder,
  dosPageName,
  mendedDecoder,
} from "./legacy_decoders.ts";

/** Text, and the offsets of each U+FFFD in it that stands for undecodable bytes. */
export interface Decoded {
  readonly text: string;
  readonly invalid: readonly number[];
  /** The bytes that were given, if they are just this text in UTF-8 and more than ASCII. */
  readonly utf8?: Uint8Array | undefined;
  /** What to add to a message about the undecodable bytes. */
  readonly caveat?: string | undefined;
}

/** Decodes a stream the same way on every runtime, wherever it is cut. Keeps a byte-order mark. */
export type Decoder = (bytes: Uint8Array, last: boolean) => Decoded;

const NONE: readonly number[] = [];
const STREAM = { stream: true };

/** The name of the encoding that a label stands for, if it can be read on this runtime. */
export function encodingName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return dosPageName(label);
  }
}

export type DecoderFor = (name: string) => Decoder;

/** Relies on the runtime, which may be wrong about an encoding that `mayNeedMending`. */
export function plainDecoder(name: string): Decoder {
  let create = legacyDecoder;
  if (name === "utf-8") create = utf8Decoder;
  if (name.startsWith("utf-16")) create = utf16Decoder;
  const decode = create(name);
  return (bytes, last) => decode(plainBytes(bytes), last);
}

export function createDecoder(name: string): Decoder {
  const decode = dosPageDecoder(name) ?? mendedDecoder(name);
  if (!decode) return plainDecoder(name);
  const caveat = runtimeCaveat(name);
  return (bytes, last) => ({ ...withReplacements(decode(plainBytes(bytes), last)), caveat });
}

/** What to add to a message about a character that could not be read or written. */
export function runtimeCaveat(name: string): string {
  return name === "big5" && departsFromStandard()
    ? " (this runtime lacks the Hong Kong and ETEN characters of Big5)"
    : "";
}

export function offsetsOf(pattern: RegExp, text: string): readonly number[] {
  return Array.from(text.matchAll(pattern), (match) => match.index);
}

function replacements(text: string): readonly number[] {
  return text.includes("\ufffd") ? offsetsOf(/\ufffd/g, text) : NONE;
}

/** Holds back a character that a chunk's end cuts, so that each piece can be decoded alone. */
function byWholeCharacters(
  cutLength: (bytes: Uint8Array) => number,
  decode: (bytes: Uint8Array) => Decoded,
): Decoder {
  let held = NO_BYTES;
  return (chunk, last) => {
    const bytes = held.length > 0 ? joinBytes([held, chunk]) : chunk;
    const end = last ? bytes.length : bytes.length - cutLength(bytes);
    held = end < bytes.length ? new Uint8Array(bytes.subarray(end)) : NO_BYTES;
    return decode(bytes.subarray(0, end));
  };
}

/** How many bytes at the end are the start of an unfinished UTF-8 character. */
export function cutUtf8Length(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back]!;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < Math.clz32(~byte << 24) ? back : 0;
  }
  return 0;
}

function utf8Decoder(): Decoder {
  // The one-shot mode is several times faster on ASCII, and the streaming mode on other text. A
  // decoder that has streamed may never take its fast path again, hence two of them.
  const oneShot = new TextDecoder("utf-8", { ignoreBOM: true });
  let streaming: typeof oneShot | undefined;
  let dense = false;
  return byWholeCharacters(cutUtf8Length, (bytes) => {
    if (dense) streaming ??= new TextDecoder("utf-8", { ignoreBOM: true });
    const text = dense
      ? streaming!.decode(bytes, STREAM) + streaming!.decode()
      : oneShot.decode(bytes);
    dense = text.length < bytes.length;
    if (text.includes("\ufffd")) return { text, invalid: invalidUtf8(bytes, oneShot) };
    return { text, invalid: NONE, utf8: dense ? bytes : undefined };
  });
}

/** Tells replacements apart from any U+FFFD that the bytes really hold, as EF BF BD. */
function invalidUtf8(bytes: Uint8Array, decoder: { decode(bytes: Uint8Array): string }): number[] {
  const invalid: number[] = [];
  for (let start = 0, at = 0, offset = 0; at <= bytes.length; at++) {
    const real = bytes[at] === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd;
    if (!real && at < bytes.length) continue;
    const text = at > start ? decoder.decode(bytes.subarray(start, at)) : "";
    for (const index of replacements(text)) invalid.push(offset + index);
    offset += text.length + 1;
    start = at + 3;
  }
  return invalid;
}

function utf16Decoder(name: string): Decoder {
  const decoder = new TextDecoder(name, { ignoreBOM: true });
  const high = name === "utf-16le" ? 1 : 0;
  const cutLength = (bytes: Uint8Array) => {
    const odd = bytes.length % 2;
    return ((bytes[bytes.length - odd - 2 + high] ?? 0) & 0xfc) === 0xd8 ? odd + 2 : odd;
  };
  return byWholeCharacters(cutLength, (bytes) => {
    const text = decoder.decode(bytes);
    const isReal = (at: number) =>
      bytes[2 * at + high] === 0xff && bytes[2 * at + 1 - high] === 0xfd;
    return { text, invalid: replacements(text).filter((at) => !isReal(at)) };
  });
}

/** What Windows-1252 has at 0x80 to 0x9F. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Some versions of Node read Windows-1252 as ISO 8859-1. */
function withWindowsSigns(text: string, name: string): string {
  if (name !== "windows-1252") return text;
  return text.replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]!);
}

function legacyDecoder(name: string): Decoder {
  const decoder = new TextDecoder(name);
  return (bytes, last) => {
    const text = decoder.decode(bytes, STREAM) + (last ? decoder.decode() : "");
    return withReplacements(withWindowsSigns(text, name));
  };
}

function withReplacements(text: string): Decoded {
  return { text, invalid: replacements(text) };
}

/** The encoding that a byte-order mark at the start of these bytes stands for. */
export function markedEncoding([a, b, c]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if (a === 0xff && b === 0xfe) return "utf-16le";
  return a === 0xfe && b === 0xff ? "utf-16be" : undefined;
}

/** Decodes in a named encoding, unless a byte-order mark proves another, as browsers do. */
export class NamedDecoding {
  encoding: string;
  readonly #decoderFor: DecoderFor;
  #decoder: Decoder | undefined;
  #held = NO_BYTES;

  constructor(encoding: string, decoderFor: DecoderFor) {
    this.#decoderFor = decoderFor;
    this.encoding = encoding;
  }

  decode(chunk: Uint8Array, last: boolean): Decoded {
    if (this.#decoder) return this.#decoder(chunk, last);
    const bytes = this.#held.length > 0 ? joinBytes([this.#held, chunk]) : chunk;
    if (bytes.length < bytesToJudge(bytes) && !last) {
      this.#held = new Uint8Array(bytes);
      return { text: "", invalid: [] };
    }
    this.encoding = markedEncoding(bytes) ?? this.encoding;
    this.#decoder = this.#decoderFor(this.encoding);
    return this.#decoder(bytes, last);
  }
}

/** How many bytes show whether there is a mark, by the first of them. */
function bytesToJudge([first = 0]: Uint8Array): number {
  if (first === 0xef) return 3;
  return first >= 0xfe ? 2 : 1;
}
