import { END_OF_DUMP, type Syntax } from "../dialect/dialect.ts";
import { type Advice, type IssueDetails, pass } from "../issues/issues.ts";
import {
  ESCAPED,
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  QUOTED,
  RECORD_FIELD,
  RECORD_LINE,
  RECORD_SIZE,
} from "./layout.ts";
import { CR, isPadding, LF, lineEndLength, type RecordIssue, type Tables } from "./records.ts";

/** Gives the first place of a mark at or after `from`, or else the text's length. */
export type Finder = (from: number) => number;

/** Searches with `indexOf`, and remembers the answer while it holds. `""` is never found. */
export function finder(text: string, mark: string): Finder {
  let searchedFrom = 0;
  let found = mark === "" ? text.length : -1;
  return (from) => {
    if (from > found || from < searchedFrom) {
      searchedFrom = from;
      found = text.indexOf(mark, from);
      if (found < 0) found = text.length;
    }
    return found;
  };
}

export const NO_QUOTES: Advice = /* @__PURE__ */ pass("quote", null, "if quotes are plain text");

const UNCLOSED: IssueDetails = {
  code: "unclosed_quote",
  cause: "the quote opened here is never closed",
  outcome: "field ended",
  advice: [NO_QUOTES],
};

const LONE: IssueDetails = {
  code: "stray_quote",
  kind: "lone quote",
  cause: "a quote inside a quoted field is not escaped",
  outcome: "quote text",
  advice: [
    { action: "check", option: "escape" },
    /* @__PURE__ */ pass("repair", true, "if the opening quote is the stray one"),
  ],
};

const QUOTED_WORD: IssueDetails = {
  code: "stray_quote",
  kind: "quoted word",
  cause: "the quotes around this field's first words are read as text",
  advice: [NO_QUOTES],
};

const UNQUOTED: IssueDetails = {
  code: "stray_quote",
  cause: "a quote inside an unquoted field is read as text",
  advice: [NO_QUOTES],
};

export function isAboutQuotes({ code }: IssueDetails): boolean {
  return code === "unclosed_quote" || code === "stray_quote" || code === "suspect_quote";
}

export function isUnclosed({ code }: IssueDetails): boolean {
  return code === "unclosed_quote";
}

/** Whether a fault is in a quoted field, rather than a quote in an unquoted one. */
export function breaksQuoting({ code, kind }: IssueDetails): boolean {
  return code === "unclosed_quote" || kind === "lone quote" || kind === "quoted word";
}

/** Follows a scanner through quoted fields, and may end one whose opening quote was a slip. */
export interface QuoteWatch {
  /** A quote at this offset opens a field. */
  open(offset: number, recordStart: number): void;
  /**
   * The field has a quote at this offset that is not escaped, or the text ends there. `"runaway"`
   * ends the field with its first line, and `"undecided"` waits for more text.
   */
  reach(offset: number, isClosing: boolean): "runaway" | "undecided" | undefined;
}

/** Makes the watch for one scanner's text. `isFinal` says that no more follows. */
export type WatchFor = (text: string, isFinal: boolean) => QuoteWatch;

/** The scanner's tables, which grow to fit. */
export class TableBuilder implements Tables {
  // Engines make typed arrays of up to 64 bytes many times faster than larger ones.
  fields: Int32Array = new Int32Array(5 * FIELD_SIZE);
  records: Int32Array = new Int32Array(4 * RECORD_SIZE);
  issues: RecordIssue[] = [];
  /** Finished records. */
  count = 0;
  /** Fields of the record that is under way. */
  width = 0;
  #firstField = 0;
  hasQuotedField = false;

  clear(): void {
    this.count = 0;
    this.#firstField = 0;
    this.issues = [];
  }

  /** Starts a record. Until it is finished, it marks the end of those before it. */
  startRecord(start: number, line: number): void {
    const at = RECORD_SIZE * this.count;
    if (at === this.records.length) this.records = enlarged(this.records);
    this.records[at] = start;
    this.records[at + RECORD_FIELD] = this.#firstField;
    this.records[at + RECORD_LINE] = line;
    this.width = 0;
    this.hasQuotedField = false;
  }

