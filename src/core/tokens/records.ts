import { copy, partitionPoint } from "../../stream/helpers/basics.ts";
import type { Syntax } from "../dialect/dialect.ts";
import type { IssueAt, Position, RowPlace } from "../issues/issues.ts";
import {
  ESCAPED,
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  QUOTED,
  RECORD_FIELD,
  RECORD_LEFT_OUT,
  RECORD_LINE,
  RECORD_SIZE,
} from "./layout.ts";

export const LF = 0x0a;
export const CR = 0x0d;
const SPACE = 0x20;
const TAB = 0x09;

export function isPadding(code: number): boolean {
  return code === SPACE || code === TAB;
}

/** The length of the line end at `at`: LF, CR, CRLF or CR CR LF. */
export function lineEndLength(text: string, at: number): number {
  if (text.charCodeAt(at) === LF) return 1;
  if (text.startsWith("\n", at + 1)) return 2;
  return text.startsWith("\r\n", at + 1) ? 3 : 1;
}

const EXCERPT_BEFORE = 20;
const EXCERPT_AFTER = 40;

/** Turns offsets in one record into positions. Asked in order, it reads the record only once. */
export type Locator = (offset: number) => Position;

/** The record starts at `at`. */
export function locator(text: string, at: number, line: number, record: number): Locator {
  let lineStart = at;
  let column = 1;
  return (offset) => {
    while (at < offset) {
      const code = text.charCodeAt(at);
      if (code === LF || code === CR) {
        at += lineEndLength(text, at);
        lineStart = at;
        line++;
        column = 1;
      } else {
        at++;
        // The second half of a surrogate pair is no column of its own.
        if ((code & 0xfc00) !== 0xdc00) column++;
      }
    }
    const from = Math.max(lineStart, offset - EXCERPT_BEFORE);
    const excerpt = text.slice(from, offset + EXCERPT_AFTER).split(/[\r\n]/, 1)[0]!;
    return { line, column, record, excerpt: copy(excerpt) };
  };
}

/** The text that an escaped field's content stands for. */
export function unescaped(content: string, { endQuote, escape, unescape }: Syntax): string {
  if (unescape) return unescape(content);
  // Joining slices is fastest for a few escapes, but makes a long chain of many.
  if (content.length > 4096 && escape === endQuote) {
    return content.split(escape + escape).join(escape);
  }
  let text = "";
  let from = 0;
  for (let at = content.indexOf(escape); at >= 0; at = content.indexOf(escape, at)) {
    const next = at + escape.length;
    const mark = content.startsWith(endQuote, next) ? endQuote : escape;
    if (content.startsWith(mark, next)) {
      text += content.slice(from, at);
      from = next;
      at = next + mark.length;
    } else at++;
  }
  return text + content.slice(from);
}

/** An issue in the record of this index. */
export interface RecordIssue extends IssueAt {
  readonly index: number;
}

/** What a scan has found; see `layout.ts`. */
export interface Tables {
  readonly fields: Int32Array;
  readonly records: Int32Array;
  readonly count: number;
  /** In the order of their offsets. */
  readonly issues: readonly RecordIssue[];
}

/** The records of one scan: their bounds in a text, and no strings yet. Each goes by its index. */
export class Records implements Tables {
  declare readonly text: string;
  declare readonly syntax: Syntax;
  declare readonly fields: Int32Array;
  declare readonly records: Int32Array;
  declare readonly count: number;
  declare issues: readonly RecordIssue[];

  /** The numbers of the first line and record in the whole input. */
  firstLine = 1;
  firstRecord = 1;

  constructor(text: string, syntax: Syntax, tables: Tables) {
    this.text = text;
    this.syntax = syntax;
    this.fields = tables.fields;
    this.records = tables.records;
    this.count = tables.count;
    this.issues = tables.issues;
  }

  /** Where a record starts in the text. `start(count)` is where the last one ends. */
  start(record: number): number {
    return this.records[RECORD_SIZE * record]!;
  }

