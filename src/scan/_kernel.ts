import type { Syntax } from "../dialect/_syntax.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { NO_BYTES } from "../stream/_bytes.ts";
import type { Limits, Tables } from "./_block.ts";
import { KERNEL_BINARY } from "./_kernel_binary.ts";
import {
  FIELD_SIZE,
  FIELDS_AT,
  INPUT_AT,
  INPUT_LENGTH,
  MOST_IDS,
  NUMBERS_AT,
  RECORD_SIZE,
  RECORDS_AT,
  UNUSED,
  WINDOW,
} from "./_layout.ts";

/** A dialect and limits as the kernel's `scan` takes them. */
export type KernelSettings = readonly number[];

/** The end of a text, together with the bytes that it was decoded from. */
export interface Encoded {
  readonly text: string;
  readonly utf8: Uint8Array;
}

interface Exports {
  memory: WebAssembly.Memory;
  narrow(length: number): void;
  scan(from: number, length: number, shift: number, ...settings: KernelSettings): number;
  readValues(records: number, column: number, shift: number, decimal: number, dates: number): void;
  markRepeats(records: number, column: number, shift: number): number;
  forgetRepeats(): number;
}

const NEWLINES = new Map([["", 0], ["\n", 0x10a], ["\r", 0x10d], ["\r\n", 0x20d]]);
const DENSE = 0.2;
const encoder = /* @__PURE__ */ new TextEncoder();

/** Gives `undefined` for a dialect that only the portable scanner reads. */
export function kernelSettings(syntax: Syntax, limits: Limits): KernelSettings | undefined {
  const { delimiter, quote, endQuote, escape, comment } = syntax;
  const newline = NEWLINES.get(syntax.newline);
  const marks = [delimiter, quote, escape === endQuote ? "" : escape, comment.slice(0, 1)];
  const isByte = (mark: string) => mark.length <= 1 && mark < "\x80" && !/[\r\n]/.test(mark);
  if (newline === undefined || syntax.trim || quote !== endQuote || !marks.every(isByte)) return;
  return [
    ...marks.map((mark) => mark === "" ? UNUSED : mark.charCodeAt(0)),

    newline,
    Math.min(limits.maxRecordSize, WINDOW),
    Math.min(limits.maxColumns, WINDOW),
  ];
}

/** `null` once WebAssembly has turned out to be missing, forbidden or without SIMD. */
let compiled: WebAssembly.Module | null | undefined;
const idle: Kernel[] = [];

/**
 * An instance of the kernel. Its memory has a fixed size, and is held only during one synchronous
 * scan, so a second instance is needed only when a callback starts to parse something else.
 */
export class Kernel implements Tables {
  readonly fields: Int32Array;
  readonly records: Int32Array;
  /** By field, for those flagged as a number, boolean or date. */
  readonly values: Float64Array;
  /** By id, once a field with that id has been cut from its text. */
  readonly strings: (string | undefined)[] = Array.from({ length: MOST_IDS });
  readonly #input: Uint8Array;
  readonly #exports: Exports;
  /** The part of the text that is loaded. */
  #start = 0;
  #end = 0;
  /** Whether much of the last window was beyond ASCII, as the next then is likely to be. */
  #isDense = false;

  static acquire(): Kernel | undefined {
    if (idle.length > 0 || compiled === null) return idle.pop();
    try {
      compiled ??= new WebAssembly.Module(
        Uint8Array.from(atob(KERNEL_BINARY), (character) => character.charCodeAt(0)),
      );
      return new Kernel(new WebAssembly.Instance(compiled));
    } catch {
      compiled = null;
      return undefined;
    }
  }

  private constructor(instance: WebAssembly.Instance) {
    this.#exports = instance.exports as unknown as Exports;
    const { buffer } = this.#exports.memory;
    this.#input = new Uint8Array(buffer, INPUT_AT, INPUT_LENGTH);
    this.fields = new Int32Array(buffer, FIELDS_AT, FIELD_SIZE * WINDOW);
    this.records = new Int32Array(buffer, RECORDS_AT, RECORD_SIZE * (WINDOW + 1));
    this.values = new Float64Array(buffer, NUMBERS_AT, WINDOW);
  }

  release(): void {
    idle.push(this);
  }

  /** Copies in the window from `start` on, and returns where it ends. */
  load(text: string, start: number, end?: Encoded): number {
    this.#start = start;
    this.#end = Math.min(start + WINDOW, text.length);
    // Encoding text that is mostly beyond ASCII takes several times as long as scanning it.
    const isKnown = end && this.#end === text.length && start + end.text.length <= text.length;
    if (isKnown) this.#encode(text.slice(start, this.#end - end.text.length), end.utf8);
    else if (this.#isDense) this.#narrow(text, start, this.#end);
    else this.#encode(text.slice(start, this.#end), NO_BYTES);
    return this.#end;
  }

  #encode(text: string, rest: Uint8Array): void {
    const { written } = encoder.encodeInto(text, this.#input);
    this.#input.set(rest, written);
    const extra = written + rest.length - (this.#end - this.#start);
    if (extra > 0) this.#exports.narrow(written + rest.length);
    this.#isDense = extra > DENSE * (this.#end - this.#start);
  }

  /** Writes one byte for each UTF-16 unit, with the top bit set for those beyond ASCII. */
  #narrow(text: string, start: number, end: number): void {
    const input = this.#input;
    let wide = 0;
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      const isWide = (0x7f - code) >>> 31;
      input[at - start] = code & isWide - 1 | isWide << 7;
      wide += isWide;
    }
    this.#isDense = wide > DENSE * (end - start);
  }

  /** The count of records scanned, complemented if an irregular one follows them. */
  scan(from: number, settings: KernelSettings): number {
    const start = this.#start;
    return this.#exports.scan(from - start, this.#end - start, start, ...settings);
  }

  /** Flags the numbers and booleans in a column of the last scan, or else its dates. */
  readValues(records: number, column: number, decimal: Decimal, dates: boolean): void {
    this.#exports.readValues(records, column, this.#start, decimal.charCodeAt(0), Number(dates));
  }

  /** Ends the life of all ids if there are few left to give. */
  makeRoomForRepeats(): void {
    if (this.#exports.forgetRepeats()) this.strings.fill(undefined);
  }

  /** Gives ids to the fields in a column of the last scan, and says whether that was worth it. */
  markRepeats(records: number, column: number): boolean {
    return this.#exports.markRepeats(records, column, this.#start) !== 0;
  }
}