  addField(start: number, end: number, flags: number): void {
    const at = FIELD_SIZE * (this.#firstField + this.width);
    if (at === this.fields.length) this.fields = enlarged(this.fields);
    this.fields[at] = start;
    this.fields[at + FIELD_END] = end;
    this.fields[at + FIELD_FLAGS] = flags;
    if (flags & QUOTED) this.hasQuotedField = true;
    this.width++;
  }

  finishRecord(): void {
    this.count++;
    this.#firstField += this.width;
  }
}

function enlarged(table: Int32Array): Int32Array {
  const larger = new Int32Array((table.length < 256 ? 16 : 2) * table.length);
  larger.set(table);
  return larger;
}

export interface Limits {
  readonly maxRecordSize: number;
  readonly maxColumns: number;
}

export const NO_LIMITS: Limits = { maxRecordSize: Infinity, maxColumns: Infinity };
/** In place of an offset: the record is cut short by the text's end, or is past a limit. */
const STOPPED = -1;

interface ScanSettings {
  /** No more text follows. */
  final: boolean;
  limits?: Limits;
  tables?: TableBuilder;
  watch?: QuoteWatch | undefined;
  /** The offset of an opening quote that is to be read as text. */
  literalAt?: number | undefined;
}

/**
 * Scans one text in any dialect, however damaged, and so defines what any faster scanner must find.
 *
 * A record counts only once its line end is in the text, and no mark holds a line end. So nothing
 * that is decided about a finished record can depend on what follows.
 */
export class Scanner {
  /** The limit that the record after the last block has passed, if any. */
  exceeded: keyof Limits | undefined;
  /**
   * After a quote that never closes, others are not sought past their line. That keeps it linear.
   */
  withinLine = false;
  readonly text: string;
  readonly #syntax: Syntax;
  readonly #final: boolean;
  readonly #limits: Limits;
  readonly #literalAt: number;
  readonly #tables: TableBuilder;
  readonly #watch: QuoteWatch | undefined;
  readonly #delimiters: Finder;
  readonly #quotes: Finder;
  readonly #endQuotes: Finder;
  readonly #escapes: Finder;
  readonly #newlines: Finder;
  readonly #lineFeeds: Finder;
  readonly #returns: Finder;

  constructor(text: string, syntax: Syntax, settings: ScanSettings) {
    this.text = text;
    this.#syntax = syntax;
    this.#final = settings.final;
    this.#watch = settings.watch;
    this.#limits = settings.limits ?? NO_LIMITS;
    this.#literalAt = settings.literalAt ?? -1;
    this.#tables = settings.tables ?? new TableBuilder();
    this.#delimiters = finder(text, syntax.delimiter);
    this.#quotes = finder(text, syntax.quote);
    this.#endQuotes = finder(text, syntax.endQuote);
    this.#escapes = finder(text, syntax.escape === syntax.endQuote ? "" : syntax.escape);
    this.#newlines = finder(text, syntax.newline);
    this.#lineFeeds = finder(text, "\n");
    this.#returns = finder(text, "\r");
  }

  /** Scans up to `quota` records, or as many as start within `span` characters. */
  scan(from: number, quota = Infinity, span = Infinity): Tables {
    const text = this.text;
    const tables = this.#tables;
    const { newline, backslashes } = this.#syntax;
    tables.clear();
    for (let start = from, lines = 0;;) {
      tables.startRecord(start, lines);
      if (start === text.length || tables.count >= quota || start - from >= span) break;
      const isComment = this.#isComment(start);
      const end = isComment ? this.#lineEnd(start) : this.#record(start);
      const next = this.#afterRecord(start, end);
      if (next === STOPPED) break;
      const isOneLine = newline === "" && !tables.hasQuotedField && !backslashes;
      lines += isOneLine ? 1 : this.#countLines(start, next);
      if (!isComment) tables.finishRecord();
      start = next;
    }
    while (tables.issues.at(-1)?.index === tables.count) tables.issues.pop();
    return tables;
  }

  /** The line with which PostgreSQL ends its data counts as one. */
  #isComment(start: number): boolean {
    const { comment, backslashes } = this.#syntax;
    if (comment !== "" && this.text.startsWith(comment, start)) return true;
    if (!backslashes || backslashes === "mysql") return false;
    return this.text.slice(start, this.#lineEnd(start)) === END_OF_DUMP;
  }

