import { utf8Encoder } from "../../stream/helpers/utf8.ts";
import type { Emit } from "../../stream/stages/converter.ts";

const CHUNK_LENGTH = 1 << 16;
/** Each call of the encoder has its cost, so it gets this much text at once. */
const TEXT_AT_ONCE = 1 << 13;

/** Encodes well-formed text, and emits it in chunks. */
export class Utf8Output {
  readonly #emit: Emit<Uint8Array<ArrayBuffer>>;
  #chunk = new Uint8Array(0);
  #length = 0;
  #text = "";

  constructor(emit: Emit<Uint8Array<ArrayBuffer>>) {
    this.#emit = emit;
  }

  addText(text: string): void {
    this.#text += text;
    if (this.#text.length >= TEXT_AT_ONCE) this.#encodeText();
  }

  addUnits(isAscii: boolean, units: Uint16Array): void {
    this.#encodeText();
    this.#reserve(isAscii ? units.length : 3 * units.length);
    if (isAscii) this.#chunk.set(units, this.#length);
    this.#length = isAscii ? this.#length + units.length : encode(units, this.#chunk, this.#length);
  }

  flush(): void {
    this.#encodeText();
    this.#emitChunk();
  }

  #encodeText(): void {
    const text = this.#text;
    if (text === "") return;
    this.#text = "";
    this.#reserve(3 * text.length);
    this.#length += utf8Encoder().encodeInto(text, this.#chunk.subarray(this.#length)).written;
  }

  #emitChunk(): void {
    const length = this.#length;
    this.#length = 0;
    if (length > 0) this.#emit(this.#chunk.slice(0, length));
  }

  #reserve(length: number): void {
    if (this.#length >= CHUNK_LENGTH || this.#length + length > this.#chunk.length) {
      this.#emitChunk();
    }
    if (length > this.#chunk.length) this.#chunk = new Uint8Array(length + 2 * CHUNK_LENGTH);
  }
}

function encode(units: Uint16Array, bytes: Uint8Array, end: number): number {
  for (let at = 0; at < units.length; at++) {
    let code = units[at]!;
    if (code < 0x80) {
      bytes[end++] = code;
      continue;
    }
    if (code < 0x800) bytes[end++] = 0xc0 | code >> 6;
    else {
      if ((code & 0xfc00) === 0xd800) {
        // A pair of surrogates is one character.
        at++;
        code = 0x10000 + ((code & 0x3ff) << 10 | units[at]! & 0x3ff);
        bytes[end++] = 0xf0 | code >> 18;
        bytes[end++] = 0x80 | code >> 12 & 0x3f;
      } else bytes[end++] = 0xe0 | code >> 12;
      bytes[end++] = 0x80 | code >> 6 & 0x3f;
    }
    bytes[end++] = 0x80 | code & 0x3f;
  }
  return end;
}
