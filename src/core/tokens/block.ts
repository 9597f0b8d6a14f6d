import { type Syntax, toSyntax } from "../dialect/syntax.ts";
import type { Notice } from "../issues/csv_error.ts";
import { partitionPoint } from "../../stream/helpers/search.ts";
import { copy } from "../../stream/helpers/strings.ts";
import { TableBuilder } from "./table_builder.ts";
import type { Tables } from "./_tables.ts";
import type { Kernel } from "../../fast/kernel/kernel.ts";
import {
  ESCAPED,
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  ID_SHIFT,
  QUOTED,
  RECORD_FIELD,
  RECORD_LINE,
  RECORD_SIZE,
} from "./layout.ts";
import { Locator } from "./locator.ts";
import type { Token, TokenBlock } from "./token_block.ts";
import { unescape } from "./unescape.ts";

/** A notice in the record of this index. */
export interface RecordNotice extends Notice {
  readonly index: number;
}

/**
 * The records that one scan found. The tables are the scanner's own, and its next scan overwrites
 * them: whoever keeps a block must `copy` it. Records and fields are named by their index here.
 */
export class Block implements TokenBlock {
  readonly text: string;
  readonly syntax: Syntax;
  readonly count: number;
  readonly fields: Int32Array;
  readonly records: Int32Array;
  scanner: TokenBlock["scanner"];
  /** In the order of their offsets. */
  notices: readonly RecordNotice[] = [];
  /** The numbers of the block's first line and record in the whole input. */
  firstLine = 1;
  firstRecord = 1;
  /** The kernel, for as long as it still holds this block's input. */
  readonly kernel: Kernel | undefined;
  /** The index of its first record in the kernel's table. */
  kernelOffset = 0;
  /** Whether the kernel's further passes have been run. */
  isFlagged = false;

  constructor(text: string, syntax: Syntax, tables: Tables, count: number, kernel?: Kernel) {
    this.text = text;
    this.syntax = syntax;
    this.count = count;
    this.fields = tables.fields;
    this.records = tables.records;
    this.scanner = kernel ? "simd" : "portable";
    this.kernel = kernel;
  }

  get [Symbol.toStringTag](): "TokenBlock" {
    return "TokenBlock";
  }

  /** Where a record starts in the text. `start(count)` is where the last one ends. */
  start(record: number): number {
    return this.records[RECORD_SIZE * record]!;
  }

  /** Where the content of a record's last field ends. */
  contentEnd(record: number): number {
    return this.fields[FIELD_SIZE * (this.firstField(record + 1) - 1) + FIELD_END]!;
  }

  line(record: number): number {
    return this.firstLine + this.records[RECORD_SIZE * record + RECORD_LINE]!;
  }

  firstField(record: number): number {
    return this.records[RECORD_SIZE * record + RECORD_FIELD]!;
  }

  width(record: number): number {
    return this.firstField(record + 1) - this.firstField(record);
  }

  /** The field of a record that an offset lies in. */
  fieldAt(record: number, offset: number): number {
    const first = this.firstField(record);
    const after = partitionPoint(this.width(record), (at) => this.offset(first + at) <= offset);
    return first + Math.max(0, after - 1);
  }

  isQuoted(field: number): boolean {
    return (this.fields[FIELD_SIZE * field + FIELD_FLAGS]! & QUOTED) !== 0;
  }

  /** Whether a field has no content, quoted or not. */
  isEmpty(field: number): boolean {
    return this.fields[FIELD_SIZE * field] === this.fields[FIELD_SIZE * field + FIELD_END];
  }

  /** Where a field starts in the text, with its quote. */
  offset(field: number): number {
    return this.fields[FIELD_SIZE * field]! - (this.isQuoted(field) ? this.syntax.quote.length : 0);
  }

  cell(field: number): string {
    const at = FIELD_SIZE * field;
    const flags = this.fields[at + FIELD_FLAGS]!;
    const id = flags >> ID_SHIFT;
    const known = id > 0 ? this.kernel!.strings[id] : undefined;
    if (known !== undefined) return known;
    const content = this.text.slice(this.fields[at], this.fields[at + FIELD_END]);
    if (id > 0) return this.kernel!.strings[id] = copy(content);
    return flags & ESCAPED ? unescape(content, this.syntax) : content;
  }

  cells(record: number): string[] {
    const cells = [];
    const end = this.firstField(record + 1);
    for (let field = this.firstField(record); field < end; field++) cells.push(this.cell(field));
    return cells;
  }

