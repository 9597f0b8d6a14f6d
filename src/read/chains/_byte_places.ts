import { CR, LF } from "../../core/tokens/locator.ts";
import { createDecoder } from "../../stream/encodings/decoders.ts";
import { asciiAt, unitOf } from "../../stream/encodings/units.ts";
import { NO_BYTES } from "../../stream/helpers/bytes.ts";
import { withRoom } from "../../stream/helpers/room.ts";

/** More than any stage holds back, other than within one record. */
const KEPT_BYTES = 1 << 21;

/** A line's start, or a place further along it. */
interface BytePlace {
  line: number;
  column: number;
  offset: number;
}

/** Finds the byte at a line and column, from the bytes that were read last. */
export class BytePlaces {
  readonly #encoding: string;
  #kept = new Uint8Array(0);
  #length = 0;
  /** Bytes that are only borrowed, until `keep` or `restart`. */
  #latest = NO_BYTES;
  /** Where the kept bytes start, and the last place that was found. */
  #first: BytePlace;
  #cursor: BytePlace;

  constructor(start: number, encoding: string) {
    this.#encoding = encoding;
    this.#first = { line: 1, column: 1, offset: start };
    this.#cursor = this.#first;
  }

  add(bytes: Uint8Array): void {
    this.#latest = bytes;
  }

  /** Forgets all before a line whose start is known. */
  restart(line: number, offset: number): void {
    this.#first = { line, column: 1, offset };
    this.#cursor = this.#first;
    this.#length = 0;
    this.#latest = NO_BYTES;
  }

  keep(): void {
    const latest = this.#latest;
    this.#latest = NO_BYTES;
    if (this.#length > 2 * KEPT_BYTES) this.#forget(this.#length - KEPT_BYTES);
    this.#kept = withRoom(this.#kept, this.#length + latest.length);
    this.#kept.set(latest, this.#length);
    this.#length += latest.length;
  }

  /** Of a line that is forgotten, it gives the first byte that is not. */
  find(line: number, column: number): number {
    this.keep();
    const cursor = this.#cursor;
    const isAhead = line === cursor.line ? column >= cursor.column : line > cursor.line;
    const place = this.#walk(isAhead ? cursor : this.#first, line, Infinity);
    this.#cursor = place;
    const decode = createDecoder(this.#encoding);
    for (let at = place.offset - this.#first.offset; place.line === line && at < this.#length;) {
      const isFirst = place.offset === 0;
      if (place.column >= column && !isFirst) break;
      const { text } = decode(this.#kept.subarray(at, at + 1), false);
      at++;
      if (text === "") continue;
      const isMark = isFirst && text === "\ufeff";
      if (place.column >= column && !isMark) break;
      place.column += isMark ? 0 : [...text].length;
      place.offset = this.#first.offset + at;
    }
    return place.offset;
  }

  #forget(count: number): void {
    const first = this.#walk(this.#first, Infinity, count);
    const dropped = first.offset - this.#first.offset;
    this.#kept.copyWithin(0, dropped, this.#length);
    this.#length -= dropped;
    this.#first = first;
    this.#cursor = first;
  }

  /** Goes on to the start of a line, or of the last line that starts within `most` kept bytes. */
  #walk(from: BytePlace, line: number, most: number): BytePlace {
    const [encoding, base] = [this.#encoding, this.#first.offset];
    const [kept, unit] = [this.#kept.subarray(0, this.#length), unitOf(encoding)];
    const end = Math.min(kept.length, most);
    const codeAt = (at: number) => asciiAt(kept, at, encoding);
    function endsLineAt(at: number): boolean {
      if (codeAt(at) !== CR) return codeAt(at) === LF;
      // CRLF and CR CR LF end at their LF.
      const next = codeAt(at + unit) === CR ? at + 2 * unit : at + unit;
      return codeAt(next) !== LF;
    }
    const place = { ...from };
    for (let at = from.offset - base; place.line < line && at < end; at += unit) {
      if (kept[at]! > CR) continue;
      if (!endsLineAt(at)) continue;
      place.line++;
      place.column = 1;
      place.offset = base + at + unit;
    }
    return place;
  }
}
