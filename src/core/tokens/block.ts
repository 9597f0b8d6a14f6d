import { type Syntax, toSyntax } from "../dialect/dialect.ts";
import {
  FIELD_END,
  FIELD_FLAGS,
  FIELD_SIZE,
  RECORD_FIELD,
  RECORD_LEFT_OUT,
  RECORD_LINE,
  RECORD_SIZE,
} from "./layout.ts";
import { Records, type Tables } from "./records.ts";
import { Scanner } from "./scanner.ts";

/** One field of the input. */
export interface Token {
  /** Its content, without quotes and escapes. */
  readonly text: string;
  /** Whether it was in quotes. */
  readonly quoted: boolean;
  /** The line where it starts, from 1. */
  readonly line: number;
  /** The character in that line, from 1. */
  readonly column: number;
  /** Its record, from 1. */
  readonly record: number;
  /** Its place in that record, from 0. */
  readonly index: number;
}

/** Whole records of the input, with the bounds of their fields. Iterating it makes tokens. */
export interface TokenBlock extends Iterable<Token> {
  /** Keeps a block from passing for a row. */
  readonly [Symbol.toStringTag]: "TokenBlock";
  /** Which scanner made it. */
  readonly scanner: "simd" | "portable";
  /** How many records it holds. */
  readonly count: number;
}

/**
 * Records as they pass from one converter to the next. The tables are the scanner's own, and its
 * next scan overwrites them: whoever keeps a block must `copy` it.
 */
export class Block extends Records implements TokenBlock {
  declare scanner: TokenBlock["scanner"];
  declare readonly owner: Owner | undefined;
  /** Where its text starts in that of the whole input. NaN for a text that has been made anew. */
  declare textStart: number;

  constructor(text: string, syntax: Syntax, tables: Tables, owner?: Owner) {
    super(text, syntax, tables);
    this.owner = owner;
    this.textStart = NaN;
    this.scanner = owner ? "simd" : "portable";
  }

  get [Symbol.toStringTag](): "TokenBlock" {
    return "TokenBlock";
  }

  copy(): Block {
    const { count, issues } = this;
    const first = this.firstField(0);
    const fields = copyOf(
      this.fields.subarray(FIELD_SIZE * first, FIELD_SIZE * this.firstField(count)),
    );
    const records = copyOf(this.records.subarray(0, RECORD_SIZE * (count + 1)));
    for (let at = RECORD_FIELD; first > 0 && at < records.length; at += RECORD_SIZE) {
      records[at]! -= first;
    }
    return this.#part(new Block(this.text, this.syntax, { fields, records, count, issues }), 0);
  }

  /** Some of the records, on the same tables. */
  slice(from: number, to = this.count): Block {
    if (from === 0 && to === this.count) return this;
    const tables = {
      fields: this.fields,
      records: this.records.subarray(RECORD_SIZE * from),
      count: to - from,
      issues: this.issuesOf(from, to).map((one) => ({ ...one, index: one.index - from })),
    };
    const Kind = this.constructor as typeof Block;
    return this.#part(new Kind(this.text, this.syntax, tables, this.owner), from);
  }

