import { createDecoder, type Decoder } from "../../stream/encodings/decoders.ts";
import { asciiAt, unitOf } from "../../stream/encodings/legacy_decoders.ts";
import { describe, isBytes } from "../../stream/helpers/basics.ts";
import { type Converter, endAll, type Run, startChain } from "../../stream/stages/converter.ts";
import { slices } from "../../stream/stages/drivers.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { drain } from "../../stream/stages/pipe.ts";
import { charsetOf, type HttpBody, isBody } from "../../stream/stages/sources.ts";
import type { Chunk, Context, Source } from "../../stream/stages/stage.ts";
import { type Syntax, toSyntax } from "../../core/dialect/dialect.ts";
import {
  createError,
  CsvError,
  factsOf,
  optionsError,
  splitError,
  START,
} from "../../core/issues/issues.ts";
import { BOOLEAN, checkOptions, COUNT, LIMIT } from "../../core/issues/option_rules.ts";
import type { Block } from "../../core/tokens/block.ts";
import { CR, LF } from "../../core/tokens/records.ts";
import { NO_LIMITS } from "../../core/tokens/scanner.ts";
import type { Tokenizer } from "../../core/tokens/tokenizer.ts";
import type { Known } from "../../core/types/row_types.ts";
import { statedEncoding } from "../../guess/encoding/guess_encoding.ts";
import { KernelTokenizer } from "../../fast/kernel/kernel.ts";
import { checkHeadless, namingLink, tableChain, typingLinks } from "../chains/chain.ts";
import { type PartFacts, READ_RULES, type ReadOptions, type ReadState } from "../chains/config.ts";
import { fingerprintOf, type PartPlan, type Use } from "../chains/parts.ts";

/** A file of which any stretch can be read: one on disk, a `Blob`, or a URL that answers ranges. */
export interface RangeSource {
  /** Its length in bytes. */
  readonly size: number;
  /** Gives the bytes from `start` up to, but not including, `end`. */
  read(
    start: number,
    end: number,
  ): Uint8Array | Source<Uint8Array> | PromiseLike<Uint8Array | Source<Uint8Array>>;
}

/** Just the bytes that were asked for, or an error. */
async function readRange(
  file: RangeSource,
  start: number,
  end: number,
): Promise<Uint8Array> {
  const bytes = new Uint8Array(end - start);
  const wrongLength = (found: string) =>
    splitError(`read(${start}, ${end}) should give ${bytes.length} bytes, but gave ${found}`);
  let length = 0;
  await drain(await file.read(start, end) as Source<Uint8Array>, (chunk) => {
    if (!isBytes(chunk)) throw new TypeError(`read must give bytes, not ${describe(chunk)}`);
    if (length + chunk.length > bytes.length) throw wrongLength("more; it may ignore the range");
    bytes.set(chunk, length);
    length += chunk.length;
  });
  if (length < bytes.length) throw wrongLength(`${length}; the file may have become shorter`);
  return bytes;
}

function rangesOf(file: RangeSource | Blob): RangeSource {
  if (!isBody(Object(file)) || "read" in file) return file as RangeSource;
  return { size: file.size, read: (start, end) => file.slice(start, end).stream() };
}

/** What the start of a file settles for all of it. */
export interface FileHead
  extends Required<Pick<PartPlan, "encoding" | "isEncodingAssumed" | "dialect" | "facts">> {
  /** How many bytes that took. The first part has at least these. */
  readonly length: number;
  /** The length of its longest record of several lines. */
  readonly longestRecord: number;
}

const STEP = 1 << 12;
const LONGEST_HEAD_READ = 1 << 18;

