import type { Row } from "../cells/kinds.ts";
import type { Block } from "../scan/block.ts";
import { FIELD_END, FIELD_SIZE } from "../scan/layout.ts";
import type { Body } from "./_body.ts";
import { amountIn } from "./_sums.ts";

/** Columns of values that are looked at. A plain row has a value in one of them. */
const MOST_ANCHORS = 4;
const BYTE_ORDER_MARK = 0xfeff;

/**
 * The rule that nearly every row meets: right under a row of data, a row that has the usual cells
 * and is near no sum is data too. It runs for each row of a large file, so it reads the scanner's
 * tables, looks at few characters and makes no string.
 */
export class PlainRows {
  readonly #body: Body;
  readonly #anchors: readonly number[];
  /** By this name in this column, a repeat of the header is noticed. */
  readonly #name: string;
  readonly #nameColumn: number;
  readonly #nameUpToEscape: string;
  readonly #amounts: number[] = [0.5];

  constructor(body: Body) {
    const { columns, header: [names], usualValues } = this.#body = body;
    const anchors = columns.kinds.flatMap((kind, at) => kind && usualValues > 0 ? [at] : []);
    this.#anchors = anchors.slice(-MOST_ANCHORS);
    this.#nameColumn = names?.first ?? 0;
    this.#name = names?.cells[this.#nameColumn]!.replace("\ufeff", "") ?? "\0";
    this.#nameUpToEscape = this.#name.split(/["'\\]/)[0]!;
  }

  /** Adds a block's records to the body while they are plain, and returns the first that is not. */
  takeRecords(block: Block, from: number, to: number): number {
    const { text, fields } = block;
    const { width } = this.#body;
    let record = from;
    while (
      record < to && block.width(record) === width &&
      this.#take(text, fields, FIELD_SIZE * block.firstField(record))
    ) record++;
    return record;
  }

  /** Adds a row to the body if it is plain. */
  takeRow(cells: Row): boolean {
    if (cells.length !== this.#body.width) return false;
    const fields = new Int32Array(FIELD_SIZE * cells.length);
    let end = 0;
    cells.forEach((cell, at) => {
      fields[FIELD_SIZE * at] = end;
      fields[FIELD_SIZE * at + FIELD_END] = end += cell.length;
    });
    return this.#take(cells.join(""), fields, 0);
  }

  #take(text: string, fields: Int32Array, first: number): boolean {
    const body = this.#body;
    const { sums, filled } = body;
    for (let at = 0; at < filled.length; at++) {
      if (isBlankField(text, fields, first + FIELD_SIZE * filled[at]!)) return false;
    }
    if (!this.#hasUsualCell(text, fields, first)) return false;
    if (this.#mayBeHeader(text, fields, first)) return false;
    const amounts = this.#amounts;
    for (let at = 0; at < sums.length; at++) {
      const sum = sums[at]!;
      const entry = first + FIELD_SIZE * sum.column;
      const amount = amountIn(text, fields[entry]!, fields[entry + FIELD_END]!, sum.decimal);
      if (sum.isNear(amounts[at] = amount)) return false;
    }
    for (let at = 0; at < sums.length; at++) sums[at]!.add(amounts[at]!);
    body.longestLead = Math.max(body.longestLead, fields[first + FIELD_END]! - fields[first]!);
    body.rows++;
    return true;
  }

  /** A value where the table has values, or else a word behind the first column. */
  #hasUsualCell(text: string, fields: Int32Array, first: number): boolean {
    const anchors = this.#anchors;
    for (let at = 0; at < anchors.length; at++) {
      if (looksLikeValue(text, fields, first + FIELD_SIZE * anchors[at]!)) return true;
    }
    if (anchors.length > 0) return false;
    const { width } = this.#body;
    for (let column = Math.min(1, width - 1); column < width; column++) {
      const entry = first + FIELD_SIZE * column;
      if (!isBlankField(text, fields, entry)) return !isSign(text.charCodeAt(fields[entry]!));
    }
    return false;
  }

  #mayBeHeader(text: string, fields: Int32Array, first: number): boolean {
    if (text.charCodeAt(fields[first]!) === BYTE_ORDER_MARK) return true;
    const entry = first + FIELD_SIZE * this.#nameColumn;
    const length = fields[entry + FIELD_END]! - fields[entry]!;
    const mayFit = length === this.#name.length || this.#nameUpToEscape.length < this.#name.length;
    return mayFit && text.startsWith(this.#nameUpToEscape, fields[entry]);
  }
}

function isBlankField(text: string, fields: Int32Array, entry: number): boolean {
  for (let at = fields[entry]!; at < fields[entry + FIELD_END]!; at++) {
    if (text.charCodeAt(at) > 0x20) return false;
  }
  return true;
}

/** A digit before any letter, and no word at the end as in `3 rows`. Or else `true` or `false`. */
function looksLikeValue(text: string, fields: Int32Array, entry: number): boolean {
  const start = fields[entry]!;
  const end = fields[entry + FIELD_END]!;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x30) continue;
    if (code > 0x39) return end - start <= 5 && /^(?:true|false)$/i.test(text.slice(start, end));
    const last = text.charCodeAt(end - 1);
    return (last < 0x61 || last > 0x7a) && last !== 0x29;
  }
  return false;
}

/** Notes and rules start with one. */
function isSign(code: number): boolean {
  return code < 0x30 || code === 0x3d || code === 0x5f;
}
