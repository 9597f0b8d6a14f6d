import type { Syntax } from "../../core/dialect/syntax.ts";
import { Block } from "../../core/tokens/block.ts";
import { FIELD_SIZE, RECORD_LINE, RECORD_SIZE, WINDOW } from "../../core/tokens/layout.ts";
import { CR, LF } from "../../core/tokens/locator.ts";
import type { Tables } from "../../core/tokens/records.ts";
import type { Limits } from "../../core/tokens/scanner.ts";
import type { Reader } from "../../core/types/cell_reader.ts";
import { utf8Encoder } from "../../stream/helpers/utf8.ts";
import { KERNEL_BINARY } from "./_kernel_binary.ts";
import {
  BOOLEAN,
  DATE,
  FIELDS_AT,
  INPUT_AT,
  INPUT_LENGTH,
  MOST_IDS,
  NUMBER,
  NUMBERS_AT,
  RECORDS_AT,
  UNUSED,
} from "./memory_layout.ts";
import type { Strip } from "./strip.ts";

/** A dialect and limits as the kernel's `scan` takes them. */
export type KernelSettings = readonly number[];

/** What the pass for values needs of a strip. */
type Column = Omit<Strip, "block" | "reader"> & {
  readonly reader: Pick<Reader, "shortcut" | "isWary"> | undefined;
};

interface Exports {
  memory: WebAssembly.Memory;
  narrow(length: number): void;
  narrowUnits(length: number): number;
  scan(from: number, length: number, shift: number, ...settings: KernelSettings): number;
  readValues(
    field: number,
    step: number,
    count: number,
    shift: number,
    kind: number,
    decimal: number,
    wary: boolean,
    list: number,
  ): number;
  countAlike(field: number, step: number, count: number, shift: number): void;
  markRepeats(field: number, step: number, count: number, shift: number): number;
  forgetRepeats(): number;
}

const NEWLINES = new Map([["", 0], ["\n", 0x10a], ["\r", 0x10d], ["\r\n", 0x20d]]);
const DENSE = 0.2;

/** Gives `undefined` for a dialect that only the portable scanner reads. */
export function kernelSettings(syntax: Syntax, limits: Limits): KernelSettings | undefined {
  const { delimiter, quote, endQuote, escape, comment } = syntax;
  const newline = NEWLINES.get(syntax.newline);
  const codes = [delimiter, quote, escape === endQuote ? "" : escape, comment.slice(0, 1)].map(
    byteOf,
  );
  if (newline === undefined || syntax.trim || quote !== endQuote || codes.includes(-1)) return;
  codes.push(newline, Math.min(limits.maxRecordSize, WINDOW), Math.min(limits.maxColumns, WINDOW));
  return codes;
}

/** -1 for a mark that is not one byte. */
function byteOf(mark: string): number {
  const isByte = mark.length === 1 && mark < "\x80" && mark !== "\r" && mark !== "\n";
  return mark === "" ? UNUSED : isByte ? mark.charCodeAt(0) : -1;
}

/**
 * Each byte is a digit from `(` to `[`, behind a letter from `a` on for each 52 more. Unlike Base64
 * this spells equal bytes alike, so the text gzips to three quarters of the size.
 */
export function compileModule(text: string): WebAssembly.Module {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 96) bytes[length] = 52 * (code - 96);
    else bytes[length++]! += code - 40;
  }
  return new WebAssembly.Module(bytes.subarray(0, length));
}

/** `null` once WebAssembly with SIMD, or `TextEncoder`, has turned out to be missing or forbidden. */
let compiled: WebAssembly.Module | null | undefined;
const idle: Kernel[] = [];

/** About as many characters as the portable scanner reads while the kernel is being compiled. */
const COST_OF_COMPILING = 8192;
let lengthSoFar = 0;

/** Whether the kernel pays for an input of this length, given those that came before it. */
export function isWorthKernel(length: number): boolean {
  return compiled !== undefined || (lengthSoFar += length) > COST_OF_COMPILING;
}

/**
 * An instance of the kernel. Its memory has a fixed size, and is held only during one synchronous
 * scan, so a second instance is needed only when a callback starts to parse something else.
 */
export class Kernel implements Tables {
  readonly fields: Int32Array;
  readonly records: Int32Array;
  count = 0;
  readonly notices: readonly never[] = [];
  /** By field, for those flagged as a number, boolean or date. */
  readonly values: Float64Array;
  /** By id, once a field with that id has been cut from its text. */
  readonly strings: (string | undefined)[] = new Array(MOST_IDS).fill(undefined);
  readonly input: Uint8Array;
  /** Whether the input is the UTF-8 of what was loaded, as it is unless that has been narrowed. */
  isVerbatim = true;
  readonly #exports: Exports;
  /** The input's memory again, for text that is copied in as UTF-16. */
  readonly #unitPairs: Int32Array;
  /** The part of the text that is loaded. */
  #start = 0;
  #end = 0;
  /** Whether much of the last window was beyond ASCII, as the next then is likely to be. */
  #isDense = false;

  static acquire(): Kernel | undefined {
    if (idle.length > 0 || compiled === null) return idle.pop();
    try {
      utf8Encoder();
      compiled ??= compileModule(KERNEL_BINARY);
      return new Kernel(new WebAssembly.Instance(compiled));
    } catch {
      compiled = null;
      return undefined;
    }
  }