  /** Adds a record's fields, and returns where the last one ends. */
  #record(start: number): number {
    const { delimiter, trim, backslashes } = this.#syntax;
    const tables = this.#tables;
    let lineEnd = this.#lineEnd(start);
    let at = start;
    // Most fields end before any quote, and need only a search for the delimiter.
    const plain = trim || backslashes
      ? 0
      : Math.min(this.#quotes(at), lineEnd - delimiter.length, at + this.#limits.maxColumns);
    let next = this.#delimiters(at);
    while (next < plain) {
      tables.addField(at, next, 0);
      at = next + delimiter.length;
      // The shift makes "not found" larger than any offset.
      next = this.text.indexOf(delimiter, at) >>> 0;
    }
    for (;;) {
      if (trim) {
        at = this.#skipPadding(at, lineEnd);
        if (at === lineEnd && delimiter === " " && tables.width > 0) return at;
      }
      const quoteAt = this.#quotes(at);
      let end;
      if (quoteAt === at && at < lineEnd && at !== this.#literalAt) {
        end = this.#quotedField(start, at);
        if (end === STOPPED) return STOPPED;
        if (end > lineEnd) lineEnd = this.#lineEnd(end);
      } else {
        end = Math.min(this.#delimiters(at), lineEnd);
        if (backslashes && this.#escapes(at) < end) {
          end = this.#escapedField(at);
          lineEnd = this.#lineEnd(end);
        } else {
          const hasQuote = quoteAt < end && at !== this.#literalAt;
          if (hasQuote) this.#addIssue(UNQUOTED, quoteAt);
          tables.addField(at, trim ? this.#beforePadding(at, end) : end, 0);
        }
      }
      if (tables.width > this.#limits.maxColumns && (end < this.text.length || this.#final)) {
        this.exceeded = end - start > this.#limits.maxRecordSize ? "maxRecordSize" : "maxColumns";
        return STOPPED;
      }
      if (end === lineEnd) return end;
      at = end + delimiter.length;
      // The delimiter's last characters looked like the start of a line end.
      if (at > lineEnd) lineEnd = this.#lineEnd(at);
    }
  }

  /** Adds a field without quotes, in which a backslash makes text even of a line end. */
  #escapedField(start: number): number {
    for (let at = start;;) {
      const end = Math.min(this.#delimiters(at), this.#lineEnd(at));
      const backslash = this.#escapes(at);
      if (backslash < end) at = Math.min(backslash + 2, this.text.length);
      else {
        this.#tables.addField(start, end, ESCAPED);
        return end;
      }
    }
  }

  /** Adds the field whose quote opens at `open`, and returns where it ends. */
  #quotedField(recordStart: number, open: number): number {
    const text = this.text;
    const { quote, endQuote, escape } = this.#syntax;
    const start = open + quote.length;
    const bound = this.withinLine ? this.#lineEnd(start) : text.length;
    let flags = QUOTED;
    let lone = -1;
    const watch = this.withinLine ? undefined : this.#watch;
    watch?.open(open, recordStart);
    for (let at = start;;) {
      at = Math.min(this.#endQuotes(at), this.#escapes(at));
      if (at >= bound) break;
      const isQuote = this.#endQuotes(at) === at;
      const after = at + (isQuote ? endQuote : escape).length;
      const escaped = isQuote && escape !== endQuote ? 0 : this.#escapedLength(after);
      if (escaped > 0) {
        flags |= ESCAPED;
        at = after + escaped;
        continue;
      }
      const end = isQuote ? this.#fieldEnd(after) : STOPPED;
      const isFirstLone = isQuote && end === STOPPED && lone < 0 && flags === QUOTED;
      if (isFirstLone && this.#closesFirstWords(start, at)) return this.#fieldOfQuotedWords(open);
      const verdict = isQuote && watch?.reach(at, end !== STOPPED);
      if (verdict) return verdict === "runaway" ? this.#unclosedField(open) : STOPPED;
      if (end !== STOPPED) {
        if (lone >= 0) this.#addIssue(LONE, lone);
        this.#tables.addField(start, at, flags);
        return end;
      }
      // In `>>>`, the first two are not a stray `>>` but text and half of the real one.
      if (isQuote && lone < 0 && this.#endQuotes(at + 1) >= after) lone = at;
      at++;
    }
    if (watch?.reach(text.length, false) === "runaway") return this.#unclosedField(open);
    if (!this.#final) return STOPPED;
    if (!this.withinLine && text.length - recordStart > this.#limits.maxRecordSize) {
      this.exceeded = "maxRecordSize";
      return STOPPED;
    }
    this.withinLine = true;
    return this.#unclosedField(open);
  }

  /**
   * For `1,"Big" bolt,"x"`: whether a quote that ends no field closes the field's first words. It does
   * if they hold no delimiter, and the line has no later quote that could end the field.
   */
  #closesFirstWords(start: number, close: number): boolean {
    const text = this.text;
    const { delimiter, backslashes } = this.#syntax;
    const lineEnd = this.#lineEnd(start);
    if (backslashes || (lineEnd === text.length && !this.#final)) return false;
    if (close > Math.min(lineEnd, this.#delimiters(start))) return false;
    // Behind a space it would open a quotation, and behind a backslash it is meant as text.
    if (text[close - 1] === " " || text[close - 1] === "\\") return false;
    const next = Math.min(this.#quotes(close + 1), this.#endQuotes(close + 1));
    // In `""two`, a second quote may have slipped in before a field of several lines.
    if (next >= lineEnd) return close > start;
    return text.endsWith(delimiter, this.#syntax.trim ? this.#beforePadding(close, next) : next);
  }

  /** Adds such a field with its quotes as text. */
  #fieldOfQuotedWords(open: number): number {
    const start = open + this.#syntax.quote.length;
    const end = Math.min(this.#delimiters(start), this.#lineEnd(start));
    this.#addIssue(QUOTED_WORD, open);
    this.#tables.addField(open, this.#syntax.trim ? this.#beforePadding(open, end) : end, 0);
    return end;
  }

  /** Adds a field whose quote is not closed, and which therefore ends with its line. */
  #unclosedField(open: number): number {
    const start = open + this.#syntax.quote.length;
    const end = this.#lineEnd(start);
    this.#addIssue(UNCLOSED, open);
    this.#tables.addField(start, end, QUOTED | ESCAPED);
    return end;
  }

  /** The length of the mark at `at` that an escape before it would make plain text, or 0. */
  #escapedLength(at: number): number {
    const { endQuote, escape, backslashes } = this.#syntax;
    if (backslashes) return 1;
    if (this.text.startsWith(endQuote, at)) return endQuote.length;
    return escape !== endQuote && this.text.startsWith(escape, at) ? escape.length : 0;
  }

  /** Where a field ends if only padding lies between `from` and there. */
  #fieldEnd(from: number): number {
    const text = this.text;
    const { delimiter, newline } = this.#syntax;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const endsLine = newline === "" ? code === LF || code === CR : text.startsWith(newline, at);
      if (endsLine || text.startsWith(delimiter, at)) return at;
      if (!isPadding(code)) return STOPPED;
    }
    return text.length;
  }

  /** Where the next record starts, if the one that ends at `end` is whole and within the limits. */
  #afterRecord(start: number, end: number): number {
    const text = this.text;
    const { newline } = this.#syntax;
    // Until the text is final, its last characters may be the start of a line end.
    const unsure = end === STOPPED || (end === text.length && !this.#final);
    const size = unsure ? text.length - start - (newline.length + 2) : end - start;
    if (size > this.#limits.maxRecordSize) this.exceeded ??= "maxRecordSize";
    if (unsure || this.exceeded) return STOPPED;
    if (end === text.length) return end;
    if (newline !== "") return end + newline.length;
    const mayGrow = text.length - end <= 2 && /^\r\r?$/.test(text.slice(end));
    return mayGrow && !this.#final ? STOPPED : end + lineEndLength(text, end);
  }

  #lineEnd(from: number): number {
    return this.#syntax.newline === "" ? this.#lineBreak(from) : this.#newlines(from);
  }

  #lineBreak(from: number): number {
    return Math.min(this.#lineFeeds(from), this.#returns(from));
  }

  /** Lines as an editor counts them, but a record with a line end of its own making is one too. */
  #countLines(start: number, end: number): number {
    let lines = 0;
    for (let at = this.#lineBreak(start); at < end; lines++) {
      const next = at + lineEndLength(this.text, at);
      at = this.#lineBreak(next > end ? at + 1 : next);
    }
    return Math.max(lines, 1);
  }

  /** With a space as the delimiter, a run of them counts as one. */
  #skipPadding(from: number, lineEnd: number): number {
    const delimiterAt = this.#syntax.delimiter === " " ? lineEnd : this.#delimiters(from);
    const bound = Math.min(lineEnd, delimiterAt, this.#quotes(from));
    let at = from;
    while (at < bound && isPadding(this.text.charCodeAt(at))) at++;
    return at;
  }

  #beforePadding(start: number, end: number): number {
    while (end > start && isPadding(this.text.charCodeAt(end - 1))) end--;
    return end;
  }

  #addIssue(details: IssueDetails, offset: number): void {
    this.#tables.issues.push({ ...details, offset, index: this.#tables.count });
  }
}

/** DOS programs end a file with Ctrl-Z. */
export function withoutEndMark(text: string): string {
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}
