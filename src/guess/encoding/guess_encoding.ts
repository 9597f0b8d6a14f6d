import { markedEncoding } from "../../stream/encodings/byte_order_mark.ts";
import { createDecoder, cutUtf8Length, type Decoder } from "../../stream/encodings/decoders.ts";
import type { Decoding } from "../../core/tokens/text_input.ts";
import { joinBytes, NO_BYTES, plainBytes } from "../../stream/helpers/bytes.ts";
import { guessCodePage } from "./_code_pages.ts";

/** Bytes in which UTF-16 without a mark shows. */
const START_LENGTH = 256;
/** UTF-8 is accepted after this many valid characters beyond ASCII, or bytes without a fault. */
const PROOF_CHARACTERS = 8;
const PROOF_LENGTH = 1024;
/** Bytes on which a code page is guessed. */
const EVIDENCE_LENGTH = 16 * 1024;

type Result = ReturnType<Decoding["decode"]>;

/**
 * Finds the encoding as late as it can. ASCII reads the same in every candidate, so it passes
 * through, and the choice is made at the first other byte, however far into the file that is.
 */
export class GuessedDecoding implements Decoding {
  encoding = "utf-8";
  #decoder: Decoder | undefined;
  readonly #ascii = new TextDecoder("utf-8", { ignoreBOM: true });
  #held = NO_BYTES;
  #started = false;
  /** The last character that passed through: whether it is a letter counts as evidence. */
  #before = "\n";

  /** Whether the encoding is known for good. */
  get settled(): boolean {
    return this.#decoder !== undefined;
  }

  get isHolding(): boolean | undefined {
    return this.settled ? undefined : this.#held.length > 0;
  }

  decode(chunk: Uint8Array, last: boolean): Result {
    if (this.#decoder) return this.#decoder(chunk, last);
    const bytes = this.#held.length > 0 ? joinBytes([this.#held, chunk]) : plainBytes(chunk);
    this.#held = NO_BYTES;
    if (!this.#started) {
      if (bytes.length < START_LENGTH && !last) return this.#hold("", bytes);
      this.#started = true;
      const marked = markedEncoding(bytes) ?? unmarkedUtf16(bytes.subarray(0, START_LENGTH));
      if (marked) return this.#settle(marked)(bytes, last);
    }

    const ascii = this.#leadingAscii(bytes);
    this.#before = ascii.at(-1) ?? this.#before;
    const rest = bytes.subarray(ascii.length);
    const encoding = rest.length > 0 ? chooseEncoding(rest, last, this.#before) : undefined;
    if (!encoding) return this.#hold(ascii, rest);
    const { text, invalid, caveat } = this.#settle(encoding)(rest, last);
    return {
      text: ascii + text,
      invalid: invalid.map((offset) => ascii.length + offset),
      caveat,
      ...encoding !== "utf-8" && { guessedAt: ascii.length },
    };
  }

  #leadingAscii(bytes: Uint8Array): string {
    if (bytes[0]! >= 0x80) return "";
    const text = this.#ascii.decode(bytes);
    if (text.length === bytes.length && !text.includes("\ufffd")) return text;
    return text.slice(0, bytes.findIndex((byte) => byte >= 0x80));
  }

  #hold(text: string, bytes: Uint8Array): Result {
    if (bytes.length > 0) this.#held = new Uint8Array(bytes);
    return { text, invalid: [] };
  }

  #settle(encoding: string): Decoder {
    this.encoding = encoding;
    return this.#decoder = createDecoder(encoding);
  }
}

/** In UTF-16, delimiters and line ends at least have a zero byte, always on the same side. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  let little = 0;
  let big = 0;
  for (let at = 0; at + 1 < bytes.length; at += 2) {
    if (bytes[at] !== 0 && bytes[at + 1] === 0) little++;
    if (bytes[at] === 0 && bytes[at + 1] !== 0) big++;
  }
  const most = Math.max(little, big);
  if (most < 2 || most < bytes.length / 32 || most < 3 * Math.min(little, big)) return undefined;
  const order = little > big ? "utf-16le" : "utf-16be";
  if (most >= bytes.length / 4) return order;
  // Few zeros may be stray ones in a narrow encoding, where a line end has none beside it.
  const lineFeed = bytes.indexOf(0x0a);
  const hasWideLineFeed = bytes.some((byte, at) => byte === 0x0a && bytes[at ^ 1] === 0);
  return lineFeed < 0 || hasWideLineFeed ? order : undefined;
}

/** Chooses from bytes that start beyond ASCII, or gives `undefined` if it needs more of them. */
function chooseEncoding(bytes: Uint8Array, last: boolean, before: string): string | undefined {
  const proof = countUtf8(bytes, PROOF_LENGTH, last);
  if (proof.leading >= PROOF_CHARACTERS) return "utf-8";
  if (proof.invalid === 0 && (last || bytes.length >= PROOF_LENGTH)) return "utf-8";
  if (!last && bytes.length < EVIDENCE_LENGTH) return undefined;
  const { valid, invalid } = countUtf8(bytes, EVIDENCE_LENGTH, last);
  // Chance makes few valid sequences, so this many mean UTF-8 with some damage.
  if (valid >= 2 * invalid) return "utf-8";
  const evidence = bytes.subarray(0, EVIDENCE_LENGTH);
  return guessCodePage(joinBytes([Uint8Array.of(before.charCodeAt(0)), evidence]));
}

/** Counts characters beyond ASCII: those before the first fault, all valid ones, and faults. */
function countUtf8(all: Uint8Array, length: number, last: boolean) {
  const bytes = all.subarray(0, length);
  const end = bytes.length - (last && all.length < length ? 0 : cutUtf8Length(bytes));
  const { text, invalid } = createDecoder("utf-8")(bytes.subarray(0, end), true);
  const beyondAscii = (part: string) => part.replace(/[\0-\x7f]+/g, "").length;
  return {
    leading: beyondAscii(text.slice(0, invalid[0])),
    valid: beyondAscii(text) - invalid.length,
    invalid: invalid.length,
  };
}