/** Reads as far as the stages need to. */
async function readHead(
  file: RangeSource,
  options: ReadOptions,
  context: Context,
): Promise<FileHead> {
  const probes = { columns: new Probe(options, "columns", context), ...rowProbe(options, context) };
  const all = Object.values(probes);
  const isSettled = () => all.every((probe) => probe.error || probe.isSettled);
  let length = 0;
  while (length < file.size && !isSettled()) {
    const wanted = Math.min(LONGEST_HEAD_READ, Math.max(8 * STEP, length));
    const bytes = await readRange(file, length, Math.min(file.size, length + wanted));
    for (let from = 0; from < bytes.length && !isSettled(); from += STEP) {
      const step = bytes.subarray(from, from + STEP);
      for (const probe of all) probe.attempt((run) => run.push(step));
      length += step.length;
    }
  }
  if (!isSettled()) all.forEach((probe) => probe.attempt(endAll));
  const sound = Object.entries(probes).filter(([, probe]) => !probe.error);
  if (sound.length === 0) throw all.at(-1)!.error;
  const facts = Object.fromEntries(sound.map(([use, probe]) => [use, probe.facts]));
  return { ...sound[0]![1].text, facts, length };
}

/** Options that need names can be meant only for columns, which have a header by default. */
function rowProbe(options: ReadOptions, context: Context): { rows?: Probe } {
  try {
    if (!options.header) checkHeadless(options);
  } catch {
    return {};
  }
  return { rows: new Probe(options, "rows", context) };
}

/** Runs the stages of one use over the head, and notes what they settle. */
class Probe {
  error: unknown;
  readonly #run: Run<Chunk>;
  readonly #state: ReadState;
  #hasRow = false;
  #longestRecord = 0;

  constructor(options: ReadOptions, use: Use, context: Context) {
    this.#state = { context };
    const forColumns = use === "columns";
    const { header = forColumns, types = forColumns && "columns", select } = options;
    const settings = {
      ...options,
      header,
      types,
      select: forColumns ? undefined : select,
      skipFooter: undefined,
      // A part may be given a listener, and its rows are then labelled.
      onIssue: ignore,
    };
    const measure: Converter<Block, Block> = (emit) => ({
      push: (block) => {
        this.#measure(block);
        emit(block);
      },
    });
    const chain = tableChain({ ...settings, behindTokenizer: measure }, (own) => [
      ...forColumns || own.header ? [namingLink({ ...own, select })] : [],
      // A type error is for the first part to tell of, and must not hide that the types are settled.
      // Rows must not go on before the sample is full either, as they would with `detect: false`.
      ...typingLinks({ ...own, onInvalid: "null", detect: undefined }),
    ]);
    this.#run = startChain(chain, () => this.#hasRow = true, this.#state);
  }

  attempt(work: (run: Run<Chunk>) => void): void {
    try {
      if (!this.error) work(this.#run);
    } catch (error) {
      this.error = error;
    }
  }

  get isSettled(): boolean {
    const { tableFacts, input } = this.#state;
    const awaitsTable = tableFacts !== undefined && !tableFacts();
    return this.#hasRow && !awaitsTable && !input!.isHolding;
  }

  get facts(): PartFacts {
    const { widths, header, typed, tableFacts } = this.#state;
    return { widths, header, types: typed?.facts, table: tableFacts?.() };
  }

  get text(): Omit<FileHead, "facts" | "length"> {
    const { isDecimalGuessed: _, ...dialect } = this.#state.label!;
    const { encoding = "utf-8", isHolding } = this.#state.input!;
    const isEncodingAssumed = isHolding === false;
    return { dialect, encoding, isEncodingAssumed, longestRecord: this.#longestRecord };
  }

  #measure(block: Block): void {
    for (let record = 0; record < block.count; record++) {
      if (block.line(record + 1) - block.line(record) < 2) continue;
      const length = block.start(record + 1) - block.start(record);
      this.#longestRecord = Math.max(this.#longestRecord, length);
    }
  }
}

/** Follows bytes from the start of a line, and knows where the last whole record ends. */
class Boundaries {
  /** In the file. It is `undefined` until a record has ended. */
  last: number | undefined;
  /** Whether the text has held the mark that would close a quoted field. */
  hasQuotes = false;
  readonly #encoding: string;
  readonly #endQuote: string;
  readonly #decode: Decoder;
  readonly #tokenizer: Tokenizer;