  locator(record: number): Locator {
    // An excerpt must not show what follows the record, as that depends on how much has arrived.
    const text = this.text.slice(0, this.end(record));
    return new Locator(text, this.start(record), this.line(record), this.firstRecord + record);
  }

  copy(): Block {
    const first = this.firstField(0);
    const fields = this.fields.slice(FIELD_SIZE * first, FIELD_SIZE * this.firstField(this.count));
    const records = this.records.slice(0, RECORD_SIZE * (this.count + 1));
    for (let at = RECORD_FIELD; first > 0 && at < records.length; at += RECORD_SIZE) {
      records[at]! -= first;
    }
    // The other flags point into the kernel.
    for (let at = FIELD_FLAGS; this.isFlagged && at < fields.length; at += FIELD_SIZE) {
      fields[at]! &= QUOTED | ESCAPED;
    }
    return this.#part({ fields, records }, 0, this.count, undefined);
  }

  /** Some of the records, on the same tables. */
  slice(from: number, to = this.count): Block {
    if (from === 0 && to === this.count) return this;
    const records = this.records.subarray(RECORD_SIZE * from);
    const block = this.#part({ fields: this.fields, records }, from, to, this.kernel);
    block.kernelOffset = this.kernelOffset + from;
    block.isFlagged = this.isFlagged;
    return block;
  }

  #part(tables: Tables, from: number, to: number, kernel: Kernel | undefined): Block {
    const block = new Block(this.text, this.syntax, tables, to - from, kernel).standFor(this, from);
    block.scanner = this.scanner;
    block.firstLine = this.firstLine;
    block.notices = this.noticesOf(from, to)
      .map((notice) => ({ ...notice, index: notice.index - from }));
    return block;
  }

  noticesOf(from: number, to = from + 1): RecordNotice[] {
    return this.notices.slice(this.#noticesBefore(from), this.#noticesBefore(to));
  }

  #noticesBefore(record: number): number {
    return partitionPoint(this.notices.length, (at) => this.notices[at]!.index < record);
  }

  /** A block of these cells, in the place of one record. */
  withCells(record: number, cells: readonly string[]): Block {
    const { delimiter } = this.syntax;
    const text = `${cells.join(delimiter)}\n`;
    const tables = new TableBuilder();
    tables.startRecord(0, 0);
    let start = 0;
    for (const { length } of cells) {
      tables.addField(start, start + length, 0);
      start += length + delimiter.length;
    }
    tables.finishRecord();
    tables.startRecord(text.length, 1);
    return new Block(text, this.syntax, tables, 1).standFor(this, record);
  }

  /** Takes the place in the input of another block's record, which this one reads anew. */
  standFor(original: Block, record: number): this {
    this.firstLine = original.line(record);
    this.firstRecord = original.firstRecord + record;
    return this;
  }

  /** Where a record ends, after any closing quote and before its line end. */
  end(record: number): number {
    const closing = this.isQuoted(this.firstField(record + 1) - 1) ? this.syntax.endQuote : "";
    return this.contentEnd(record) + closing.length;
  }

  /** A record as the input spells it. */
  source(record: number): string {
    return this.text.slice(this.start(record), this.end(record));
  }

  /** Whether the input ends in this record, with no line end. */
  isUnterminated(record: number): boolean {
    return this.end(record) >= this.text.length;
  }

  /** A block of one record, less one of its fields. */
  without(record: number, dropped: number): Block {
    const tables = new TableBuilder();
    tables.startRecord(this.start(record), 0);
    for (let field = this.firstField(record); field < this.firstField(record + 1); field++) {
      const [start, end, flags] = this.fields.subarray(FIELD_SIZE * field);
      if (field !== dropped) tables.addField(start!, end!, flags! & (QUOTED | ESCAPED));
    }
    tables.finishRecord();
    tables.startRecord(this.start(record + 1), 1);
    return new Block(this.text, this.syntax, tables, 1);
  }

  *[Symbol.iterator](): Iterator<Token> {
    for (let at = 0; at < this.count; at++) {
      const locator = this.locator(at);
      for (let index = 0; index < this.width(at); index++) {
        const field = this.firstField(at) + index;
        const { line, column, record } = locator.locate(this.offset(field));
        yield { text: this.cell(field), quoted: this.isQuoted(field), line, column, record, index };
      }
    }
  }
}

/**
 * Keeps the shape of blocks, and so the code optimised for it, from being collected between runs.
 */
export const SPECIMEN: Block = new Block("", toSyntax({}), new TableBuilder(), 0);
