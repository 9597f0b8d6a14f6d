// Reads one part of a file as it would be read in the whole.
import { createDecoder } from "../../stream/encodings/decoders.ts";
import { asciiAt, unitOf } from "../../stream/encodings/legacy_decoders.ts";
import { describe, isBytes, NO_BYTES, withRoom } from "../../stream/helpers/basics.ts";
import {
  type AGAIN,
  type ChainRun,
  type Emit,
  type Link,
  type Run,
  startChain,
} from "../../stream/stages/converter.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import type { DialectLabel } from "../../core/dialect/dialect.ts";
import {
  createIssue,
  CsvError,
  factsOf,
  type Issue,
  optionsError,
  splitError,
} from "../../core/issues/issues.ts";
import { CR, LF } from "../../core/tokens/records.ts";
import type { PartFacts, ReadConfig, ReadOptions, ReadState } from "./config.ts";

/** Rows and columns have other defaults, so each has its own facts. */
export type Use = "rows" | "columns";

/** The option `split`. */
export interface PartPlan {
  readonly start: number;
  readonly end: number;
  readonly isLast: boolean;
  /** Of the options that it was planned with. */
  readonly fingerprint: string;
  readonly encoding: string;
  /** Whether the plan has seen only ASCII, and no encoding was given. */
  readonly isEncodingAssumed: boolean;
  /** The first part has none of these, as it is read as the whole file would be. */
  readonly dialect?: DialectLabel;
  readonly facts?: Partial<Record<Use, PartFacts>>;
}

/** Whether a plan holds only for one value of an option. The caller may add the others to a split. */
const IS_PINNED: Readonly<Record<keyof ReadOptions, boolean>> = {
  backslashes: true,
  bom: true,
  comment: true,
  confidence: true,
  dateOrder: true,
  decimal: true,
  delimiter: true,
  detect: true,
  emptyValue: true,
  encoding: true,
  endQuote: true,
  escape: true,
  firstYear: true,
  header: true,
  headerRows: true,
  indexed: false,
  locale: true,
  looseNames: true,
  maxColumns: true,
  maxRecordSize: true,
  newline: true,
  nullValues: true,
  onDialect: false,
  onHeader: false,
  onInvalid: false,
  onIssue: false,
  otherTypes: true,
  quote: true,
  rename: true,
  repair: true,
  select: true,
  sepLine: true,
  simd: false,
  skipEmptyLines: true,
  skipFooter: true,
  skipRows: true,
  split: false,
  strict: true,
  table: true,
  timeZone: true,
  trailingNewline: true,
  transform: false,
  trim: true,
  types: true,
};

export function fingerprintOf(options: ReadConfig): string {
  const entries = Object.entries(options)
    .filter(([name, value]) => value !== undefined && IS_PINNED[name as keyof ReadOptions]);
  return JSON.stringify(entries.sort(([a], [b]) => a < b ? -1 : 1));
}

/** How to read one part as it would be read in the whole file. */
export function configOfPart({ split, ...given }: ReadConfig, use: Use): ReadConfig {
  const { start, isLast, fingerprint, encoding, isEncodingAssumed, dialect, facts } =
    split as PartPlan;
  if (fingerprintOf(given) !== fingerprint) {
    throw optionsError("these are not the options of this split; give them to planSplits instead");
  }
  const isCut = !isLast;
  const options = { ...given, skipFooter: isLast ? given.skipFooter : undefined };
  if (start === 0) {
    const mustBeUtf8 = isEncodingAssumed && isCut;
    return { ...options, ...mustBeUtf8 && { encoding }, isCut, mustBeUtf8 };
  }

  const known = facts![use];
  if (!known) {
    throw splitError("the start of the file cannot be read in this way; its first part says why");
  }
  return {
    ...options,
    ...dialect,
    encoding,
    detect: false,
    skipRows: 0,
    headerRows: undefined,
    isMidFile: true,
    isCut,
    mustBeUtf8: isEncodingAssumed,
    known,
  };
}

/** More than any stage holds back, other than within one record. */
const KEPT_BYTES = 1 << 21;

/** A line's start, or a place further along it. */
interface BytePlace {
  line: number;
  column: number;
  offset: number;
}

/** Finds the byte at a line and column, from the bytes that were read last. */
export class BytePlaces {
  readonly #encoding: string;
  #kept = new Uint8Array(0);
  #length = 0;
  /** Bytes that are only borrowed, until `keep` or `restart`. */
  #latest = NO_BYTES;
  /** Where the kept bytes start, and the last place that was found. */
  #first: BytePlace;
  #cursor: BytePlace;

  constructor(start: number, encoding: string) {
    this.#encoding = encoding;
    this.#first = { line: 1, column: 1, offset: start };
    this.#cursor = this.#first;
  }

  add(bytes: Uint8Array): void {
    this.#latest = bytes;
  }

  /** Forgets all before a line whose start is known. */
  restart(line: number, offset: number): void {
    this.#first = { line, column: 1, offset };
    this.#cursor = this.#first;
    this.#length = 0;
    this.#latest = NO_BYTES;
  }