  #part(part: Block, from: number): Block {
    part.scanner = this.scanner;
    part.textStart = this.textStart;
    part.firstLine = this.firstLine;
    part.firstRecord = this.firstRecord + from;
    return part;
  }

  /** The same records with their text at hand. A block that was scanned as bytes has none. */
  withText(): Block {
    return this;
  }

  /** The same for one record. */
  inText(record: number): RecordRange {
    return { block: this, first: record };
  }

  /** Gives the text of some records whenever it is wanted, at the least cost for now. */
  keepText(from: number, to: number): () => string {
    const text = this.text.slice(this.start(from), this.start(to));
    return () => text;
  }

  /** Takes the place in the input of another block's record, which this one reads anew. */
  standFor(original: Block, record: number): this {
    this.firstLine = original.line(record);
    this.firstRecord = original.number(record);
    const start = this.text === original.text ? 0 : original.start(record);
    this.textStart = original.text.startsWith(this.text, start) ? original.textStart + start : NaN;

    return this;
  }

  /** The first record from `from` on that has another width, or else `to`. */
  endOfWidth(from: number, to: number, width: number): number {
    if (this.owner?.commonWidth === width) return to;
    let record = from;
    while (record < to && this.width(record) === width) record++;
    return record;
  }

  /**
   * `count` records that have no issues, without the empty lines among them, and each filled up with
   * empty fields to the width of the first. The fields of a column are then evenly apart.
   */
  evened(from: number, to: number, count: number): Block {
    const width = this.width(from);
    const spare = this.owner?.reserveFields(count * width);
    const fields = spare === undefined ? new Int32Array(FIELD_SIZE * count * width) : this.fields;
    const records = copyOf(this.records.subarray(RECORD_SIZE * from, RECORD_SIZE * (to + 1)));
    for (let record = from, row = 0; record <= to; record++) {
      if (record < to && this.isEmptyLine(record)) continue;
      const [at, field] = [RECORD_SIZE * row, (spare ?? 0) + width * row];
      records[at] = this.start(record);
      records[at + RECORD_FIELD] = field;
      records[at + RECORD_LINE] = this.line(record) - this.firstLine;
      records[at + RECORD_LEFT_OUT] = record - from - row;
      if (record < to) this.#copyFields(record, fields, FIELD_SIZE * field, width);
      row++;
    }
    const owner = spare === undefined ? undefined : this.owner;
    const block = new Block(this.text, this.syntax, { fields, records, count, issues: [] }, owner);
    return this.#part(block, from);
  }

  #copyFields(record: number, target: Int32Array, at: number, width: number): void {
    const source = FIELD_SIZE * this.firstField(record);
    const length = FIELD_SIZE * this.width(record);
    for (let entry = 0; entry < length; entry++) target[at + entry] = this.fields[source + entry]!;
    for (let entry = at + length; entry < at + FIELD_SIZE * width; entry += FIELD_SIZE) {
      target[entry] = this.end(record);
      target[entry + FIELD_END] = this.end(record);
      target[entry + FIELD_FLAGS] = 0;
    }
  }

  /** A record as the input spells it. */
  source(record: number): string {
    return this.text.slice(this.start(record), this.end(record));
  }

  /** Whether the input ends in this record, with no line end. */
  isUnterminated(record: number): boolean {
    return this.end(record) >= this.text.length;
  }

  *[Symbol.iterator](): Iterator<Token> {
    for (let at = 0; at < this.count; at++) {
      const locate = this.locator(at);
      for (let index = 0; index < this.width(at); index++) {
        const field = this.firstField(at) + index;
        const { line, column, record } = locate(this.offset(field));
        yield { text: this.cell(field), quoted: this.isQuoted(field), line, column, record, index };
      }
    }
  }
}

const POOL_LENGTH = 1 << 14;
let pool = new Int32Array(0);

/** Memory of its own takes longer to get than a small file to read, so small tables share some. */
function copyOf(table: Int32Array): Int32Array {
  if (4 * table.length > POOL_LENGTH) return table.slice();
  if (table.length > pool.length) pool = new Int32Array(POOL_LENGTH);
  const copy = pool.subarray(0, table.length);
  pool = pool.subarray(table.length);
  copy.set(table);
  return copy;
}

/** Scans a short text, or the first records of any, into a block with tables of its own. */
export function scanText(text: string, syntax: Syntax, most?: number): Block {
  return new Block(text, syntax, new Scanner(text, syntax, { final: true }).scan(0, most));
}

/** Keeps the shape of blocks, and so the code optimised for it, from being collected between runs. */
export const SPECIMEN: Block = /* @__PURE__ */ scanText("", /* @__PURE__ */ toSyntax({}));

/** Where some records start. They last only as long as their block does. */
export interface RecordRange {
  readonly block: Block;
  readonly first: number;
}

/** A faster scanner, in whose memory a block's tables are. */
export interface Owner {
  /** The width of all the block's records, or 0 if they differ or that is not known. */
  readonly commonWidth: number;
  /** Whether every record surely starts with a character that is no space. */
  readonly hasFilledStarts: boolean;
  /** Gives the first of some unused fields of its table, if it has room for so many. */
  reserveFields(count: number): number | undefined;
}
