// The kernel as the steps of a reading borrow it.
import { utf8Encoder } from "../../stream/helpers/basics.ts";
import type { ByOutline, Templates } from "../../core/cells/kinds.ts";
import type { Syntax } from "../../core/dialect/dialect.ts";
import { Block, type Owner } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE, WINDOW } from "../../core/tokens/layout.ts";
import { NO_LIMITS, type Scanner } from "../../core/tokens/scanner.ts";
import { Tokenizer } from "../../core/tokens/tokenizer.ts";
import type { DateTemplate } from "../values/date_template.ts";
import { KERNEL_BINARY } from "./_kernel_binary.ts";
import { PASSES_BINARY } from "./_passes_binary.ts";
import {
  Instance,
  type KernelSettings,
  kernelSettings,
  type Strip,
  type ValueReader,
} from "./instance.ts";
import { MOST_OUTLINES, NUMBERS_AT, TEXT_AT } from "./memory_layout.ts";

/**
 * Has the kernel sort some cells by their outline, and gives what is known of each outline, by its
 * id. `kernel.outlineIds` then has the id of each row, with 0 for a cell that was not sorted.
 */
export function sortByOutline<Value>(
  kernel: Instance,
  cells: Strip,
  count: number,
  known: ByOutline<Value>,
  wantsDigits = false,
): (Value | undefined)[] {
  const { block, field, step } = cells;
  const { text, fields } = block;
  const outlineCount = kernel.sortByOutline(cells, count, wantsDigits);
  const values: (Value | undefined)[] = [undefined];
  for (let id = 1; id <= outlineCount; id++) {
    const leader = field + step * kernel.leaders[id]!;
    const entry = FIELD_SIZE * leader;
    values.push(
      text === ""
        ? known.get(block.cell(leader))
        : known.get(text, fields[entry]!, fields[entry + FIELD_END]!),
    );
  }
  if (!kernel.isVerbatim) dropLookalikes(kernel, cells, count, outlineCount);
  return values;
}

/** By the id of an outline: where it has a character beyond ASCII, and which. That is 0 for none. */
const widePlaces = /* @__PURE__ */ new Int32Array(MOST_OUTLINES + 1);
const wideCodes = /* @__PURE__ */ new Int32Array(MOST_OUTLINES + 1);

/** The input has one byte for each character, so `€` looks like `₹`. Only the text tells them apart. */
function dropLookalikes(
  kernel: Instance,
  cells: Strip,
  count: number,
  outlineCount: number,
): void {
  const { block: { text, fields }, field, step } = cells;
  const { outlineIds, leaders } = kernel;
  // Each round compares the next such character of every outline.
  widePlaces.fill(-1, 0, outlineCount + 1);
  for (;;) {
    let hasWide = false;
    for (let id = 1; id <= outlineCount; id++) {
      const entry = FIELD_SIZE * (field + step * leaders[id]!);
      const start = fields[entry]!;
      const end = fields[entry + FIELD_END]!;
      let at = start + widePlaces[id]! + 1;
      while (at < end && text.charCodeAt(at) < 0x80) at++;
      widePlaces[id] = at - start;
      wideCodes[id] = at < end ? text.charCodeAt(at) : 0;
      hasWide ||= at < end;
    }
    if (!hasWide) return;
    for (let row = 0, entry = FIELD_SIZE * field; row < count; row++, entry += FIELD_SIZE * step) {
      const id = outlineIds[row]!;
      const code = wideCodes[id]!;
      if (code !== 0 && text.charCodeAt(fields[entry]! + widePlaces[id]!) !== code) {
        outlineIds[row] = 0;
      }
    }
  }
}

// Reads a column's values without making strings: plain ones in the kernel, and others by templates.

/** A pass is not worth its time for less than this share of the cells. */
const FEW = 1 / 8;
const LEAST_FOR_TEMPLATES = 4;

