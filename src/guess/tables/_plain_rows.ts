import { isValue, kindOf, outlineOf } from "../../core/cells/kinds.ts";
import { isDigit } from "../../core/cells/text.ts";
import type { Block } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { isPadding } from "../../core/tokens/records.ts";
import { aidOf, type Body, isGap, MOST_LISTED } from "./body.ts";
import { GES, GRA, LOWER_CASE, SUB, SUM, TOT } from "./total_letters.ts";
import { isSummaryLabel, STATISTIC, TOTAL } from "./words.ts";

/** Columns of values that are looked at. A plain row has a value in one of them. */
const MOST_ANCHORS = 4;
const MOST_OUTLINES = 4096;
/** What a cell is to the rule. A `"label"` has the word for a total, a balance or a statistic in it. */
type Sort = "value" | "gap" | "word" | "label" | "other";

const FIRST_STRIDE = 16;
const TOTAL_STARTS = [TOT, SUM, SUB, GRA, GES];
const BACKSLASH = 0x5c;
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
  /** In an upload, any name in that column may start the header in another order. */
  readonly #namesByLength: ReadonlyMap<number, ReadonlySet<string>> | undefined;
  /** What the cells that it has met are, by their outlines. */
  readonly #outlines = new Map<number, Sort>();
  /** What the kernel is told of the table, and the filled columns that it was made for. */
  #glance: { readonly marks: number[] | undefined; readonly filled: Body["filled"] } | undefined;
  /** The rows that are tried at once. It grows, so that a row that is not plain wastes little work. */
  #stride = FIRST_STRIDE;

  constructor(body: Body) {
    const { kinds, header: [names], usualValues, width } = body;
    this.#body = body;
    const anchors = kinds.slice(0, width)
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
    while (record < to) {
      const start = this.#behindBreak(block, record, to);
      const wanted = Math.min(this.#stride, to - start);
      const count = block.endOfWidth(start, start + wanted, width) - start;
      const first = block.firstField(start);
      const taken = count && this.#addToSums(block, first, this.#countUsual(block, first, count));
      if (taken === 0) break;
      this.#body.rows += taken;
      record = start + taken;
      this.#stride = taken < wanted
        ? FIRST_STRIDE
        : Math.min(this.#stride + 2 * taken, MOST_LISTED);
      if (taken < count) break;
    }
    return record;
  }

  /** Passes over an empty line if the table surely goes on behind it, as it does in a spaced file. */
  #behindBreak(block: Block, record: number, to: number): number {
    const { width, usualValues } = this.#body;
    const next = record + 1;
    if (next === to || !block.isEmptyLine(record) || block.syntax.backslashes) return record;
    const row = block.width(next) === width
      ? this.#tally(block, block.firstField(next))
      : undefined;
    return row?.hasMeasure && 2 * row.values > usualValues ? next : record;
  }

  /** Adds the rows up to the first that is near any sum, and gives their count. */
  #addToSums(cells: Block, first: number, most: number): number {
    const { sums, width } = this.#body;
    for (let at = 0; at < sums.length; at++) {
      const sum = sums[at]!;
      const count = sum.addWhileFar(sum.list(cells, first, width, most), most);
      if (count === most) continue;
      // The sums before this one have gone too far.
      for (const earlier of sums.slice(0, at + 1)) earlier.undo();
      return count > 0 ? this.#addToSums(cells, first, count) : 0;
    }
    return most;
  }

  /** The kernel passes most rows at a glance, and the rule is asked about the others. */
  #countUsual(
    cells: Block,
    first: number,
    most: number,
  ): number {
    const { fields } = cells;
    const { width } = this.#body;
    const aid = aidOf(cells);
    const marks = aid && most > 1 ? this.#glanceMarks() : undefined;
    let count = 0;
    for (; count < most; count++) {
      if (marks) {
        count += aid!.glance(first + count * width, most - count, marks);
        if (count === most) break;
      }
      const entry = FIELD_SIZE * (first + count * width);
      if (!this.#isUsual(cells, fields, entry)) break;
    }
    return count;
  }

  #glanceMarks(): number[] | undefined {
    const { filled } = this.#body;
    if (this.#nameColumn > 0) return undefined;
    if (this.#glance?.filled !== filled) {
      this.#glance = { marks: glanceMarks(this.#body, this.#anchors, this.#name), filled };
    }
    return this.#glance.marks;
  }

  #isUsual(cells: Block, fields: Int32Array, first: number): boolean {
    const { filled } = this.#body;
    for (let at = 0; at < filled.length; at++) {
      const entry = first + FIELD_SIZE * filled[at]!;
      if (fields[entry] === fields[entry + FIELD_END]) return false;
    }
    const field = first / FIELD_SIZE;
    if (!this.#hasUsualCell(cells, fields, first) && !this.#hasOnlyGaps(cells, field)) return false;
    if (this.#mayBeHeader(cells, fields, first)) return false;
    return !startsWithTotal(cells, fields, first) && !endsWithTotal(cells, fields, first);
  }

  /** A value where the table has values, or else a word behind the first column. */
  #hasUsualCell(cells: Block, fields: Int32Array, first: number): boolean {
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

  /**
   * For a row that lacks the value that is looked for. It is usual all the same if each column of
   * values has a value or a gap, and its first word is not that of a total.
   */
  #hasOnlyGaps(cells: Block, first: number): boolean {
    const { filled, hasBareRows } = this.#body;
    const row = this.#tally(cells, first);
    const mayBeBare = hasBareRows && filled.length > 1;
    return row !== undefined && (row.values > 0 || mayBeBare);
  }

  /** Gives nothing for a lone cell, for a row with a label, and for one with a word among its values. */
  #tally(cells: Block, first: number): { values: number; hasMeasure: boolean } | undefined {
    const { kinds, width } = this.#body;
    if (this.#anchors.length === 0 || width > kinds.length) return undefined;
    let [values, others] = [0, 0];
    let [hasWord, hasMeasure] = [false, false];
    for (let column = 0; column < width; column++) {
      const field = first + column;
      if (cells.isVacant(field)) continue;
      const sort: Sort = hasWord && !kinds[column] ? "other" : this.#sortOf(cells, field);
      if (sort === "gap") continue;
      if (sort === "label" || (kinds[column] && sort !== "value")) return undefined;
      if (kinds[column]) values++;
      else others++;
      hasWord ||= sort === "word";
      hasMeasure ||= kinds[column] !== undefined && !mayBeYear(cells, field);
    }
    return values + others > 1 ? { values, hasMeasure } : undefined;
  }

  /** The grammar is asked once for each outline. */
  #sortOf(cells: Block, field: number): Sort {
    const entry = FIELD_SIZE * field;
    const outline = outlineOf(cells, cells.fields[entry]!, cells.fields[entry + FIELD_END]!);
    const known = this.#outlines.get(outline);
    if (known) return known;
    const sort = sortOf(cells.cell(field));
    if (this.#outlines.size < MOST_OUTLINES) this.#outlines.set(outline, sort);
    return sort;
  }

  /** No note starts and ends with a digit. */
  #holdsValue(cells: Block, fields: Int32Array, entry: number): boolean {
    const [start, end] = [fields[entry]!, fields[entry + FIELD_END]!];
    if (start === end) return false;
    if (isDigit(cells.charCodeAt(start)) && isDigit(cells.charCodeAt(end - 1))) return true;
    return this.#sortOf(cells, entry / FIELD_SIZE) === "value";
  }

  #mayBeHeader(cells: Block, fields: Int32Array, first: number): boolean {
    if (cells.charCodeAt(fields[first]!) === BYTE_ORDER_MARK) return true;
    if (this.#body.hasRowsLikeHeader || this.#nameColumn >= this.#body.width) return false;
    const entry = first + FIELD_SIZE * this.#nameColumn;
    const alike = this.#namesByLength?.get(fields[entry + FIELD_END]! - fields[entry]!);
    if (alike?.has(cells.cell(entry / FIELD_SIZE))) return true;
    // Beyond ASCII, a character may be read as its first byte.
    const [code, wanted] = [cells.charCodeAt(fields[entry]!), this.#name.charCodeAt(0)];
    const areBeyondAscii = code >= BEYOND_ASCII && wanted >= BEYOND_ASCII;
    const mayFit = code === wanted || code === BACKSLASH || areBeyondAscii;
    return mayFit && cells.cell(entry / FIELD_SIZE) === this.#name;
  }
}

