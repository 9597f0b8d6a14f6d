// Finds the bytes of some characters, in each kind of encoding.
import { createDecoder } from "../../stream/encodings/decoders.ts";
import { unitOf } from "../../stream/encodings/legacy_decoders.ts";
import { partitionPoint } from "../../stream/helpers/basics.ts";

/** Gives where so many characters end that start at `start`. The bytes go on up to `end`. */
export type Measure = (bytes: Uint8Array, start: number, end: number, count: number) => number;

/** For text that is all ASCII, and for most code pages. */
export const BYTE_BY_BYTE: Measure = (_bytes, start, _end, count) => start + count;

/** `isValid` says that all the bytes can be decoded. */
export function measureFor(encoding: string, isValid: boolean): Measure {
  if (encoding === "utf-8" && isValid) return inValidUtf8;
  if (unitOf(encoding) === 2) {
    return (_bytes, start, end, count) => Math.min(start + 2 * count, end);
  }
  return /utf|jis|euc|big5|gb/.test(encoding) ? byDecoding(encoding) : BYTE_BY_BYTE;
}

const LOW_BITS = 0x01010101;
/** Fewer characters are not worth a view. */
const LEAST_BY_WORDS = 64;

const inValidUtf8: Measure = (bytes, start, end, count) => {
  let at = start;
  while (count > LEAST_BY_WORDS) {
    // Four bytes start no more than five characters.
    const words = count / 5 | 0;
    count -= unitsIn(new DataView(bytes.buffer, bytes.byteOffset + at, 4 * words));
    at += 4 * words;
  }
  for (; at < end; at++) {
    const byte = bytes[at]!;
    if ((byte & 0xc0) === 0x80) continue;
    if (count <= 0) break;
    count -= byte >= 0xf0 ? 2 : 1;
  }
  return at;
};

/** The characters that start in some bytes. It may see all of a file, so it takes four at a time, with no branch. */
function unitsIn(view: DataView): number {
  const { byteLength } = view;
  let count = 0;
  for (let at = 0; at < byteLength; at += 4) {
    const word = view.getInt32(at, true);
    // A byte 10xxxxxx goes on with a character, and 1111xxxx starts a surrogate pair.
    const starts = (~word >> 7 | word >> 6) & LOW_BITS;
    const twos = word & word << 1;
    const pairs = (twos & twos << 2) >> 7 & LOW_BITS;
    count = count + (Math.imul(starts + pairs, LOW_BITS) >> 24) | 0;
  }
  return count;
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