  /** Where a record ends, after any closing quote and before its line end. */
  end(record: number): number {
    const last = this.firstField(record + 1) - 1;
    return this.fields[FIELD_SIZE * last + FIELD_END]! +
      (this.isQuoted(last) ? this.syntax.endQuote.length : 0);
  }

  line(record: number): number {
    return this.firstLine + this.records[RECORD_SIZE * record + RECORD_LINE]!;
  }

  /** Which record of the whole input it is. */
  number(record: number): number {
    return this.firstRecord + record + this.records[RECORD_SIZE * record + RECORD_LEFT_OUT]!;
  }

  placeOf(record: number): RowPlace {
    return { line: this.line(record), record: this.number(record) };
  }

  firstField(record: number): number {
    return this.records[RECORD_SIZE * record + RECORD_FIELD]!;
  }

  width(record: number): number {
    const at = RECORD_SIZE * record + RECORD_FIELD;
    return this.records[at + RECORD_SIZE]! - this.records[at]!;
  }

  isQuoted(field: number): boolean {
    return (this.fields[FIELD_SIZE * field + FIELD_FLAGS]! & QUOTED) !== 0;
  }

  /** Whether a field has no content, quoted or not. */
  isEmpty(field: number): boolean {
    return this.fields[FIELD_SIZE * field] === this.fields[FIELD_SIZE * field + FIELD_END];
  }

  /** Whether a record is a line with nothing on it. */
  isEmptyLine(record: number): boolean {
    const field = this.firstField(record);
    return this.width(record) === 1 && this.isEmpty(field) && !this.isQuoted(field);
  }

  /** Whether a field is empty, or has only spaces and tabs that no quotes protect. */
  isVacant(field: number): boolean {
    const end = this.fields[FIELD_SIZE * field + FIELD_END]!;
    let at = this.fields[FIELD_SIZE * field]!;
    if (at === end) return true;
    while (at < end && isPadding(this.charCodeAt(at))) at++;
    return at === end && !this.isQuoted(field);
  }

  /** Where a field starts in the text, with its quote. */
  offset(field: number): number {
    return this.fields[FIELD_SIZE * field]! - (this.isQuoted(field) ? this.syntax.quote.length : 0);
  }

  /** The character at an offset. Only one in ASCII is sure to be exact. */
  charCodeAt(offset: number): number {
    return this.text.charCodeAt(offset);
  }

  cell(field: number): string {
    const at = FIELD_SIZE * field;
    const content = this.text.slice(this.fields[at], this.fields[at + FIELD_END]);
    return this.fields[at + FIELD_FLAGS]! & ESCAPED ? unescaped(content, this.syntax) : content;
  }

  cells(record: number): string[] {
    const { text, fields } = this;
    const cells = new Array<string>(this.width(record));
    // A call for each cell would take most of the time, until the engine has optimised it away.
    for (let at = 0, field = this.firstField(record); at < cells.length; at++, field++) {
      const entry = FIELD_SIZE * field;
      const needsWork = fields[entry + FIELD_FLAGS]! & ESCAPED || !text;
      cells[at] = needsWork
        ? this.cell(field)
        : text.slice(fields[entry], fields[entry + FIELD_END]);
    }
    return cells;
  }

  issuesOf(from: number, to = from + 1): readonly RecordIssue[] {
    const { issues } = this;
    return issues.length === 0
      ? issues
      : issues.slice(issuesBefore(issues, from), issuesBefore(issues, to));
  }

  locator(record: number): Locator {
    // An excerpt must not show what follows the record, as that depends on how much has arrived.
    const text = this.text.slice(0, this.end(record));
    return locator(text, this.start(record), this.line(record), this.number(record));
  }
}

export function issuesBefore(issues: readonly RecordIssue[], record: number): number {
  return partitionPoint(issues.length, (at) => issues[at]!.index < record);
}
