import { utf8Encoder } from "../../stream/helpers/basics.ts";
import type { Syntax } from "../../core/dialect/dialect.ts";
import type { Block } from "../../core/tokens/block.ts";
import {
  FIELD_SIZE,
  RECORD_FIELD,
  RECORD_LINE,
  RECORD_SIZE,
  WINDOW,
} from "../../core/tokens/layout.ts";
import { CR, LF, type Tables } from "../../core/tokens/records.ts";
import type { Limits } from "../../core/tokens/scanner.ts";
import type { QuickReader } from "../values/quick_reader.ts";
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
  UNUSED,
} from "./memory_layout.ts";

/** One column of some records of one width. */
export interface Strip {
  readonly block: Block;
  /** The first record's field, and how far apart the fields are. */
  readonly field: number;
  readonly step: number;
}

/** All that the kernel needs to know of a column's reader. */
export type ValueReader = Omit<QuickReader, "read">;

/** A dialect and limits as the kernel takes them. */
export interface KernelSettings {
  /** The arguments of its `scan`. */
  readonly codes: readonly number[];
  readonly trims: boolean;
}

/** A line end's length, and in the lowest byte its first character. 0 stands for any line end. */
const NEWLINES = new Map([["", 0], ["\n", 0x10a], ["\r", 0x10d], ["\r\n", 0x20d]]);

/** Gives `undefined` for a dialect that only the portable scanner reads. */
export function kernelSettings(syntax: Syntax, limits: Limits): KernelSettings | undefined {
  const { delimiter, quote, endQuote, escape, comment } = syntax;
  const newline = NEWLINES.get(syntax.newline);
  const codes = [delimiter, quote, escape === endQuote ? "" : escape, comment.slice(0, 1)].map(
    byteOf,
  );
  // Where spaces are both the padding and the delimiter, a run of them counts as one.
  if (syntax.trim && delimiter === " ") return;
  if (newline === undefined || quote !== endQuote || codes.includes(-1)) return;
  codes.push(newline, Math.min(limits.maxRecordSize, WINDOW), Math.min(limits.maxColumns, WINDOW));
  return { codes, trims: syntax.trim };
}

/** -1 for a mark that is not one byte. */
function byteOf(mark: string): number {
  if (mark === "") return UNUSED;
  const isByte = mark.length === 1 && mark < "\x80" && mark !== "\r" && mark !== "\n";
  return isByte ? mark.charCodeAt(0) : -1;
}

/** The plain numbers of a strip, none of which was left unread. It holds no block, and so no input. */
interface PlainList extends Omit<Strip, "block">, Pick<ValueReader, "decimal"> {
  readonly isWary: boolean | undefined;
  readonly numbers: Float64Array;
}

const MOST_SHARED = 8;

/** The columns that have been read since the last scan. The next pass overwrites a kernel's own list. */
export class KeptLists {
  readonly #room = new Float64Array(WINDOW);
  #used = 0;
  /** Those that a table's sums have read, as the typer is about to ask for them too. */
  #shared: PlainList[] = [];

  keep(values: Float64Array, count: number): Float64Array {
    const end = this.#used + count;
    if (end > WINDOW) return values.slice(0, count);
    const list = this.#room.subarray(this.#used, end);
    list.set(values.subarray(0, count));
    this.#used = end;
    return list;
  }

  share({ field, step }: Strip, reader: ValueReader, values: Float64Array, count: number): void {
    if (this.#shared.length === MOST_SHARED) return;
    const { decimal = ".", isWary } = reader;
    this.#shared.push({ field, step, decimal, isWary, numbers: this.keep(values, count) });
  }

  /** A wary reader leaves `1.200` unread, so only a list that was read as warily will do for it. */
  find({ field, step }: Strip, reader: ValueReader, count: number): Float64Array | undefined {
    const isOfStrip = (list: PlainList) =>
      list.field === field && list.step === step && list.numbers.length === count;
    const list = this.#shared.find(isOfStrip);
    const serves = list?.decimal === reader.decimal && (list?.isWary || !reader.isWary);
    return serves ? list?.numbers : undefined;
  }

  /** For when the fields change. */
  clear(): void {
    this.#shared = [];
    this.#used = 0;
  }
}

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
  readonly issues: readonly never[] = [];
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
  readonly #facts: Int32Array;
  /** The input's memory again, for text that is copied in as UTF-16. */
  readonly #unitPairs: Int32Array;
  /** The part of the text that is loaded. */
  #start = 0;
  #end = 0;
  /** Whether much of the last window was beyond ASCII, as the next then is likely to be. */
  #isDense = false;
  /** The first field of the table that is not in use. */
  protected spareField = 0;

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
    this.#facts = new Int32Array(buffer, EMPTY_COUNT_AT, FINDING_COUNT);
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
    return this.#details(EMPTY_COUNT_AT);
  }

  #details(address: number): number {
    return this.#facts[address - EMPTY_COUNT_AT >> 2]!;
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
    this.spareField = records[last + RECORD_FIELD]!;
    const isEven = this.#details(UNEVEN_AT) === 0;
    this.commonWidth = isEven ? records[RECORD_SIZE + RECORD_FIELD]! : 0;
    this.hasFilledStarts = this.#details(BLANK_START_AT) === 0;
    this.mayHaveGaps = settings.trims || this.#details(GAP_AT) !== 0;
    return result >= 0;
  }

  reserveFields(count: number): number | undefined {
    if (this.spareField + count > WINDOW) return undefined;
    this.spareField += count;
    return this.spareField - count;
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
