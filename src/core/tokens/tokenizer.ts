import { plainDecoder } from "../../stream/encodings/decoders.ts";
import { AGAIN, type Converter } from "../../stream/stages/converter.ts";
import type { Chunk, Context, PipelineState } from "../../stream/stages/stage.ts";
import {
  type Decimal,
  type Dialect,
  type DialectLabel,
  MARK_RULES,
  simpleSyntax,
  type Syntax,
  withDumpDefaults,
} from "../dialect/dialect.ts";
import {
  createError,
  type CsvError,
  type IssueAt,
  type IssueDetails,
  optionsError,
} from "../issues/issues.ts";
import { pick, SEE_MAIN, STRING } from "../issues/option_rules.ts";
import { Block } from "./block.ts";
import { WINDOW } from "./layout.ts";
import { locator, type RecordIssue, type Records } from "./records.ts";
import { type Limits, Scanner, TableBuilder, type WatchFor, withoutEndMark } from "./scanner.ts";
import { binaryFileError, bodyError, fixedDecoding, type Piece, TextInput } from "./text_input.ts";

/** Options of {@linkcode tokenize}. */
export interface TokenizeOptions extends Dialect {
  /** Any WHATWG label, `cp437` or `cp850`. Detected, or else UTF-8. */
  encoding?: string | undefined;
  /** The mark before a number's fraction. Detected, or else `.`. */
  decimal?: Decimal | undefined;
  /** `false` selects the portable scanner. The results are the same. */
  simd?: boolean | undefined;
  /** A longer record throws `limit_exceeded`. The default is 64 Mi characters. */
  maxRecordSize?: number | undefined;
  /** A record with more fields throws `limit_exceeded`. The default is 100,000. */
  maxColumns?: number | undefined;
}

/** Decoded text, with all that `tokenize` needs to know about it. */
export interface LabelledChunk {
  /** A piece of the input. */
  readonly text: string;
  /** How to read it. `newline` is set only if no other line end may end a record. */
  readonly dialect: Dialect & { readonly decimal?: Decimal | undefined };
  /** How many characters at the start are a `sep=` line, and no record. */
  readonly skip: number;
  /** Guesses and undecodable bytes, for `parseRows` to report. */
  readonly notices: readonly IssueAt[];
}

export function limitsOf(
  { maxRecordSize = 2 ** 26, maxColumns = 100_000 }: TokenizeOptions,
): Limits {
  return { maxRecordSize, maxColumns };
}

/** For the record after a block, at which its scanner has stopped. */
function limitError(block: Records, limits: Limits, limit: keyof Limits): CsvError {
  const { text, count } = block;
  const most = limits[limit];
  const isTooWide = limit === "maxColumns";
  const details: IssueDetails = {
    code: "limit_exceeded",
    cause: isTooWide
      ? `this record has more than ${most} fields`
      : `this record is longer than ${most} characters`,
    advice: [
      { action: isTooWide ? "check the line ends" : "look for a quote that never closes" },
      { action: "raise", option: limit },
    ],
  };
  const known = text.slice(block.start(count), block.start(count) + most);
  return createError(details, locator(known, 0, block.line(count), block.firstRecord + count)(0));
}

/** Issues about a tokenizer's pending text, until the records that they are in have been found. */
class WaitingIssues {
  /** By their offset in the pending text. */
  #waiting: IssueAt[] = [];
  #attached = 0;

  get length(): number {
    return this.#waiting.length - this.#attached;
  }

  /** `start` is where in the pending text their chunk starts. */
  add(issues: readonly IssueAt[], start: number): void {
    for (const issue of issues) this.#waiting.push({ ...issue, offset: start + issue.offset });
  }

  /** The pending text has lost this many characters at its start. */
  advance(count: number): void {
    if (this.#waiting.length === 0) return;
    const left = this.#waiting.slice(this.#attached);
    this.#waiting = [];
    this.#attached = 0;
    this.add(left, -count);
  }

  attachTo(block: Block): void {
    const found: RecordIssue[] = [];
    for (let index = 0; index < block.count && this.length > 0; index++) {
      const start = block.start(index);
      const end = block.end(index);
      for (; this.length > 0; this.#attached++) {
        const issue = this.#waiting[this.#attached]!;
        if (issue.offset > end) break;
        // Bad bytes in a comment do no harm, but a guess that was made there holds for the rest.
        if (issue.offset < start && issue.code === "invalid_encoding") continue;
        found.push({ ...issue, offset: Math.max(issue.offset, start), index });
      }
    }
    if (found.length === 0) return;
    block.issues = [...found, ...block.issues].sort((a, b) => a.offset - b.offset);
  }
}

/** Characters that may be scanned again: to begin with, and for each new one. */
const FIRST_CREDIT = 1 << 20;
const CREDIT_RATE = 2;

/** How much of a chunk is joined to the unfinished record before it. */
const SEAM = 2048;

/** Cuts a stream of text into blocks of whole records. */
export class Tokenizer {
  declare readonly syntax: Syntax;
  declare protected readonly limits: Limits;
  readonly #emit: (block: Block) => void;
  readonly #watchQuotes: WatchFor | undefined;
  #tables: TableBuilder | undefined;
  /** Text from the start of the first unfinished record. */
  #pending = "";
  readonly #issues = new WaitingIssues();
  /** Where in the whole input the pending text starts, or the text that is being scanned. */
  #textStart = 0;
  /** How much was left pending by the last scan. */
  #leftOver = 0;
  #credit = FIRST_CREDIT;
  #mayEndRecord = false;
  /**
   * Set once a quote has turned out never to close. All that follows it is pending by then, and is
   * given up a block at a time.
   */
  #backlog: { readonly scanner: Scanner; at: number } | undefined;
  /** The numbers of the first line and record that have not been given up. */
  line = 1;
  record = 1;