  private constructor(instance: WebAssembly.Instance) {
    this.#exports = instance.exports as unknown as Exports;
    const { buffer } = this.#exports.memory;
    this.input = new Uint8Array(buffer, INPUT_AT, INPUT_LENGTH);
    this.#unitPairs = new Int32Array(buffer, INPUT_AT, WINDOW / 2);
    this.fields = new Int32Array(buffer, FIELDS_AT, FIELD_SIZE * WINDOW);
    this.records = new Int32Array(buffer, RECORDS_AT, RECORD_SIZE * (WINDOW + 1));
    this.values = new Float64Array(buffer, NUMBERS_AT, WINDOW);
  }

  get memory(): WebAssembly.Memory {
    return this.#exports.memory;
  }

  /** The offset in the text at which the input starts. */
  get shift(): number {
    return this.#start;
  }

  release(): void {
    idle.push(this);
  }

  /** Copies in a window that holds `start`, and returns where it ends. `utf8` is the whole text. */
  load(text: string, start: number, utf8?: Uint8Array, most = text.length): number {
    // Encoding text that is mostly beyond ASCII takes several times as long as scanning it.
    const hasBytes = utf8 !== undefined && text.length <= WINDOW;
    this.#start = hasBytes ? 0 : start;
    const end = this.#end = Math.min(this.#start + WINDOW, most);
    if (hasBytes) {
      this.input.set(utf8);
      this.#narrowBytes(utf8.length);
    } else if (this.#isDense) this.#narrowText(text, start, end);
    else this.#narrowBytes(utf8Encoder().encodeInto(text.slice(start, end), this.input).written);
    return end;
  }

  /** Copies in two runs of bytes that together fit a window. Offsets then count bytes. */
  loadBytes(first: Uint8Array, second: Uint8Array): void {
    this.input.set(first);
    this.input.set(second, first.length);
    this.#start = 0;
    this.#end = first.length + second.length;
    this.isVerbatim = true;
  }

  #narrowBytes(length: number): void {
    const units = this.#end - this.#start;
    this.isVerbatim = length === units;
    if (length > units) this.#exports.narrow(length);
    this.#isDense = length - units > DENSE * units;
  }

  /** Copies in the UTF-16 units two at a time, which is faster than one by one. */
  #narrowText(text: string, start: number, end: number): void {
    const pairs = this.#unitPairs;
    let to = 0;
    for (let at = start + 1; at < end; at += 2) {
      pairs[to++] = text.charCodeAt(at - 1) | text.charCodeAt(at) << 16;
    }
    if ((end - start) % 2 === 1) pairs[to] = text.charCodeAt(end - 1);
    const wide = this.#exports.narrowUnits(end - start);
    this.isVerbatim = wide === 0;
    this.#isDense = wide > DENSE * (end - start);
  }

  /**
   * Fills the tables, and gives `false` if it has stopped at an irregular record. With `isLast`, a
   * record that the input ends in is given a line end.
   */
  scan(from: number, settings: KernelSettings, isLast = false): boolean {
    const { input, records } = this;
    const start = this.#start;
    let length = this.#end - start;
    if (isLast && length < WINDOW && input[length - 1]! > CR) input[length++] = LF;
    const result = this.#exports.scan(from - start, length, start, ...settings);
    const last = RECORD_SIZE * (this.count = result < 0 ? ~result : result);
    if (records[last]! > this.#end) {
      records[last]!--;
      records[last + RECORD_LINE]!--;
    }
    return result >= 0;
  }

  /**
   * Flags the values of a strip, or with `list` lists them in `values` from there on. It then gives
   * how many it has left as NaN.
   */
  readValues({ field, step, decimal, reader }: Column, count: number, list = -1): number {
    const { shortcut, isWary = false } = reader!;
    const kind = shortcut === "date" ? DATE : shortcut === "boolean" ? BOOLEAN : NUMBER;
    return this.#exports.readValues(
      field,
      step,
      count,
      this.#start,
      kind,
      decimal.charCodeAt(0),
      isWary,
      list,
    );
  }

  /** Lists in `values` how many cells each one stands for. NaN is for one that the kernel cannot read. */
  countAlike(strip: Column, count: number): void {
    this.readValues(strip, count, 0);
    this.#exports.countAlike(strip.field, strip.step, count, this.#start);
  }

  /** Takes up a block that was copied or scanned without the kernel, if it fits a window. */
  adopt(block: Block): Block {
    const { text, fields, count } = block;
    const [start, end] = [block.start(0), block.start(count)];
    if (end - start >= WINDOW || block.firstField(count) > WINDOW) return block;
    this.load(text, start, undefined, end);
    this.fields.set(fields);
    const own = new Block(text, block.syntax, {
      fields: this.fields,
      records: block.records,
      count,
      notices: [],
    }, this);
    own.firstLine = block.firstLine;
    own.firstRecord = block.firstRecord;
    return own;
  }

  /** Ends the life of all ids if there are few left to give. */
  makeRoomForRepeats(): void {
    if (this.#exports.forgetRepeats()) this.strings.fill(undefined);
  }

  /** Gives ids to the fields of a strip, and says whether that was worth it. */
  markRepeats({ field, step }: Strip, count: number): boolean {
    return this.#exports.markRepeats(field, step, count, this.#start) !== 0;
  }
}

/** The kernel that holds a block's input and tables, if one does. */
export function kernelOf(block: Block): Kernel | undefined {
  return block.owner as Kernel | undefined;
}
