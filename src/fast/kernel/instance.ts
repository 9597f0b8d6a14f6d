import { utf8Encoder } from "../../stream/helpers/utf8.ts";
import {
  FIELD_SIZE,
  RECORD_FIELD,
  RECORD_LINE,
  RECORD_SIZE,
  WINDOW,
} from "../../core/tokens/layout.ts";
import { CR, LF } from "../../core/tokens/locator.ts";
import type { Tables } from "../../core/tokens/records.ts";
import { KeptLists } from "./kept_lists.ts";
import {
  ANY_CELL,
  BARE_CELL,
  BLANK_START_AT,
  BOOLEAN,
  DATE,
  DIGITS_AT,
  EMPTY_COUNT_AT,
  FIELDS_AT,
  GAP_AT,
  INPUT_AT,
  INPUT_LENGTH,
  LEADERS_AT,
  MOST_IDS,
  MOST_OUTLINES,
  NUMBER,
  NUMBERS_AT,
  OUTLINE_IDS_AT,
  RECORDS_AT,
  UNEVEN_AT,
} from "./memory_layout.ts";
import type { KernelSettings } from "./settings.ts";
import type { Strip, ValueReader } from "./strip.ts";

interface Exports {
  memory: WebAssembly.Memory;
  narrow(length: number): void;
  narrowUnits(length: number): number;
  scan(from: number, length: number, shift: number, ...codes: readonly number[]): number;
  trim(fieldCount: number, shift: number): void;
  readPlainValues(
    field: number,
    step: number,
    count: number,
    shift: number,
    kind: number,
    decimal: number,
    wary: boolean,
  ): number;
  sortByOutline(
    field: number,
    step: number,
    count: number,
    shift: number,
    wantsDigits: boolean,
  ): number;
  glance(
    first: number,
    most: number,
    shift: number,
    mayHaveGaps: boolean,
    ...marks: readonly number[]
  ): number;
  markRepeats(field: number, step: number, count: number, shift: number): number;
  forgetRepeats(): number;
}

const FINDING_COUNT = 5;
const KINDS = {
  "number": NUMBER,
  "boolean": BOOLEAN,
  "date": DATE,
  "cell": BARE_CELL,
  "any cell": ANY_CELL,
};
const DENSE = 0.2;

/** An instance of the WebAssembly module: its tables, how text gets in, and its passes. */
export class Instance implements Tables {
  readonly fields: Int32Array;
  readonly records: Int32Array;
  count = 0;
  commonWidth = 0;
  /** Whether every record surely starts with a character that is no space. */
  hasFilledStarts = false;
  /** Whether a field may be empty that is not the first of its record. */
  mayHaveGaps = true;
  readonly notices: readonly never[] = [];
  /** By row, after a pass for values. */
  readonly values: Float64Array;
  /** By id, once a field with that id has been cut from its text. */
  readonly strings: (string | undefined)[] = new Array(MOST_IDS).fill(undefined);
  /** By row, after `sortByOutline`: each cell's digits as one number, and the id of its outline. */
  readonly digits: Float64Array;
  readonly outlineIds: Uint8Array;
  /** By that id, the first row that has it. */
  readonly leaders: Int32Array;
  readonly input: Uint8Array;
  /** Whether the input is the UTF-8 of what was loaded, as it is unless that has been narrowed. */
  isVerbatim = true;
  readonly lists: KeptLists = new KeptLists();
  readonly #exports: Exports;
  /** From `EMPTY_COUNT_AT` on. */
  readonly #findings: Int32Array;
  /** The input's memory again, for text that is copied in as UTF-16. */
  readonly #unitPairs: Int32Array;
  /** The part of the text that is loaded. */
  #start = 0;
  #end = 0;
  /** Whether much of the last window was beyond ASCII, as the next then is likely to be. */
  #isDense = false;

