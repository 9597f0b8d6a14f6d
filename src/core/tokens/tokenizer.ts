import type { Syntax } from "../dialect/syntax.ts";
import type { Bypass } from "./bypass.ts";
import type { Piece } from "./text_input.ts";
import { createIssue } from "../issues/create_issue.ts";
import { CsvError } from "../issues/csv_error.ts";
import { TableBuilder } from "./table_builder.ts";
import type { Limits } from "./_tables.ts";
import { WaitingNotices } from "./_waiting_notices.ts";
import { Block } from "./block.ts";
import { Kernel, type KernelSettings, kernelSettings } from "../../fast/kernel/kernel.ts";
import { WINDOW } from "./layout.ts";
import { Locator } from "./locator.ts";
import { PortableScanner } from "./scanner.ts";

export interface TokenizerSettings extends Limits {
  readonly syntax: Syntax;
  readonly simd: boolean;
}

/** Characters that may be scanned again: to begin with, and for each new one. */
const FIRST_CREDIT = 1 << 20;
const CREDIT_RATE = 2;

/** How much of a chunk is joined to the unfinished record before it. */
const SEAM = 2048;

/** Cuts a stream of text into blocks of whole records, and shares the work between the scanners. */
export class Tokenizer {
  readonly #settings: TokenizerSettings;
  readonly #kernelSettings: KernelSettings | undefined;
  readonly #emit: (block: Block) => void;
  readonly #tables = new TableBuilder();
  /** Text from the start of the first unfinished record. */
  #pending = "";
  readonly #notices = new WaitingNotices();
  /** How much was left pending by the last scan. */
  #leftOver = 0;
  #credit = FIRST_CREDIT;
  #mayEndRecord = false;
  /**
   * Set once a quote has turned out never to close. All that follows it is pending by then, and is
   * given up a block at a time. The kernel, which would pair quotes across lines, stays out.
   */
  #backlog: { readonly scanner: PortableScanner; at: number } | undefined;
  #line = 1;
  #record = 1;

  constructor(settings: TokenizerSettings, emit: (block: Block) => void) {
    this.#settings = settings;
    this.#kernelSettings = settings.simd ? kernelSettings(settings.syntax, settings) : undefined;
    this.#emit = emit;
  }

  /** `skip` characters at the start are a line that holds no record. */
  push({ text, notices, utf8 }: Piece, skip = 0): void {
    if (skip > 0) this.#line++;
    const isUsual = notices.length + this.#notices.length + skip === 0 && text.length > 4 * SEAM &&
      this.#pending.length < SEAM / 2;
    if (isUsual) return this.#pushLong(text, utf8);
    this.#notices.add(notices, this.#pending.length - skip);
    this.#pending += text.slice(skip);
    if (this.#isWorthScanning(text)) this.#scan(false);
  }

  bypass(): Bypass | undefined {
    const settings = this.#kernelSettings;
    if (!settings || this.#pending !== "" || this.#notices.length > 0) return undefined;
    return {
      settings,
      line: this.#line,
      advance: (records, lines) => {
        this.#record += records;
        this.#line += lines;
      },
    };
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
    const problem = "this record goes on beyond the end of its part, so the next part is wrong; " +
      "look for a quote that never closes, or plan with exact: true";
    const position = new Locator(text, 0, this.#line, this.#record).locate(0);
    throw new CsvError(createIssue("invalid_split", problem, position));
  }

  /** Returns true if it must be called again for more. */
  end(): boolean {
    const backlog = this.#backlog;
    if (backlog) backlog.at = this.#scanPortably(backlog.scanner, backlog.at, Infinity);
    else {
      // DOS programs end a file with Ctrl-Z.
      if (this.#pending.endsWith("\x1a")) this.#pending = this.#pending.slice(0, -1);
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
    const { syntax: { newline }, maxRecordSize } = this.#settings;
    this.#credit += CREDIT_RATE * text.length;
    this.#mayEndRecord ||= newline === "" ? /[\r\n]/.test(text) : text.includes(newline.at(-1)!);
    const length = this.#pending.length;
    return this.#mayEndRecord && this.#credit >= this.#leftOver ||
      length > 2 * this.#leftOver + WINDOW || length > maxRecordSize;
  }

  /** `utf8` is all of the pending text as bytes, if they are at hand. */
  #scan(final: boolean, from = 0, utf8?: Uint8Array): void {
    const text = this.#pending;
    this.#credit -= this.#leftOver;
    // Should a consumer throw, nothing is left for `halt` to deliver after the error.
    this.#pending = "";
    const kernel = text !== "" && this.#kernelSettings ? Kernel.acquire() : undefined;
    let end: number;
    try {
      end = this.#scanRecords(text, from, final, kernel, utf8);
    } finally {
      kernel?.release();
    }
    if (this.#backlog) return;
    this.#pending = text.slice(end);
    this.#leftOver = text.length - end;
    this.#mayEndRecord = text.endsWith("\r");
    this.#notices.advance(end);
  }

  /** Emits every finished record, and returns where the rest starts. */
  #scanRecords(
    text: string,
    at: number,
    final: boolean,
    kernel?: Kernel,
    utf8?: Uint8Array,
  ): number {
    const limits = this.#settings;
    const { syntax } = limits;
    let portable: PortableScanner | undefined;
    let windowStart = 0;
    let windowEnd = 0;
    let quota = kernel ? 1 : Infinity;
    while (at < text.length) {
      if (kernel) {
        if (at >= windowEnd) windowEnd = kernel.load(text, windowStart = at, utf8);
        const result = kernel.scan(at, this.#kernelSettings!);
        const count = result < 0 ? ~result : result;
        at = this.#deliver(new Block(text, syntax, kernel, count, kernel));
        // Where every record is irregular, going back and forth would cost more than it gains.
        quota = count === 0 && portable ? 2 * quota : 1;
        if (result >= 0 && windowEnd < text.length && at > windowStart) {
          windowEnd = at;
          continue;
        }
        const isShort = text.length - at <= Math.min(WINDOW, limits.maxRecordSize);
        if (result >= 0 && isShort && !final) break;
      }
      portable ??= new PortableScanner(text, syntax, { final, limits, tables: this.#tables });
      const from = at;
      at = this.#scanPortably(portable, from, quota);
      if (portable.withinLine) this.#backlog = { scanner: portable, at };
      if (at === from || this.#backlog) break;
    }
    return at;
  }

  #scanPortably(scanner: PortableScanner, from: number, quota: number): number {
    const end = this.#deliver(scanner.scan(from, quota));
    if (scanner.exceeded) throw this.#limitError(scanner.text, end, scanner.exceeded);
    return end;
  }

  /** Emits a block, and returns where it ends. */
  #deliver(block: Block): number {
    const { count } = block;
    const end = block.start(count);
    block.firstLine = this.#line;
    block.firstRecord = this.#record;
    this.#line = block.line(count);
    this.#record += count;
    this.#notices.attachTo(block);
    if (count > 0) this.#emit(block);
    return end;
  }

  #limitError(text: string, start: number, limit: keyof Limits): CsvError {
    const most = this.#settings[limit];
    const problem = limit === "maxColumns"
      ? `this record has more than ${most} fields; check the line ends, or raise maxColumns`
      : `this record is longer than ${most} characters; ` +
        "look for a quote that never closes, or raise maxRecordSize";
    const known = text.slice(start, start + Math.min(most, WINDOW));
    const position = new Locator(known, 0, this.#line, this.#record).locate(0);
    return new CsvError(createIssue("limit_exceeded", problem, position));
  }
}