/** Puts a strip's values into `kernel.values`, and gives how many it has left at most. */
function readValues(
  kernel: Instance,
  strip: Strip,
  reader: ValueReader,
  count: number,
): number {
  const { takesPlain, divisors, dates } = reader;
  const templates = divisors ?? dates;
  let left = count;
  if (takesPlain && !templates?.suffice) {
    left = readPlain(kernel, strip, reader, count);
    if (left - kernel.emptyCount <= FEW * count) return left;
  } else kernel.values.fill(NaN, 0, count);
  if (!templates || count < LEAST_FOR_TEMPLATES) return left;

  left = divisors
    ? divideDigits(kernel, strip, count, divisors)
    : readDates(kernel, strip, count, dates!);
  templates.suffice = left - kernel.emptyCount <= FEW * count;
  return left;
}

function readPlain(kernel: Instance, strip: Strip, reader: ValueReader, count: number): number {
  const { lists, values } = kernel;
  const shared = reader.kind === "number" && lists.find(strip, reader, count);
  if (shared) {
    values.set(shared);
    return 0;
  }
  const left = kernel.readPlainValues(strip, reader, count);
  if (reader.sharesLists && left === 0) lists.share(strip, reader, values, count);
  return left;
}

/** By the id of an outline. A typed array keeps the loop over the rows free of checks. */
const divisorById = /* @__PURE__ */ new Float64Array(MOST_OUTLINES + 1);

/** Both give how many cells they have left. A plain value that is there already stays. */
function divideDigits(
  kernel: Instance,
  cells: Strip,
  count: number,
  known: Templates<number>,
): number {
  const { digits, outlineIds, values } = kernel;
  const divisors = sortByOutline(kernel, cells, count, known, true);
  for (let id = 0; id < divisors.length; id++) divisorById[id] = divisors[id] ?? NaN;
  let left = 0;
  for (let row = 0; row < count; row++) {
    const divisor = divisorById[outlineIds[row]!]!;
    if (Number.isNaN(divisor)) left++;
    else values[row] = digits[row]! / divisor;
  }
  return left;
}

function readDates(
  kernel: Instance,
  cells: Strip,
  count: number,
  known: Templates<DateTemplate | undefined>,
): number {
  const { values, outlineIds, input, shift } = kernel;
  const { block: { fields }, field, step } = cells;
  const templates = sortByOutline(kernel, cells, count, known);
  let left = 0;
  for (let row = 0, entry = FIELD_SIZE * field; row < count; row++, entry += FIELD_SIZE * step) {
    const template = templates[outlineIds[row]!];
    const start = fields[entry]!;
    // In UTF-8 that was never decoded, a letter beyond ASCII moves the digits behind it.
    const isInPlace = template !== undefined &&
      template.layout.length === fields[entry + FIELD_END]! - start;
    const time = isInPlace ? template.timeAt(input, start - shift) : NaN;
    if (Number.isNaN(time)) left++;
    else values[row] = time;
  }
  return left;
}

/**
 * Each byte is a digit from `(` to `[`, behind a letter from `a` on for each 52 more. Unlike Base64
 * this spells equal bytes alike, so the text gzips to three quarters of the size.
 */
function compileModule(text: string): WebAssembly.Module {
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
  lengthSoFar += length;
  return compiled !== undefined || lengthSoFar > COST_OF_COMPILING;
}

/**
 * An instance as the stages borrow it. Its memory has a fixed size, and is held only during one
 * synchronous scan, so a second is needed only when a callback starts to parse something else.
 */
export class Kernel extends Instance implements Owner {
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

  release(): void {
    idle.push(this);
  }

  /** Reads a strip's values in every way that its reader allows. */
  readValues(strip: Strip, reader: ValueReader, count: number): number {
    return readValues(this, strip, reader, count);
  }

  /** What the last pass has listed, in a place where it lasts until the next scan. */
  keepValues(count: number): Float64Array {
    return this.lists.keep(this.values, count);
  }

  /** Takes up a block that was copied or scanned without the kernel, if it fits a window. */
  adopt(block: Block, narrowed?: Uint8Array): Block {
    const { text, fields, count } = block;
    const [start, end] = [block.start(0), block.start(count)];
    if (end - start >= WINDOW || block.firstField(count) > WINDOW) return block;
    if (narrowed) this.loadNarrowed(narrowed, start);
    else this.load(text, start, undefined, end);
    this.fields.set(fields);
    this.spareField = block.firstField(count);
    this.lists.clear();
    this.commonWidth = 0;
    this.hasFilledStarts = false;
    this.mayHaveGaps = true;
    const own = new Block(text, block.syntax, {
      fields: this.fields,
      records: block.records,
      count,
      issues: [],
    }, this);
    own.textStart = block.textStart;
    own.firstLine = block.firstLine;
    own.firstRecord = block.firstRecord;
    return own;
  }
}

