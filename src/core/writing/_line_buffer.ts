import { utf8Decoder, utf8Encoder } from "../../stream/helpers/basics.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import type { Syntax } from "../dialect/dialect.ts";
import type { CellWriter } from "./cell_writer.ts";
import { Spelt } from "./spell_value.ts";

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

const CAPACITY = 1 << 14;
/** A longer cell is cheaper to join as a string than to copy. */
const LONGEST_CELL = 96;
const SPACE = 0x20;
/** What a suspect asks for: quotes around its cell, to be doubled too, or the cell writer. */
const [ENCLOSE, DOUBLE, ASK] = [1, 3, 4];

/**
 * Collects lines of short cells as UTF-16 units. Joining strings would allocate twice for each
 * cell; here one loop both copies a cell and sees whether it needs a closer look.
 */
export class LineBuffer {
  readonly #writer: CellWriter;
  readonly #delimiter: number;
  readonly #newline: string;
  readonly #quote: number;
  /** Text with a unit from this one on may not be encodable. */
  readonly #doubtful: number;
  /** With room for one more cell, even if each of its units is doubled. */
  readonly #units = new Uint16Array(CAPACITY + 2 * LONGEST_CELL + 4);
  readonly #bytes = new Uint8Array(this.#units.length);
  /** By unit, what it asks for. The last entry stands for all units beyond ASCII. */
  readonly #suspects = new Uint8Array(129);
  /** Where the last long cell was. */
  #longAt = 0;
  #length = 0;
  /** The bits of every unit, which show whether all are ASCII. */
  #bits = 0;

  /** The delimiter is one unit. */
  constructor(writer: CellWriter, { delimiter, newline, quote }: Syntax, doubtful: number) {
    this.#writer = writer;
    this.#delimiter = delimiter.charCodeAt(0);
    this.#newline = newline;
    this.#quote = quote.charCodeAt(0);
    this.#doubtful = doubtful;
    for (const unit of writer.marks.split("")) {
      const code = Math.min(unit.charCodeAt(0), 128);
      const isPlain = writer.quotesPlainly && code < 128;
      const plainNeed = unit === quote ? DOUBLE : ENCLOSE;
      this.#suspects[code] = isPlain ? plainNeed : ASK;
    }
    for (const unit of writer.suspects.split("")) {
      this.#suspects[Math.min(unit.charCodeAt(0), 128)] = ASK;
    }
  }

  /** Adds a line end and a row, or else nothing if the row does not fit. */
  add(cells: readonly unknown[]): boolean {
    const likelyLong = cells[this.#longAt];
    if (typeof likelyLong === "string" && likelyLong.length > LONGEST_CELL) return false;
    const units = this.#units;
    const suspects = this.#suspects;
    const delimiter = this.#delimiter;
    let bits = delimiter | this.#quote;
    let end = this.#append(this.#newline, this.#length);
    for (let index = 0; index < cells.length; index++) {
      if (end < 0 || end >= CAPACITY) return false;
      const value = cells[index];
      if (index > 0) units[end++] = delimiter;
      if (typeof value === "string") {
        const { length } = value;
        if (length > LONGEST_CELL) {
          this.#longAt = index;
          return false;
        }
        let needs = 0;
        let own = 0;
        for (let at = 0; at < length; at++) {
          const code = value.charCodeAt(at);
          units[end + at] = code;
          own |= code;
          needs |= suspects[code < 128 ? code : 128]!;
        }
        bits |= own;
        if (own >= this.#doubtful && !this.#writer.isEncodable(value)) return false;
        const isPadded = length > 0 && (units[end]! <= SPACE || units[end + length - 1]! <= SPACE);
        if (needs === 0 && !isPadded) {
          end += length;
          continue;
        }
        if (needs !== 0 && needs < ASK) {
          end = this.#enclose(value, end);
          continue;
        }
      } else if (typeof value === "function" || typeof value === "symbol") return false;
      else if (typeof value === "object" && value !== null) {
        const field = this.#tryToWrite(value);
        if (field === undefined) return false;
        end = this.#append(field, end);
        continue;
      }
      end = this.#append(this.#writer.write(value), end);
    }
    if (end < 0) return false;
    this.#length = end;
    this.#bits |= bits;
    return true;
  }

  take(): string {
    if (this.#length === 0) return "";
    const isAscii = this.#bits < 128;
    const units = this.#takeUnits();
    if (!isAscii || units.length < 64 || !globalThis.TextDecoder) {
      return Reflect.apply(String.fromCharCode, null, units);
    }
    this.#bytes.set(units);
    return utf8Decoder().decode(this.#bytes.subarray(0, units.length));
  }

  /** Gives up the lines to be encoded, without making a string of them. */
  takeInto(output: Utf8Output): void {
    if (this.#length > 0) output.addUnits(this.#bits < 128, this.#takeUnits());
  }

  /** Any other object may run the caller's code, which must not run twice. An error needs its place. */
  #tryToWrite(value: object): string | undefined {
    try {
      return value instanceof Date || value instanceof Spelt
        ? this.#writer.write(value)
        : undefined;
    } catch {
      return undefined;
    }
  }

  #takeUnits(): Uint16Array {
    const units = this.#units.subarray(0, this.#length);
    this.#length = 0;
    this.#bits = 0;
    return units;
  }

  #enclose(text: string, end: number): number {
    const units = this.#units;
    const quote = this.#quote;
    units[end++] = quote;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      units[end++] = code;
      if (code === quote) units[end++] = quote;
    }
    units[end] = quote;
    return end + 1;
  }

  /** Returns where the text ends, or -1 if there is no room for it. */
  #append(text: string, start: number): number {
    if (start + text.length >= CAPACITY) return -1;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      this.#units[start + at] = code;
      this.#bits |= code;
    }
    return start + text.length;
  }
}