  keep(): void {
    const latest = this.#latest;
    this.#latest = NO_BYTES;
    if (this.#length > 2 * KEPT_BYTES) this.#forget(this.#length - KEPT_BYTES);
    this.#kept = withRoom(this.#kept, this.#length + latest.length);
    this.#kept.set(latest, this.#length);
    this.#length += latest.length;
  }

  /** Of a line that is forgotten, it gives the first byte that is not. */
  find(line: number, column: number): number {
    this.keep();
    const cursor = this.#cursor;
    const isAhead = line === cursor.line ? column >= cursor.column : line > cursor.line;
    const place = this.#walk(isAhead ? cursor : this.#first, line, Infinity);
    this.#cursor = place;
    const decode = createDecoder(this.#encoding);
    for (let at = place.offset - this.#first.offset; place.line === line && at < this.#length;) {
      const isFirst = place.offset === 0;
      if (place.column >= column && !isFirst) break;
      const { text } = decode(this.#kept.subarray(at, at + 1), false);
      at++;
      if (text === "") continue;
      const isMark = isFirst && text === "\ufeff";
      if (place.column >= column && !isMark) break;
      place.column += isMark ? 0 : [...text].length;
      place.offset = this.#first.offset + at;
    }
    return place.offset;
  }

  #forget(count: number): void {
    const first = this.#walk(this.#first, Infinity, count);
    const dropped = first.offset - this.#first.offset;
    this.#kept.copyWithin(0, dropped, this.#length);
    this.#length -= dropped;
    this.#first = first;
    this.#cursor = first;
  }

  /** Goes on to the start of a line, or of the last line that starts within `most` kept bytes. */
  #walk(from: BytePlace, line: number, most: number): BytePlace {
    const [encoding, base] = [this.#encoding, this.#first.offset];
    const [kept, unit] = [this.#kept.subarray(0, this.#length), unitOf(encoding)];
    const end = Math.min(kept.length, most);
    const codeAt = (at: number) => asciiAt(kept, at, encoding);
    function endsLineAt(at: number): boolean {
      if (codeAt(at) !== CR) return codeAt(at) === LF;
      // CRLF and CR CR LF end at their LF.
      const next = codeAt(at + unit) === CR ? at + 2 * unit : at + unit;
      return codeAt(next) !== LF;
    }
    const place = { ...from };
    for (let at = from.offset - base; place.line < line && at < end; at += unit) {
      if (kept[at]! > CR) continue;
      if (!endsLineAt(at)) continue;
      place.line++;
      place.column = 1;
      place.offset = base + at + unit;
    }
    return place;
  }
}

/** The chain for these options, and if they are a split's, a guard around it. */
export function wholeOrPart(
  config: ReadConfig,
  use: Use,
  chainFor: (config: ReadConfig) => Link[],
): Link[] {
  if (!config.split) return chainFor(config);
  const plan = config.split as PartPlan;
  const part = configOfPart(config, use);
  return [(emit, _next, state) => new PartReader(plan, part, chainFor, emit, state)];
}

/** Checks that a part has just its bytes, and gives each issue its place in the whole file. */
class PartReader implements Run<Chunk> {
  readonly #plan: PartPlan;
  readonly #places: BytePlaces;
  readonly #stages: ChainRun<Chunk>;
  readonly #state: ReadState;
  /** Whether a record may be told of long after the tokenizer has delivered it. */
  readonly #holdsRecords: boolean;
  #at: number;

  constructor(
    plan: PartPlan,
    config: ReadConfig,
    chainFor: (config: ReadConfig) => Link[],
    emit: Emit<unknown>,
    state: ReadState,
  ) {
    const { onIssue } = config;
    this.#plan = plan;
    this.#state = state;
    this.#holdsRecords = Boolean(onIssue || config.skipFooter);
    this.#at = plan.start;
    this.#places = new BytePlaces(plan.start, plan.encoding);
    const placing = onIssue && { onIssue: (issue: Issue) => onIssue(this.#placed(issue)) };
    this.#stages = startChain(chainFor({ ...config, ...placing }), emit, state);
  }

  push(chunk: Chunk): void {
    if (!isBytes(chunk)) throw new TypeError(`a split is read from bytes, not ${describe(chunk)}`);
    if (this.#at + chunk.length > this.#plan.end) {
      throw this.#lengthError("more; the source may have ignored the range");
    }
    // A part is meant to be a range of its file.
    const { context } = this.#state;
    if (context?.isPartial) this.#state.context = { ...context, isPartial: false };
    // At a line's start the stages may hold nothing, and then nothing needs to be remembered.
    const lineEnd = chunk.lastIndexOf(LF) + 1;
    this.#feed(chunk.subarray(0, lineEnd));
    this.#feed(chunk.subarray(lineEnd));
  }

  end(): void | typeof AGAIN {
    if (this.#at < this.#plan.end) {
      throw this.#lengthError(`only ${this.#at - this.#plan.start}; the file may have changed`);
    }
    return this.#placingErrors(this.#stages.end);
  }

  halt(): void {
    this.#placingErrors(this.#stages.halt);
  }

  #feed(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.#places.add(bytes);
    this.#placingErrors(() => this.#stages.push(bytes));
    this.#at += bytes.length;
    const line = bytes.at(-1) === LF ? this.#nextLineIfIdle() : undefined;
    if (line === undefined) this.#places.keep();
    else this.#places.restart(line, this.#at);
  }

  /** The line that comes next, if no stage holds anything above it. */
  #nextLineIfIdle(): number | undefined {
    const { batcher, tokenizer, input } = this.#state;
    if (this.#holdsRecords || !batcher?.hasStarted || input!.isHolding) return undefined;
    return tokenizer!.nextLine;
  }

  #placingErrors<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CsvError) || error.offset !== undefined) throw error;
      const { cause } = error;
      throw new CsvError(this.#placed(error), cause === undefined ? {} : { cause });
    }
  }

  #placed(issue: Issue): Issue {
    const { details, position } = factsOf(issue);
    const { line, column } = position;
    const byte = line > 0 ? this.#places.find(line, column) : this.#at;
    return createIssue(details, { ...position, byte, isMidFile: this.#plan.start > 0 });
  }

  #lengthError(found: string): CsvError {
    const { start, end } = this.#plan;
    const wanted = `the part from byte ${start} should have ${end - start} bytes`;
    return splitError(`${wanted}, but has ${found}`, this.#at);
  }
}