/** The kernel that holds a block's input and tables, if one does. */
export function kernelOf(block: Block): Kernel | undefined {
  return block.owner as Kernel | undefined;
}

/** Has the kernel scan every regular record, and leaves the others to the core's scanner. */
export class KernelTokenizer extends Tokenizer {
  /** Absent for a dialect that the kernel does not read. */
  readonly kernelSettings: KernelSettings | undefined = kernelSettings(this.syntax, this.limits);

  protected override scanRecords(
    text: string,
    at: number,
    final: boolean,
    utf8?: Uint8Array,
  ): number {
    const kernel = text !== "" && this.kernelSettings ? Kernel.acquire() : undefined;
    if (!kernel) return super.scanRecords(text, at, final);
    try {
      return this.#scanWindows(kernel, text, at, final, utf8);
    } finally {
      kernel.release();
    }
  }

  #scanWindows(kernel: Kernel, text: string, at: number, final: boolean, utf8?: Uint8Array) {
    let scanner: Scanner | undefined;
    let windowStart = 0;
    let windowEnd = 0;
    let quota = 1;
    // After a quote that never closes the kernel stays out, as it would pair quotes across lines.
    while (at < text.length && !scanner?.withinLine) {
      if (at >= windowEnd) {
        windowStart = at;
        windowEnd = kernel.load(text, at, utf8);
      }
      const isRegular = kernel.scan(at, this.kernelSettings!, final && windowEnd === text.length);
      // Where every record is irregular, going back and forth would cost more than it gains.
      quota = kernel.count === 0 && scanner ? 2 * quota : 1;
      at = this.deliver(new Block(text, this.syntax, kernel, kernel));
      if (isRegular && windowEnd < text.length && at > windowStart) {
        windowEnd = at;
        continue;
      }
      const isShort = text.length - at <= Math.min(WINDOW, this.limits.maxRecordSize);
      const awaitsMore = isShort && !final;
      if (isRegular && (awaitsMore || at === text.length)) break;
      scanner ??= this.scannerFor(text, final);
      const end = this.scanWith(scanner, at, quota);
      if (end === at) break;
      at = end;
    }
    return at;
  }
}

/** Scans a text that fits a window, unless it has an irregular record. The block lasts until the next scan. */
export function scanRegular(text: string, syntax: Syntax): Block | undefined {
  const settings = text.length < WINDOW ? kernelSettings(syntax, NO_LIMITS) : undefined;
  const kernel = settings && Kernel.acquire();
  if (!kernel) return undefined;
  kernel.load(text, 0);
  const isRegular = kernel.scan(0, settings, true);
  const block = new Block(text, syntax, kernel, kernel);
  kernel.release();
  return isRegular && block.start(block.count) === text.length ? block : undefined;
}

/** What `kernel/batches.ts` exports. */
interface PassExports {
  isPlainAscii(length: number): number;
  isUtf8(length: number): number;
  holdsControl(length: number): number;

  copyText(
    field: number,
    step: number,
    count: number,
    shift: number,
    base: number,
    quote: number,
  ): number;
}

/** The passes that fill batches, on one kernel's memory, and where `copyText` leaves its results. */
export interface Passes extends PassExports {
  readonly text: Uint8Array;
  readonly ends: Int32Array;
}

let compiledPasses: WebAssembly.Module | undefined;
const instances = new WeakMap<Kernel, Passes>();

export function passesOn(kernel: Kernel): Passes {
  let passes = instances.get(kernel);
  if (!passes) {
    const { memory } = kernel;
    compiledPasses ??= compileModule(PASSES_BINARY);
    const { exports } = new WebAssembly.Instance(compiledPasses, { env: { memory } });
    passes = {
      ...exports as unknown as PassExports,
      text: new Uint8Array(memory.buffer, TEXT_AT, WINDOW),
      ends: new Int32Array(memory.buffer, NUMBERS_AT, WINDOW),
    };
    instances.set(kernel, passes);
  }
  return passes;
}