function sortOf(cell: string): Sort {
  const kind = kindOf(cell);
  if (isValue(kind)) return "value";
  if (isGap(kind)) return "gap";
  if (kind !== "word") return "other";
  return isSummaryLabel(cell) || STATISTIC.test(cell.trim()) ? "label" : "word";
}

/** A year may be a name as well as a value. No amount that starts otherwise is one. */
function mayBeYear(cells: Block, field: number): boolean {
  const start = cells.fields[FIELD_SIZE * field]!;
  if (isPadding(cells.charCodeAt(start))) return true;
  let digits = 0;
  while (digits < 5 && isDigit(cells.charCodeAt(start + digits))) digits++;
  return digits === 4 && cells.charCodeAt(start) <= 0x32;
}

function byLength(names: readonly string[]): Map<number, Set<string>> {
  const groups = new Map<number, Set<string>>();
  for (const name of names) {
    groups.set(name.length, (groups.get(name.length) ?? new Set<string>()).add(name));
  }
  return groups;
}

/** Three letters in lower case, as one number. */
function packed(first: number, second: number, third: number): number {
  return third << 16 | second << 8 | first | LOWER_CASE;
}

/** A total that fills every column may have none of the sums that are kept. Its usual labels show it. */
function startsWithTotal(cells: Block, fields: Int32Array, entry: number): boolean {
  const at = fields[entry]!;
  // Few rows get further than this, as most start with a digit or with another letter.
  const first = cells.charCodeAt(at) | 0x20;
  if (first !== 0x74 && first !== 0x73 && first !== 0x67) return false;
  const start = packed(first, cells.charCodeAt(at + 1), cells.charCodeAt(at + 2));
  return TOTAL_STARTS.includes(start) && TOTAL().test(cells.cell(entry / FIELD_SIZE));
}

