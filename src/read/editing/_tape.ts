// Copies bytes from an input to an output, by the offsets of the text that they stand for. No byte
// that is copied is encoded anew, so even one that cannot be decoded stays as it is.
import { withRoom } from "../../stream/helpers/basics.ts";
import type { Measure } from "./_measures.ts";

/** Holds the input from the last byte that has been copied or left out. */
export class Tape {
  #input = new Uint8Array(0);
  #start = 0;
  #end = 0;
  /** The characters before the first byte that is held. */
  #offset = 0;
  #output = new Uint8Array(0);
  /** How many bytes of the output are ready. */
  ready = 0;

  /** How many bytes of the input it holds. */
  get held(): number {
    return this.#end - this.#start;
  }

  add(bytes: Uint8Array): void {
    if (this.#end + bytes.length > this.#input.length) {
      const { held } = this;
      this.#input = withRoom(this.#input, 2 * held + bytes.length);
      this.#input.copyWithin(0, this.#start, this.#end);
      this.#start = 0;
      this.#end = held;
    }
    this.#input.set(bytes, this.#end);
    this.#end += bytes.length;
  }

  copyTo(offset: number, measure: Measure): void {
    const start = this.#start;
    this.skipTo(offset, measure);
    this.insert(this.#input.subarray(start, this.#start));
  }

  skipTo(offset: number, measure: Measure): void {
    if (offset <= this.#offset) return;
    this.#start = measure(this.#input, this.#start, this.#end, offset - this.#offset);
    this.#offset = offset;
  }

  /** No offset can be used after this. */
  copyAll(): void {
    this.insert(this.#input.subarray(this.#start, this.#end));
    this.#start = this.#end;
  }

  insert(bytes: Uint8Array): void {
    this.#output = withRoom(this.#output, this.ready + bytes.length);
    this.#output.set(bytes, this.ready);
    this.ready += bytes.length;
  }

  /** For an encoding that extends ASCII. An encoder takes many times as long for a short text. */
  insertAscii(text: string): void {
    this.#output = withRoom(this.#output, this.ready + text.length);
    const output = this.#output;
    for (let at = 0; at < text.length; at++) output[this.ready + at] = text.charCodeAt(at);
    this.ready += text.length;
  }

  /** Gives up the output so far. If it `isLent`, it lasts only until more is written. */
  take(isLent: boolean): Uint8Array<ArrayBuffer> {
    const bytes = this.#output.subarray(0, this.ready);
    this.ready = 0;
    return isLent ? bytes : bytes.slice();
  }
}