  constructor(
    syntax: Syntax,
    limits: Limits,
    emit: (block: Block) => void,
    watchQuotes?: WatchFor,
  ) {
    this.syntax = syntax;
    this.limits = limits;
    this.#emit = emit;
    this.#watchQuotes = watchQuotes;
  }

  /** `skip` characters at the start are a line that holds no record. */
  push({ text, issues, utf8 }: Piece, skip = 0): void {
    if (skip > 0) this.line++;
    this.#textStart += skip;

    const isPlain = issues.length === 0 && this.#issues.length === 0 && skip === 0;
    const isLong = text.length > 4 * SEAM && this.#pending.length < SEAM / 2;
    if (isPlain && isLong) return this.#pushLong(text, utf8);
    this.#issues.add(issues, this.#pending.length - skip);
    this.#pending += text.slice(skip);
    if (this.#isWorthScanning(text)) this.#scan(false);
  }

  /** The line that the next chunk starts, if all before it has been given up. */
  get nextLine(): number | undefined {
    return this.#pending === "" && this.#issues.length === 0 ? this.line : undefined;
  }

  /** Gives up every finished record, even if the work would have been put off. */
  halt(): void {
    if (this.#pending.length > this.#leftOver) this.#scan(false);
  }

  /** The text of the record that is unfinished, once all others have been given up. */
  get unfinished(): string {
    this.halt();
    return this.#pending;
  }

  /** Ends a part of a file, which is right only if the next record would start just there. */
  endAtCut(): void {
    this.push({ text: "x", issues: [] });
    const text = this.unfinished.slice(0, -1);
    this.#pending = "";
    if (text === "") return;
    throw createError({
      code: "invalid_split",
      cause: "this record goes on beyond its part",
      advice: [
        { action: "look for a quote that never closes" },
        { action: "plan with", option: "exact", value: true },
      ],
    }, locator(text, 0, this.line, this.record)(0));
  }

  /** Returns true if it must be called again for more. */
  end(): boolean {
    const backlog = this.#backlog;
    if (backlog) backlog.at = this.scanWith(backlog.scanner, backlog.at, Infinity);
    else {
      this.#pending = withoutEndMark(this.#pending);
      this.#scan(true);
    }
    return this.#backlog !== undefined && this.#backlog.at < this.#backlog.scanner.text.length;
  }

  /**
   * Joining a long chunk to what is pending would copy it, so only the seam between them is joined.
   */
  #pushLong(text: string, utf8: Uint8Array | undefined): void {
    this.#credit += CREDIT_RATE * text.length;
    let from = 0;
    if (this.#pending !== "") {
      this.#pending += text.slice(0, SEAM);
      this.#scan(false);
      from = SEAM - this.#leftOver;
    }
    this.#pending = from < 0 ? this.#pending + text.slice(SEAM) : text;
    this.#scan(false, Math.max(from, 0), from < 0 ? undefined : utf8);
  }

  /** Each scan starts an unfinished record anew. Credit keeps that linear, however long it is. */
  #isWorthScanning(text: string): boolean {
    const { syntax: { newline }, limits: { maxRecordSize } } = this;
    this.#credit += CREDIT_RATE * text.length;
    this.#mayEndRecord ||= newline === "" ? /[\r\n]/.test(text) : text.includes(newline.at(-1)!);
    if (this.#mayEndRecord && this.#credit >= this.#leftOver) return true;
    const length = this.#pending.length;
    return length > 2 * this.#leftOver + WINDOW || length > maxRecordSize;
  }

  /** `utf8` is all of the pending text as bytes, if they are at hand. */
  #scan(final: boolean, from = 0, utf8?: Uint8Array): void {
    const text = this.#pending;
    this.#credit -= this.#leftOver;
    // Should a consumer throw, nothing is left for `halt` to deliver after the error.
    this.#pending = "";
    this.#textStart -= from;
    const end = this.scanRecords(text, from, final, utf8);
    if (this.#backlog) return;
    this.#textStart += end;
    this.#pending = text.slice(end);
    this.#leftOver = text.length - end;
    this.#mayEndRecord = text.endsWith("\r");
    this.#issues.advance(end);
  }

  /** Emits every finished record, and returns where the rest starts. */
  protected scanRecords(text: string, at: number, final: boolean, _utf8?: Uint8Array): number {
    if (text === "") return 0;
    const scanner = this.scannerFor(text, final);
    while (at < text.length && !scanner.withinLine) {
      const end = this.scanWith(scanner, at, Infinity);
      if (end === at) break;
      at = end;
    }
    return at;
  }

  protected scannerFor(text: string, final: boolean): Scanner {
    this.#tables ??= new TableBuilder();
    return new Scanner(text, this.syntax, {
      final,
      limits: this.limits,
      watch: this.#watchQuotes?.(text, final),
      tables: this.#tables,
    });
  }

  /** Emits a block of up to `quota` records, and returns where it ends. */
  protected scanWith(scanner: Scanner, from: number, quota: number): number {
    const block = new Block(scanner.text, this.syntax, scanner.scan(from, quota, WINDOW));
    const at = this.deliver(block);
    if (scanner.exceeded) throw limitError(block, this.limits, scanner.exceeded);
    if (scanner.withinLine) this.#backlog = { scanner, at };
    return at;
  }

  /** Gives a block its place in the input, emits it, and returns where it ends. */
  deliver(block: Block): number {
    const { count } = block;
    const end = block.start(count);
    block.textStart = this.#textStart;
    block.firstLine = this.line;
    block.firstRecord = this.record;
    this.line = block.line(count);
    this.record += count;
    this.#issues.attachTo(block);
    if (count > 0) this.#emit(block);
    return end;
  }
}

/** What an entry point scans with, and which dialects and encodings it takes. */
export interface TokenParts {
  readonly Kind: typeof Tokenizer;
  syntaxOf(dialect: DialectLabel): Syntax;
  inputFor(options: Pick<TokenizeOptions, "encoding">, state: PipelineState): TextInput;
}

export const CORE_PARTS: TokenParts = {
  Kind: Tokenizer,
  syntaxOf(dialect) {
    if (dialect.backslashes) throw optionsError(`the core reads no dump${SEE_MAIN}`);
    return simpleSyntax(dialect);
  },
  inputFor: ({ encoding = "utf-8" }, state) =>
    new TextInput(
      () => fixedDecoding(encoding, plainDecoder),
      (start) => binaryFileError(start) ?? bodyError(start, state.context),
    ),
};

export interface TokenConfig extends TokenizeOptions {
  /** Whether the file goes on, so that the input must end where a record does. */
  readonly isCut?: boolean | undefined;
  /** Without it, a quoted field goes on until it closes, or the input ends. */
  readonly watchQuotes?: WatchFor | undefined;
}

/** What the tokenizer leaves for other steps. */
export interface TokenState extends PipelineState {
  context?: Context & { readonly syntax?: Syntax | undefined } | undefined;
  tokenizer?: Tokenizer;
}

/** The converter under `tokenize`. */
export function tokenConverter(
  options: TokenConfig,
  { Kind, syntaxOf, inputFor }: TokenParts,
): Converter<Chunk | LabelledChunk, Block> {
  const given = withDumpDefaults(pick<Dialect>(options, { ...MARK_RULES, backslashes: STRING }));
  syntaxOf(given);

  return (emit, next, state: TokenState) => {
    const borrows = next?.borrows;
    let input: TextInput | undefined;
    let tokenizer: Tokenizer | undefined;
    let hasEnded = false;

    function start(label: DialectLabel = {}): Tokenizer {
      // Marks that were found for another quote do not go with the one that is given.
      const stale = given.quote !== undefined && given.quote !== label.quote;
      const syntax = syntaxOf({
        ...label,
        ...stale && { endQuote: null, escape: null },
        ...given,
        ...options.decimal && { decimal: options.decimal, isDecimalGuessed: false },
      });
      state.context = { syntax };
      const deliver = borrows ? emit : (block: Block) => emit(block.copy());
      state.tokenizer = new Kind(syntax, limitsOf(options), deliver, options.watchQuotes);
      return state.tokenizer;
    }

    return {
      borrows: true,
      push(chunk) {
        if (isLabelled(chunk)) {
          tokenizer ??= start(chunk.dialect);
          const { text, notices, utf8 }: LabelledChunk & Pick<Piece, "utf8"> = chunk;
          tokenizer.push({ text, issues: notices, utf8 }, chunk.skip);
        } else {
          // The tokenizer's start replaces the context that the input is to go by.
          input ??= inputFor(options, { context: state.context });
          tokenizer ??= start();
          tokenizer.push(input.push(chunk));
        }
      },
      end() {
        if (input && !hasEnded) tokenizer!.push(input.end());
        hasEnded = true;
        if (options.isCut) return tokenizer?.endAtCut();
        return tokenizer?.end() ? AGAIN : undefined;
      },

      halt: () => tokenizer?.halt(),
    };
  };
}

function isLabelled(chunk: Chunk | LabelledChunk): chunk is LabelledChunk {
  return typeof chunk === "object" && chunk !== null && "dialect" in chunk;
}
