import { joinBytes, NO_BYTES } from "../helpers/bytes.ts";
import type { Decoded, Decoder, DecoderFor } from "./decoders.ts";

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