  /** With `isInQuotes`, the line is taken to be the middle of a quoted field. */
  constructor(syntax: Syntax, encoding: string, isInQuotes: boolean) {
    this.#encoding = encoding;
    this.#endQuote = syntax.endQuote;
    this.#decode = createDecoder(encoding);
    this.#tokenizer = new KernelTokenizer(syntax, NO_LIMITS, ignore);
    if (isInQuotes) this.#tokenizer.push({ text: syntax.quote, issues: [] });
  }

  /** `start` is where the bytes are in the file. They hold whole units. */
  push(bytes: Uint8Array, start: number): void {
    for (const slice of slices(bytes)) {
      const { text } = this.#decode(slice, false);
      this.hasQuotes ||= this.#endQuote !== "" && text.includes(this.#endQuote);
      this.#tokenizer.push({ text, issues: [] });
    }
    // Each CR and LF is one unit in every encoding, so counting them leads from text back to bytes.
    let after = this.#tokenizer.unfinished.replace(/[^\r\n]+/g, "").length;
    const unit = unitOf(this.#encoding);
    for (let at = bytes.length - unit; at >= 0; at -= unit) {
      const code = asciiAt(bytes, at, this.#encoding);
      if (code !== LF && code !== CR) continue;
      if (after === 0) {
        this.last = start + at + unit;
        return;
      }
      after--;
    }
  }
}

// Where a file may be cut. A line's start is between records or inside quotes, and what lies
// before it is unread. So it is read both ways: where the two readings meet, a record surely starts.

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

class Cutter {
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

/** One part of a file. It is plain JSON, so it can be sent to any thread, process or machine. */
export interface Split<Options = Omit<ReadOptions, "indexed">> {
  /** Its first byte. */
  readonly start: number;
  /** The byte after its last. */
  readonly end: number;
  /** For `readCsv` or `readColumns`. You may add `onIssue`, `onInvalid`, `transform` or `indexed`. */
  readonly options: Options & { readonly split: object };
}

interface Planning {
  readonly exact?: boolean;
  /** What the file's source says of its encoding. */
  readonly charset?: string | undefined;
}

/** A shorter part is not worth a worker. */
const SHORTEST_PART = 1 << 11;

/** The parts of a file in order. Each cut is placed when its part is asked for. */
export async function* splitsOf(
  file: RangeSource,
  options: ReadOptions,
  parts: number,
  { exact = false, charset }: Planning = {},
): AsyncGenerator<Split<ReadOptions>, void> {
  if (options.table) {
    throw optionsError("only table: 0 can be split; the others need all of the file");
  }
  const reading = asJson(options) as ReadOptions;
  const head = await readHead(file, reading, { charset }).catch(explainArchive);
  const { encoding, isEncodingAssumed, dialect, facts } = head;
  // A slice of a Blob has lost its type.
  if (encoding === statedEncoding(charset)) reading.encoding ??= encoding;
  const isUncuttable = encoding === "iso-2022-jp" || !/^[\r\n]{1,2}$/.test(dialect.newline ?? "\n");
  if (isUncuttable && head.length < file.size) {
    throw splitError(
      "a file cannot be split if it is in ISO-2022-JP, or has a line end of its own",
    );
  }
  const common = { fingerprint: fingerprintOf(reading), encoding, isEncodingAssumed };
  const cutter = new Cutter(file, head, parts, exact);
  for (let start = 0, left = parts, isLast = false; !isLast; left--) {
    const share = Math.max(Math.ceil((file.size - start) / left), SHORTEST_PART);
    const target = Math.max(head.length, start + share);
    const cut = target + SHORTEST_PART <= file.size ? await cutter.cut(start, target) : undefined;
    const end = Math.min(cut ?? Infinity, file.size);
    isLast = end === file.size;
    const split = { start, end, isLast, ...common, ...start > 0 && { dialect, facts } };
    yield JSON.parse(JSON.stringify({ start, end, options: { ...reading, split } }));
    start = end;
  }
}

/** A copy that JSON holds without loss. `path` names the option in an error. */
function asJson(value: unknown, path = ""): unknown {
  if (value === Infinity && path.startsWith("max")) return Number.MAX_SAFE_INTEGER;
  if (Array.isArray(value) && !Array.from(value).includes(undefined)) {
    return value.map((item) => asJson(item, path));
  }
  if (typeof value === "object" && value !== null && path !== "emptyValue") {
    const entries = Object.entries(value)
      .filter(([name, item]) => item !== undefined || (path === "" && name === "emptyValue"));
    return Object.fromEntries(entries.map(([name, item]) => [name, asJson(item, path || name)]));
  }
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (Number.isFinite(value) && !Object.is(value, -0)) return value;
  throw optionsError(
    `a split is plain JSON, and cannot hold the ${describe(value)} in ${path}; ` +
      "add onIssue or transform to each split's options, or use a stage behind the reader",
  );
}

function explainArchive(error: unknown): never {
  if (!(error instanceof CsvError) || factsOf(error).details.kind !== "gzip") throw error;
  const cause = "this is a gzip archive, which cannot be split";
  const advice = [{ action: "unpack it first" }];
  throw createError({ code: "not_csv", cause, advice, namesPlace: true }, START, { cause: error });
}

/** Options of {@linkcode planSplits}: those for reading the file, and how to cut it. */
export interface SplitOptions extends Omit<ReadOptions, "split" | "table"> {
  /** Reads the first table, without its title, totals and notes. No other table can be split. */
  table?: 0 | undefined;
  /** The most parts to make. A small file gives fewer. */
  parts: number;
  /**
   * Reads all of the file to place the cuts. Pass it if a part has failed because a cut was inside
   * a very long quoted cell.
   */
  exact?: boolean | undefined;
}

/**
 * Cuts a file into parts that can be read at the same time. Each part's options pin the dialect,
 * encoding, names and types, so the parts in order give exactly the rows of one reading. Planning
 * reads the file's start and a little at each cut. If any part throws, discard them all.
 *
 * @example
 * ```ts
 * import { pipe, planSplits, readCsv } from "@rowflow/csv";
 *
 * const blob = new Blob(["part,qty\n", "bolt,4\n".repeat(5000)]);
 * const read = (start: number, end: number) => blob.slice(start, end).stream();
 * const splits = await planSplits({ size: blob.size, read }, { parts: 4, header: true });
 * for (const { start, end, options } of splits) {
 *   for await (const record of pipe(read(start, end), readCsv(options))) record.qty;
 * }
 * ```
 */
export async function planSplits<const Options extends SplitOptions>(
  source: RangeSource | Blob,
  options: Known<Options, SplitOptions>,
): Promise<Split<Omit<Options, "parts" | "exact">>[]> {
  const file = rangesOf(source);
  const { parts, exact = false, ...given } = checked(file, options);
  const splits: unknown[] = [];
  const charset = charsetOf(source as HttpBody);
  for await (const split of splitsOf(file, given, parts, { exact, charset })) splits.push(split);
  return splits as Split<Omit<Options, "parts" | "exact">>[];
}

function checked(file: RangeSource, options: SplitOptions): SplitOptions {
  if (!COUNT[1](file?.size) || typeof file.read !== "function") {
    throw new TypeError("expected a file as { size, read }");
  }
  const { split: _, ...rules } = READ_RULES;
  checkOptions(options, { ...rules, parts: LIMIT, exact: BOOLEAN });
  if (!Number.isInteger(options.parts)) throw optionsError("parts must be a whole number above 0");

  return options;
}