/** For `Account Total`. */
function endsWithTotal(cells: Block, fields: Int32Array, entry: number): boolean {
  const end = fields[entry + FIELD_END]!;
  if (end - fields[entry]! < 5 || (cells.charCodeAt(end - 1) | 0x20) !== 0x6c) return false;
  const start = packed(
    cells.charCodeAt(end - 5),
    cells.charCodeAt(end - 4),
    cells.charCodeAt(end - 3),
  );
  return start === TOT;
}

function isBlankField(cells: Block, fields: Int32Array, entry: number): boolean {
  for (let at = fields[entry]!; at < fields[entry + FIELD_END]!; at++) {
    if (cells.charCodeAt(at) > 0x20) return false;
  }
  return true;
}

/** Notes and rules start with one. */
function isSign(code: number): boolean {
  return code < 0x30 || code === 0x3d || code === 0x5f;
}

/** The kernel has a bit for each of so many columns. */
const MOST_COLUMNS = 64;
const BEYOND_ASCII = 0x80;

/**
 * What the kernel needs to pass a table's rows at a glance, as `kernel/glance.ts` takes it. There is
 * none if all anchors have a sign or a word at one end. `name` is the header's first cell.
 */
function glanceMarks(
  { sample, width, filled }: Body,
  anchors: readonly number[],
  name: string,
): number[] | undefined {
  const anchor = anchors.find((column) =>
    sample.some(({ cells }) => /^\d(?:.*\d)?$/.test(cells[column] ?? ""))
  );
  if (anchor === undefined || width > MOST_COLUMNS) return undefined;
  const masks = [0, 0];
  for (const column of filled) masks[column >> 5]! |= 1 << column;
  const nameByte = Math.min(name.charCodeAt(0), BEYOND_ASCII);
  // Any other character may be escaped, or take several bytes.
  const nameLength = /^[\w ().-]*$/.test(name) ? name.length : -1;
  return [width, ...masks, anchor, nameByte, nameLength];
}