  constructor(instance: WebAssembly.Instance) {
    this.#exports = instance.exports as unknown as Exports;
    const { buffer } = this.#exports.memory;
    this.input = new Uint8Array(buffer, INPUT_AT, INPUT_LENGTH);
    this.#unitPairs = new Int32Array(buffer, INPUT_AT, WINDOW / 2);
    this.fields = new Int32Array(buffer, FIELDS_AT, FIELD_SIZE * WINDOW);
    this.records = new Int32Array(buffer, RECORDS_AT, RECORD_SIZE * (WINDOW + 1));
    this.values = new Float64Array(buffer, NUMBERS_AT, WINDOW);
    this.digits = new Float64Array(buffer, DIGITS_AT, WINDOW);
    this.outlineIds = new Uint8Array(buffer, OUTLINE_IDS_AT, WINDOW);
    this.leaders = new Int32Array(buffer, LEADERS_AT, MOST_OUTLINES + 1);
    this.#findings = new Int32Array(buffer, EMPTY_COUNT_AT, FINDING_COUNT);
  }

  get memory(): WebAssembly.Memory {
    return this.#exports.memory;
  }

  /** The offset in the text at which the input starts. */
  get shift(): number {
    return this.#start;
  }

  /** How many cells of the last pass over a column were empty. */
  get emptyCount(): number {
    return this.#finding(EMPTY_COUNT_AT);
  }

  #finding(address: number): number {
    return this.#findings[address - EMPTY_COUNT_AT >> 2]!;
  }

  /** Copies in a window that holds `start`, and returns where it ends. `utf8` is the whole text. */
  load(text: string, start: number, utf8?: Uint8Array, most = text.length): number {
    // Encoding text that is mostly beyond ASCII takes several times as long as scanning it.
    const hasBytes = utf8 !== undefined && text.length <= WINDOW;
    this.#start = hasBytes ? 0 : start;
    const end = Math.min(this.#start + WINDOW, most);
    this.#end = end;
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

  /** A copy of some of the input, if making that again from its text would take long. */
  keepNarrowed(start: number, end: number): Uint8Array | undefined {
    return this.isVerbatim ? undefined : this.input.slice(start - this.#start, end - this.#start);
  }

  /** Copies in what `keepNarrowed` gave. */
  loadNarrowed(narrowed: Uint8Array, start: number): void {
    this.input.set(narrowed);
    this.#start = start;
    this.#end = start + narrowed.length;
    this.isVerbatim = false;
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
    this.lists.clear();
    const result = this.#exports.scan(from - start, length, start, ...settings.codes);
    this.count = result < 0 ? ~result : result;
    // The line end that was added is none of the text's.
    const last = RECORD_SIZE * this.count;
    if (records[last]! > this.#end) {
      records[last]!--;
      records[last + RECORD_LINE]!--;
    }
    if (settings.trims) this.#exports.trim(records[last + RECORD_FIELD]!, start);
    const isEven = this.#finding(UNEVEN_AT) === 0;
    this.commonWidth = isEven ? records[RECORD_SIZE + RECORD_FIELD]! : 0;
    this.hasFilledStarts = this.#finding(BLANK_START_AT) === 0;
    this.mayHaveGaps = settings.trims || this.#finding(GAP_AT) !== 0;
    return result >= 0;
  }

  /** Reads the values that are spelt as a program spells them. It gives how many it has left. */
  readPlainValues({ field, step }: Strip, reader: ValueReader, count: number): number {
    const { kind = "number", decimal = ".", isWary = false } = reader;
    const [code, mark] = [KINDS[kind as keyof typeof KINDS], decimal.charCodeAt(0)];
    return this.#exports.readPlainValues(field, step, count, this.#start, code, mark, isWary);
  }

  /** Fills `digits`, `outlineIds` and `leaders`, and gives the count of outlines. */
  sortByOutline({ field, step }: Strip, count: number, wantsDigits: boolean): number {
    return this.#exports.sortByOutline(field, step, count, this.#start, wantsDigits);
  }

  /** Counts the rows of a table that surely are plain, by what `kernel/glance.ts` is told of it. */
  glance(first: number, most: number, marks: readonly number[]): number {
    return this.#exports.glance(first, most, this.#start, this.mayHaveGaps, ...marks);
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
