import { isValue, kindOf } from "../../core/cells/kinds.ts";
import { outlineOf } from "../../core/cells/outline.ts";
import { isDigit } from "../../core/cells/scripts.ts";
import type { Block } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import type { Body } from "./_body.ts";
import { TOTAL } from "./_labels.ts";
import { AMOUNT_LISTS, type Sum, valueIn } from "./_sums.ts";

/** Columns of values that are looked at. A plain row has a value in one of them. */
const MOST_ANCHORS = 4;
const MOST_OUTLINES = 4096;
const FIRST_STRETCH = 16;
const BACKSLASH = 0x5c;
const BYTE_ORDER_MARK = 0xfeff;

export type Cells = Pick<Block, "charCodeAt" | "cell" | "fields" | "owner">;

/** A scanner that reads the usual amounts itself. NaN stands for a hard case. */
interface AmountLister {
  readonly values: Float64Array;
  readValues(strip: object, count: number, list: number): number;
}

/** The most rows that are taken at once. */
const AMOUNTS = 512;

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
  /** In an upload, any name in that column may start the header in another order. */
  readonly #namesByLength: ReadonlyMap<number, ReadonlySet<string>> | undefined;
  /** The outlines of the values that it has met. */
  readonly #outlines = new Set<number>();

  get width(): number {
    return this.#body.width;
  }

  constructor(body: Body) {
    const { columns, header: [names], usualValues, width } = this.#body = body;
    const anchors = columns.kinds.slice(0, width)
      .flatMap((kind, at) => kind && usualValues > 0 ? [at] : []);
    // A total has its label in the first column, whatever that holds otherwise.
    this.#anchors = anchors[0] === 0 ? [0] : anchors.slice(-MOST_ANCHORS);
    this.#nameColumn = names?.first ?? 0;
    this.#name = names?.cells[this.#nameColumn]?.replace("\ufeff", "") ?? "\0";
    // A header has no values, so with anchors it is never plain.
    if (body.expected && anchors.length === 0) this.#namesByLength = byLength(body.names);
  }

  /** Adds a block's records to the body while they are plain, and returns the first that is not. */
  takeRecords(block: Block, from: number, to: number): number {
    const { width } = this.#body;
    let record = from;
    // The stretches double, so that a row that is not plain wastes little work.
    for (let most = FIRST_STRETCH; record < to; most = Math.min(2 * most, AMOUNTS)) {
      const wanted = Math.min(most, to - record);
      let count = 0;
      while (count < wanted && block.width(record + count) === width) count++;
      const taken = this.take(block, block.firstField(record), count);
      record += taken;
      if (taken < wanted) break;
    }
    return record;
  }

  /** Takes what it can of `most` rows of the table's width, whose fields start at `first`. */
  take(cells: Cells, first: number, most: number): number {
    const body = this.#body;
    const { sums, width } = body;
    const { fields } = cells;
    let count = this.#countUsual(cells, fields, first, most);
    const amounts = listAmounts(cells, first, width, count, sums);
    for (let at = 0; at < sums.length; at++) {
      count = sums[at]!.countFar(amounts, AMOUNTS * at, count);
    }
    for (let at = 0; at < sums.length; at++) sums[at]!.addAll(amounts, AMOUNTS * at, count);
    for (let row = 0, entry = FIELD_SIZE * first; row < count; row++, entry += FIELD_SIZE * width) {
      const length = fields[entry + FIELD_END]! - fields[entry]!;
      if (length > body.longestLead) body.longestLead = length;
    }
    body.rows += count;
    return count;
  }

  #countUsual(cells: Cells, fields: Int32Array, first: number, most: number): number {
    const { filled, width } = this.#body;
    for (let row = 0, start = FIELD_SIZE * first; row < most; row++, start += FIELD_SIZE * width) {
      for (let at = 0; at < filled.length; at++) {
        const entry = start + FIELD_SIZE * filled[at]!;
        if (fields[entry] === fields[entry + FIELD_END]) return row;
      }
      if (!this.#hasUsualCell(cells, fields, start) || this.#mayBeHeader(cells, fields, start)) {
        return row;
      }
      if (startsWithTotal(cells, fields, start) || endsWithTotal(cells, fields, start)) return row;
    }
    return most;
  }

  /** A value where the table has values, or else a word behind the first column. */
  #hasUsualCell(cells: Cells, fields: Int32Array, first: number): boolean {
    const anchors = this.#anchors;
    for (let at = 0; at < anchors.length; at++) {
      if (this.#holdsValue(cells, fields, first + FIELD_SIZE * anchors[at]!)) return true;
    }
    if (anchors.length > 0) return false;
    const { width } = this.#body;
    for (let column = Math.min(1, width - 1); column < width; column++) {
      const entry = first + FIELD_SIZE * column;
      if (!isBlankField(cells, fields, entry)) return !isSign(cells.charCodeAt(fields[entry]!));
    }
    return false;
  }

  /** No note starts and ends with a digit. For other cells, the grammar is asked once for each outline. */
  #holdsValue(cells: Cells, fields: Int32Array, entry: number): boolean {
    const [start, end] = [fields[entry]!, fields[entry + FIELD_END]!];
    if (start === end) return false;
    if (isDigit(cells.charCodeAt(start)) && isDigit(cells.charCodeAt(end - 1))) return true;
    const outline = outlineOf(cells, start, end);
    if (this.#outlines.has(outline)) return true;
    if (!isValue(kindOf(cells.cell(entry / FIELD_SIZE)))) return false;
    if (this.#outlines.size < MOST_OUTLINES) this.#outlines.add(outline);
    return true;
  }

  #mayBeHeader(cells: Cells, fields: Int32Array, first: number): boolean {
    if (cells.charCodeAt(fields[first]!) === BYTE_ORDER_MARK) return true;
    if (this.#body.hasRowsLikeHeader || this.#nameColumn >= this.#body.width) return false;
    const entry = first + FIELD_SIZE * this.#nameColumn;
    const alike = this.#namesByLength?.get(fields[entry + FIELD_END]! - fields[entry]!);
    if (alike?.has(cells.cell(entry / FIELD_SIZE))) return true;
    // Beyond ASCII, a character may be read as its first byte.
    const [code, wanted] = [cells.charCodeAt(fields[entry]!), this.#name.charCodeAt(0)];
    const mayFit = code === wanted || code === BACKSLASH || code > 0x7f && wanted > 0x7f;
    return mayFit && cells.cell(entry / FIELD_SIZE) === this.#name;
  }
}

function byLength(names: readonly string[]): Map<number, Set<string>> {
  const groups = new Map<number, Set<string>>();
  for (const name of names) {
    groups.set(name.length, (groups.get(name.length) ?? new Set<string>()).add(name));
  }
  return groups;
}

let ownAmounts: Float64Array | undefined;

/** The amounts of `count` rows, in a list for each sum. The kernel reads the usual ones. */
function listAmounts(
  cells: Cells,
  first: number,
  width: number,
  count: number,
  sums: readonly Sum[],
): Float64Array {
  const kernel = cells.owner as AmountLister | undefined;
  const amounts = kernel?.values ?? (ownAmounts ??= new Float64Array(AMOUNTS * AMOUNT_LISTS));
  for (let list = 0; list < sums.length; list++) {
    const { column, decimal } = sums[list]!;
    const strip = {
      field: first + column,
      step: width,
      decimal: decimal ?? ".",
      reader: { isWary: !decimal },
    };
    let left = kernel?.readValues(strip, count, AMOUNTS * list) ?? count;
    for (let field = strip.field, at = AMOUNTS * list; left > 0; field += width, at++) {
      if (kernel && !Number.isNaN(amounts[at])) continue;
      left--;
      const isEmpty =
        cells.fields[FIELD_SIZE * field] === cells.fields[FIELD_SIZE * field + FIELD_END];
      amounts[at] = isEmpty ? NaN : valueIn(cells.cell(field), decimal);
    }
  }
  return amounts;
}

/** Three letters in lower case, as one number. */
function packed(first: number, second: number, third: number): number {
  return first << 16 | second << 8 | third | 0x202020;
}

const [TOT, SUM, SUB, GRA, GES] = ["tot", "sum", "sub", "gra", "ges"].map((letters) =>
  packed(letters.charCodeAt(0), letters.charCodeAt(1), letters.charCodeAt(2))
);

/** A total that fills every column may have none of the sums that are kept. Its usual labels show it. */
function startsWithTotal(cells: Cells, fields: Int32Array, entry: number): boolean {
  const at = fields[entry]!;
  // Few rows get further than this, as most start with a digit or with another letter.
  const first = cells.charCodeAt(at) | 0x20;
  if (first !== 0x74 && first !== 0x73 && first !== 0x67) return false;
  const start = packed(first, cells.charCodeAt(at + 1), cells.charCodeAt(at + 2));
  const mayBe = start === TOT || start === SUM || start === SUB || start === GRA || start === GES;
  return mayBe && TOTAL().test(cells.cell(entry / FIELD_SIZE));
}

/** For `Account Total`. */
function endsWithTotal(cells: Cells, fields: Int32Array, entry: number): boolean {
  const end = fields[entry + FIELD_END]!;
  if (end - fields[entry]! < 5 || (cells.charCodeAt(end - 1) | 0x20) !== 0x6c) return false;
  return packed(cells.charCodeAt(end - 5), cells.charCodeAt(end - 4), cells.charCodeAt(end - 3)) ===
    TOT;
}

function isBlankField(cells: Cells, fields: Int32Array, entry: number): boolean {
  for (let at = fields[entry]!; at < fields[entry + FIELD_END]!; at++) {
    if (cells.charCodeAt(at) > 0x20) return false;
  }
  return true;
}

/** Notes and rules start with one. */
function isSign(code: number): boolean {
  return code < 0x30 || code === 0x3d || code === 0x5f;
}
