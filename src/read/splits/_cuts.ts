// Where a file may be cut. A line's start is between records or inside quotes, and what lies
// before it is unread. So it is read both ways: where the two readings meet, a record surely starts.

import { type Syntax, toSyntax } from "../../core/dialect/syntax.ts";
import { asciiAt, unitOf } from "../../stream/encodings/units.ts";
import { Boundaries } from "./_boundaries.ts";
import type { FileHead } from "./_head.ts";
import { type RangeSource, readRange } from "./range_source.ts";

const FIRST_LOOK = 1 << 12;
const LONGEST_READ = 1 << 22;
/** All looks together may read this share of the file, and each at least this much. */
const SHARE_READ = 0.005;
const LEAST_BUDGET = 1 << 14;
/** Up to this size, reading all of a file costs less than a wrong cut would. */
const SMALL_FILE = 1 << 21;
/** Past this, a quote is taken never to close, and the rest of the file stays one part. */
const LONGEST_RECORD = 1 << 26;
/** Text without a quote is taken to be outside quotes, once it is this much longer than any cell. */
const MARGIN = 8;

export class Cutter {
  readonly #file: RangeSource;
  readonly #head: FileHead;
  readonly #syntax: Syntax;
  readonly #budget: number;

  constructor(file: RangeSource, head: FileHead, parts: number, exact: boolean) {
    this.#file = file;
    this.#head = head;
    this.#syntax = toSyntax(head.dialect);
    const budget = Math.max(
      LEAST_BUDGET,
      SHARE_READ * file.size / parts,
      MARGIN * head.longestRecord,
    );
    this.#budget = exact || file.size <= SMALL_FILE ? 0 : budget;
  }

  /** The start of a record at or after `target`, if there is one. `previous` is the last cut. */
  async cut(previous: number, target: number): Promise<number | undefined> {
    const aligned = target + target % unitOf(this.#head.encoding);
    return await this.#lookAround(aligned) ?? await this.#readFrom(previous, aligned);
  }

  async #lookAround(target: number): Promise<number | undefined> {
    const { encoding, longestRecord } = this.#head;
    const [outside, inside] = [false, true].map((is) => new Boundaries(this.#syntax, encoding, is));
    let start: number | undefined;
    let at = target;
    // The readings cannot meet before a quote has come, so until then the bytes only wait.
    const waiting: [bytes: Uint8Array, start: number][] = [];
    let isReading = false;
    while (at < this.#file.size && at - target < this.#budget) {
      const most = Math.max(FIRST_LOOK, Math.min(at - target, this.#budget - (at - target)));
      const bytes = await this.#read(at, most);
      const from = start === undefined ? this.#lineStart(bytes) : 0;
      if (from !== undefined) {
        start ??= at + from;
        waiting.push([bytes.subarray(from), at + from]);
        isReading ||= this.#mayHoldQuote(bytes);
      }
      for (const piece of isReading ? waiting.splice(0) : []) {
        for (const reading of [outside!, inside!]) reading.push(...piece);
      }
      at += bytes.length;
      const isSure = outside!.last === inside!.last || this.#syntax.quote === "";
      if (isSure && outside!.last !== undefined) return outside!.last;
    }
    // The part before this cut will prove it, since it must end between records.
    const isLongEnough = start !== undefined && at - start >= MARGIN / 2 * longestRecord;
    return isLongEnough && !outside!.hasQuotes ? start : undefined;
  }

  /** The sure way: all that lies between the last cut and this one is read. */
  async #readFrom(previous: number, target: number): Promise<number | undefined> {
    const reading = new Boundaries(this.#syntax, this.#head.encoding, false);
    for (let at = previous; at < this.#file.size;) {
      if (at - (reading.last ?? previous) > LONGEST_RECORD) break;
      const bytes = await this.#read(at, at < target ? target - at : Math.max(256, at - target));
      reading.push(bytes, at);
      at += bytes.length;
      if (reading.last! >= target) return reading.last;
    }
    return undefined;
  }

  /** An ASCII character has its own code as a byte in every encoding. Other marks are not sought. */
  #mayHoldQuote(bytes: Uint8Array): boolean {
    const code = this.#syntax.endQuote.charCodeAt(0);
    return code < 0x80 ? bytes.includes(code) : true;
  }

  #read(start: number, length: number): Promise<Uint8Array> {
    const even = 2 * Math.ceil(Math.min(length, LONGEST_READ) / 2);
    return readRange(this.#file, start, Math.min(this.#file.size, start + even));
  }

  /** Behind the first whole line end that no backslash has made text. */
  #lineStart(bytes: Uint8Array): number | undefined {
    const { encoding } = this.#head;
    const { newline, backslashes } = this.#syntax;
    const unit = unitOf(encoding);
    const textAt = (at: number) => String.fromCharCode(asciiAt(bytes, at, encoding) ?? 0);
    for (let at = 2 * unit; at < bytes.length; at += unit) {
      const before = textAt(at - 2 * unit) + textAt(at - unit);
      const isLineEnd = newline ? before.endsWith(newline) : /[\r\n]$/.test(before);
      const isWhole = !/[\r\n]/.test(textAt(at));
      const isEscaped = backslashes && before[0] === "\\";
      if (isLineEnd && isWhole && !isEscaped) return at;
    }
    return undefined;
  }
}
