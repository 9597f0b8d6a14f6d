import type { Syntax } from "../dialect/syntax.ts";
import { createError } from "../issues/create_issue.ts";
import { WaitingNotices } from "./_waiting_notices.ts";
import { Block } from "./block.ts";
import { WINDOW } from "./layout.ts";
import { limitError } from "./limits.ts";
import { locator } from "./locator.ts";
import type { WatchFor } from "./quote_watch.ts";
import { type Limits, Scanner, withoutEndMark } from "./scanner.ts";
import { TableBuilder } from "./table_builder.ts";
import type { Piece } from "./text_input.ts";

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
  readonly #notices = new WaitingNotices();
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
  push({ text, notices, utf8 }: Piece, skip = 0): void {
    if (skip > 0) this.line++;
    const isPlain = notices.length === 0 && this.#notices.length === 0 && skip === 0;
    const isLong = text.length > 4 * SEAM && this.#pending.length < SEAM / 2;
    if (isPlain && isLong) return this.#pushLong(text, utf8);
    this.#notices.add(notices, this.#pending.length - skip);
    this.#pending += text.slice(skip);
    if (this.#isWorthScanning(text)) this.#scan(false);
  }

  /** The line that the next chunk starts, if all before it has been given up. */
  get nextLine(): number | undefined {
    return this.#pending === "" && this.#notices.length === 0 ? this.line : undefined;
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
    this.push({ text: "x", notices: [] });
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
    const end = this.scanRecords(text, from, final, utf8);
    if (this.#backlog) return;
    this.#pending = text.slice(end);
    this.#leftOver = text.length - end;
    this.#mayEndRecord = text.endsWith("\r");
    this.#notices.advance(end);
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
    block.firstLine = this.line;
    block.firstRecord = this.record;
    this.line = block.line(count);
    this.record += count;
    this.#notices.attachTo(block);
    if (count > 0) this.#emit(block);
    return end;
  }
}
