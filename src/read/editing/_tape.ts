// Copies bytes from an input to an output, by the offsets of the text that they stand for. No byte
// that is copied is encoded anew, so even one that cannot be decoded stays as it is.
import { createDecoder } from "../../stream/encodings/decoders.ts";
import { unitOf } from "../../stream/encodings/legacy_decoders.ts";
import { NO_BYTES, partitionPoint, withRoom } from "../../stream/helpers/basics.ts";

/** Holds the input from the last byte that has been copied or left out. */
export class Tape {
  readonly #input = new ByteQueue();
  readonly #output = new ByteQueue();
  /** The characters before the first byte that is held. */
  #offset = 0;

  /** How many bytes of the input it holds. */
  get held(): number {
    return this.#input.length;
  }

  /** How many bytes of the output are ready. */
  get ready(): number {
    return this.#output.length;
  }

  add(bytes: Uint8Array): void {
    this.#input.add(bytes);
  }

  copyTo(offset: number, measure: Measure): void {
    this.#output.add(this.#takeTo(offset, measure));
  }

  skipTo(offset: number, measure: Measure): void {
    this.#takeTo(offset, measure);
  }

  /** No offset can be used after this. */
  copyAll(): void {
    this.#output.add(this.#input.take(this.held));
  }

  insert(bytes: Uint8Array): void {
    this.#output.add(bytes);
  }

  /** Gives up the output so far. */
  take(): Uint8Array<ArrayBuffer> {
    return this.#output.take(this.ready).slice();
  }

  #takeTo(offset: number, measure: Measure): Uint8Array {
    const count = offset - this.#offset;
    if (count <= 0) return NO_BYTES;
    this.#offset = offset;
    const { bytes, start, end } = this.#input;
    return this.#input.take(measure(bytes, start, end, count) - start);
  }
}

class ByteQueue {
  bytes = new Uint8Array(0);
  start = 0;
  end = 0;

  get length(): number {
    return this.end - this.start;
  }

  add(more: Uint8Array): void {
    if (this.end + more.length > this.bytes.length) {
      const { start, end, length } = this;
      this.bytes = withRoom(this.bytes, 2 * length + more.length);
      this.bytes.copyWithin(0, start, end);
      this.start = 0;
      this.end = length;
    }
    this.bytes.set(more, this.end);
    this.end += more.length;
  }

  /** What it gives lasts until more is added. */
  take(count: number): Uint8Array<ArrayBuffer> {
    this.start += count;
    return this.bytes.subarray(this.start - count, this.start);
  }
}

/** Gives where so many characters end that start at `start`. The bytes go on up to `end`. */
export type Measure = (bytes: Uint8Array, start: number, end: number, count: number) => number;

/** For text that is all ASCII, and for most code pages. */
export const BYTE_BY_BYTE: Measure = (_bytes, start, _end, count) => start + count;

export function measureFor(encoding: string): Measure {
  if (unitOf(encoding) === 2) {
    return (_bytes, start, end, count) => Math.min(start + 2 * count, end);
  }
  return /utf|jis|euc|big5|gb/.test(encoding) ? byDecoding(encoding) : BYTE_BY_BYTE;
}

/** In each encoding with several bytes to a character, a byte below this is a character of its own. */
const LEAST_TRAIL = 0x30;
const LONGEST_CHARACTER = 4;

/** Asks the decoder itself, so that it counts bad bytes just as the reader has. */
function byDecoding(encoding: string): Measure {
  const decode = createDecoder(encoding);
  return (bytes, start, end, count) => {
    const lengthTo = (cut: number) => decode(bytes.subarray(start, cut), true).text.length;
    // No byte gives more than one character, so a leap of `count` bytes never goes too far.
    while (count > 0) {
      let cut = start + count;
      while (cut > start && bytes[cut - 1]! >= LEAST_TRAIL) cut--;
      if (cut === start) break;
      count -= lengthTo(cut);
      start = cut;
    }
    // Each further byte of the last character leaves the length as it is.
    const open = Math.min((LONGEST_CHARACTER - 1) * count, end - start - count);
    return start + count + partitionPoint(open, (at) => lengthTo(start + count + at + 1) <= count);
  };
}
