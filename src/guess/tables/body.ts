import { lazily, mostCommon, remembering, times } from "../../stream/helpers/basics.ts";
import { markOfFraction, plainSpelling } from "../../core/cells/amounts.ts";
import {
  ByOutline,
  type CellKind,
  digitsIn,
  divisorOf,
  isValue,
  LONGEST_TEMPLATE,
  qualifiedAmount,
  Templates,
} from "../../core/cells/kinds.ts";
import type { Row } from "../../core/cells/text.ts";
import type { Decimal } from "../../core/dialect/dialect.ts";
import type { Block, Owner } from "../../core/tokens/block.ts";
import { FIELD_END, FIELD_SIZE } from "../../core/tokens/layout.ts";
import { bareName, type Expected, type Line } from "./line.ts";
import { hasSummaryWord, withoutDigits } from "./words.ts";

/** What the kernel does for plain rows, if it has scanned them. This wing may not import it. */
export interface KernelAid extends Owner {
  /** Lists a strip's amounts in `values`, with NaN for a hard case, and gives the most it has left. */
  readValues(strip: object, reader: object, count: number): number;
  readonly values: Float64Array;
  /** Counts the rows that need no closer look. */
  glance(first: number, most: number, marks: readonly number[]): number;
}

export function aidOf({ owner }: Block): KernelAid | undefined {
  return owner as KernelAid | undefined;
}

/** How far a total of rounded amounts may be from their sum, as a share of it. */
const ROUNDING = 1e-3;
/** How many columns have their sums kept. */
const AMOUNT_LISTS = 3;
const FLOATING_POINT = 1e-11;

/** The most rows whose amounts are listed at once. */
export const MOST_LISTED = 2048;

const ownList = /* @__PURE__ */ lazily(() => new Float64Array(MOST_LISTED));

/** The value of a cell's amount, or NaN. One such as `1.200` is a fraction only by `decimal`. */
function valueIn(cell: string, decimal: Decimal | undefined): number {
  const amount = qualifiedAmount(cell.trim());
  return amount ? Number(plainSpelling(amount, decimal)) : NaN;
}

/** By decimal mark, a function that gives the template of an outline. They hold for every file. */
const DIVISORS = /* @__PURE__ */ remembering((decimal: Decimal | undefined) =>
  remembering((outline: string) => divisorOf(outline, valueIn(outline, decimal)))
);

/** Whether an amount is close enough to either sum to be looked at. */
function isNear(amount: number, all: number, group: number, size: number): boolean {
  const margin = ROUNDING * Math.abs(amount) + FLOATING_POINT * size;
  return Math.abs(amount - all) < margin || Math.abs(amount - group) < margin;
}

/** The running sum of a column, since the table's start and since its last subtotal. */
export class Sum {
  readonly column: number;
  readonly decimal: Decimal | undefined;
  /** What a scanner needs to read the amounts itself. */
  readonly #reader: {
    takesPlain: true;
    sharesLists: true;
    isWary: boolean;
    decimal: Decimal;
    divisors: Templates<number>;
  };
  all = 0;
  group = 0;
  /** The sum of the sizes of the amounts, and how many of them were not zero. */
  size = 0;
  count = 0;
  #before: Pick<Sum, "all" | "group" | "size" | "count"> | undefined;

  constructor(column: number, decimal: Decimal | undefined) {
    this.column = column;
    this.decimal = decimal;
    const divisors = new Templates(DIVISORS(decimal));
    this.#reader = {
      takesPlain: true,
      sharesLists: true,
      isWary: !decimal,
      decimal: decimal ?? ".",
      divisors,
    };
  }

  add(amount: number): void {
    if (!amount) return;
    this.all += amount;
    this.group += amount;
    this.size += Math.abs(amount);
    this.count++;
  }

  /** The amounts of rows whose fields start at `first`. The list lasts until the next is made. */
  list(cells: Block, first: number, width: number, count: number): Float64Array {
    const { fields } = cells;
    const aid = aidOf(cells);
    const amounts = aid?.values ?? ownList().fill(NaN, 0, count);
    const strip = { block: cells, field: first + this.column, step: width };
    let left = aid?.readValues(strip, this.#reader, count) ?? count;
    for (let row = 0; left > 0 && row < count; row++) {
      if (!Number.isNaN(amounts[row])) continue;
      left--;
      const field = strip.field + row * width;
      const isEmpty = fields[FIELD_SIZE * field] === fields[FIELD_SIZE * field + FIELD_END];
      if (!isEmpty) amounts[row] = this.#amountIn(cells.cell(field));
    }
    return amounts;
  }

  /**
   * Adds a list's amounts until one is near the sum so far, and gives how many it has added. It runs
   * for every row, and so keeps the sums in registers.
   */
  addWhileFar(amounts: Float64Array, length: number): number {
    let { all, group, size, count } = this;
    this.#before = { all, group, size, count };
    let at = 0;
    for (; at < length; at++) {
      const amount = amounts[at]!;
      if (isNear(amount, all, group, size)) break;
      if (!amount) continue;
      all += amount;
      group += amount;
      size += Math.abs(amount);
      count++;
    }
    this.all = all;
    this.group = group;
    this.size = size;
    this.count = count;
    return at;
  }

  addAll(amounts: Float64Array, length: number): void {
    let sum = 0, size = 0, count = 0;
    for (let at = 0; at < length; at++) {
      const amount = amounts[at]!;
      if (!amount) continue;
      sum += amount;
      size += Math.abs(amount);
      count++;
    }
    this.all += sum;
    this.group += sum;
    this.size += size;
    this.count += count;
  }

  /** Takes back what `addWhileFar` has last added. */
  undo(): void {
    Object.assign(this, this.#before);
  }

  #amountIn(cell: string): number {
    const divisor = cell.length > LONGEST_TEMPLATE ? NaN : this.#reader.divisors.get(cell);
    return Number.isNaN(divisor) ? valueIn(cell, this.decimal) : digitsIn(cell) / divisor;
  }

  amountOf({ cells }: Line): number {
    return this.#amountIn(cells[this.column] ?? "");
  }

  /** The digits of a row's amount if it is this sum, and else 0. The more, the less of a fluke. */
  digitsMatched(line: Line): number {
    const amount = this.amountOf(line);
    if (!isNear(amount, this.all, this.group, this.size)) return 0;
    const digits = line.cells[this.column]!.replace(/\D/g, "").replace(/^0+/, "");
    const unit = amount === 0 ? 0 : Math.abs(amount) / Number(digits);
    const error = Math.min(Math.abs(amount - this.all), Math.abs(amount - this.group));
    const rounding = unit * Math.sqrt(this.count);
    const isMatch = error <= rounding + FLOATING_POINT * this.size;
    return isMatch ? Math.max(1, digits.replace(/0+$/, "").length) : 0;
  }
}

/**
 * Sums for the first column of amounts and the last ones, which is where totals mostly are. More
 * would slow every row down, and a total that fills none of these has gaps.
 */
export function sumsFor(
  kinds: readonly (CellKind | undefined)[],
  width: number,
  sample: readonly Line[],
): Sum[] {
  const holdsAmounts = (column: number) =>
    kinds[column] === "number" && sample.some(({ cells }) => /\d/.test(cells[column] ?? ""));
  // A usual row has no cell beyond `width`, where `PlainRows` would find the next row's instead.
  const amounts = [...kinds.keys()].slice(1, width).filter(holdsAmounts);
  const countsRows = sample.every(({ cells }, at) => Number(cells[0]) === at + 1);
  if (amounts.length === 0 && holdsAmounts(0) && !countsRows) amounts.push(0);
  amounts.splice(1, Math.max(0, amounts.length - AMOUNT_LISTS));
  return amounts.map((column) => new Sum(column, decimalIn(column, sample)));
}

function decimalIn(column: number, sample: readonly Line[]): Decimal | undefined {
  const cells = sample.map(({ cells }) => cells[column] ?? "").filter((cell) =>
    cell.length <= LONGEST_TEMPLATE
  );
  return mostCommon(cells.map((cell) => MARKS.get(cell)).filter((mark) => mark !== undefined));
}

const MARKS = /* @__PURE__ */ new ByOutline((cell) => markOfFraction(qualifiedAmount(cell.trim())));

/** Makes one row of names from the rows of a header. */
export function joinHeader(header: readonly Line[]): readonly string[] {
  const [first] = header;
  if (!first) return [];
  const rows = header.filter((line) => line === first || !line.isDrawn);
  if (rows.length > 1) return joinRows(rows.map((line) => line.cells.map(bareName)));
  return first.cells.map((cell) => cell.startsWith("\ufeff") ? bareName(cell) : cell);
}

/** A name under which rows are numbered. */
const COUNTER =
  /^\W*$|id\b|\b(?:no|nr|num|number|n|index|row|rank|line|pos|position|seq|entry|item|ref|order|key|code)\b/i;

/**
 * For R, which names its rows and not the column of those names. A header is also one short if each
 * row has a delimiter too many, so the file must be quoted or numbered as R does it.
 */
function lacksFirstName(header: Line, data: readonly Line[], mayBeBare = true): boolean {
  const { length } = header.cells;
  const hasRowNames = data.length > 0 && data.every((row) => row.cells.length === length + 1) &&
    data.some((row) => row.has(length)) &&
    new Set(data.map((row) => row.cells[0])).size === data.length;
  if (!hasRowNames) return false;
  const isNumbered = !COUNTER.test(header.lead) &&
    data.every((row, at) => row.cells[0] === `${at + 1}`);
  if (!header.quoting.cells) return mayBeBare && isNumbered;
  const quotesNames = header.cells.every((_, at) => header.isQuoted(at)) &&
    data.every((row) => row.isQuoted(0));
  if (!quotesNames) return false;
  // R leaves numbers bare, where other writers quote all cells or only words.
  const hasBareValues = data.some((row) =>
    row.count((_, at) => row.has(at) && !row.isQuoted(at)) > 0
  );
  return hasBareValues || isNumbered || isMatrix(header, data);
}

/** For `"V1","V2"` above `"Ash","0","1"`: two names that are alike head no columns that differ. */
function isMatrix({ cells }: Line, data: readonly Line[]): boolean {
  const [first, second] = cells.slice(0, 2).map(withoutDigits);
  return first === second &&
    data.every(({ kinds: [name, value] }) => name === "word" && value !== "word");
}

/**
 * A name spans the blanks to its right, as far as the name above it does, and only over columns
 * that a lower row names.
 */
function joinRows(rows: readonly Row[]): string[] {
  const width = Math.max(...rows.map((row) => row.length));
  const spanning = rows.map(() => "");
  return times(width, (column) => {
    const own = rows.map((row) => row[column] ?? "");
    const top = own.findIndex(Boolean);
    // The first column's name is that of the rows, and heads no others.
    const isBesideStub = column === 1 && rows.slice(1).every((row) => !row[0]);
    if (top < 0 || isBesideStub) spanning.fill("");
    for (let row = Math.max(top, 0); row < rows.length; row++) spanning[row] = own[row]!;
    return spanning.filter(Boolean).join(" ");
  });
}

export const SAMPLE_ROWS = 24;
/** The share of a column's cells that must be values for the column to hold values. */
const MOST = 0.6;

/** The rows that hold anything at a table's start. The title is that of the first table. */
interface FirstRows {
  readonly title: readonly Line[];
  readonly header: readonly Line[];
  readonly sample: readonly Line[];
  /** The rows of the header that give the names, if not all do. */
  readonly names?: readonly Line[] | undefined;
  /** The sums to go on with, if some rows have been added up already. */
  readonly sums?: readonly Sum[] | undefined;
}

/** What the records of one table are like, and what they add up to so far. */
export class Body {
  readonly title: readonly Line[];
  readonly header: readonly Line[];
  readonly sample: readonly Line[];
  readonly expected: Expected | undefined;
  /** Whether reading starts somewhere in the table, so that no sum can be known. */
  readonly isMidway: boolean;
  /** The header as one row. */
  readonly names: readonly string[];
  readonly hasRowNames: boolean;
  /** The kind of value that each column holds, if it holds values. */
  readonly kinds: readonly (CellKind | undefined)[];
  /** How many fields and how many values a record usually has. */
  readonly width: number;
  readonly usualValues: number;
  readonly sums: readonly Sum[];
  /** The columns in which most of the first records have something. Only a row like a total needs them. */
  readonly usualColumns = lazily(() => usualColumnsOf(this.sample, this.width));
  /** The columns that every record so far has filled, apart from the headings of groups. */
  filled: readonly number[];
  hasRowsLikeHeader = false;
  /** Whether a record has had nothing but gaps where the others have values. */
  hasBareRows = false;
  rows = 0;

  constructor(rows: FirstRows, expected?: Expected, isMidway = false) {
    const { title, header, names = header, sample, sums } = rows;
    this.title = title;
    this.header = header;
    const wide = sample.filter(({ filled }) => filled > 1);
    this.sample = wide.length > 0 && header[0]?.cells.length !== 1 ? wide : sample;
    this.expected = expected;
    this.isMidway = isMidway;
    this.hasRowNames = header.length === 1 && lacksFirstName(header[0]!, this.sample, !expected);
    this.names = this.hasRowNames ? ["", ...joinHeader(names)] : joinHeader(names);
    this.kinds = kindsOfColumns(this.sample);
    // The header settles a tie.
    const widths = [...this.sample, ...header.slice(-1)].map(({ cells }) => cells.length);
    this.width = mostCommon(this.sample.length === 1 ? widths.slice(0, 1) : widths) ?? 0;
    this.usualValues = mostCommon(this.sample.map((line) => this.countValues(line))) ?? 0;
    this.sums = isMidway ? [] : sums ?? sumsFor(this.kinds, this.width, this.sample);
    this.filled = times(this.width, (column) => column);
  }

  /** Learns from a record. */
  add(line: Line): void {
    for (const sum of this.sums) sum.add(sum.amountOf(line));
    this.hasRowsLikeHeader ||= this.header[0] !== undefined && line.repeats(this.header[0]);
    this.rows++;
    this.hasBareRows ||= this.isBare(line);
    const mayHeadGroup = line.filled === 1 && this.width > 2;
    if (mayHeadGroup || this.filled.every((column) => line.has(column))) return;
    this.filled = this.filled.filter((column) => line.has(column));
  }

  /** How many of a row's cells are values, in columns that hold values. */
  countValues(line: Line): number {
    return line.count((kind, at) => this.kinds[at] !== undefined && isValue(kind));
  }

  /** For `,Ann,,packed` under `7,Bo,2.50,sent`. A note or a header would fill other columns. */
  isBare(line: Line): boolean {
    const { filled, kinds } = this;
    if (this.usualValues === 0 || line.cells.length !== this.width || line.filled < 2) return false;
    const hasValueCell = (kind: CellKind | undefined, at: number) => kind && !isGap(line.kinds[at]);
    return !kinds.some(hasValueCell) && filled.length > 1 &&
      filled.every((at) => line.has(at) || kinds[at]);
  }

  /** Whether a row starts with a word where all records have a value, as `Total` does among dates. */
  isMisplaced({ kinds, first }: Line): boolean {
    return kinds[first] === "word" && this.kinds[first] !== undefined &&
      this.sample.filter((row) => row.kinds[first] === "word").length <= 1 + this.sample.length / 4;
  }

  /** After a subtotal, and on a new page. */
  startGroup(): void {
    for (const sum of this.sums) sum.group = 0;
  }
}

export function isGap(kind: CellKind = "empty"): boolean {
  return kind === "empty" || kind === "filler";
}

function usualColumnsOf(sample: readonly Line[], width: number): number[] {
  const records = sample.filter((row) => !hasSummaryWord(row));
  return times(width, (column) => column).filter((column) =>
    2 * records.filter((row) => row.lacks(column)).length < records.length
  );
}

export function kindsOfColumns(rows: readonly Line[]): (CellKind | undefined)[] {
  const width = Math.max(0, ...rows.map(({ kinds }) => kinds.length));
  return times(width, (column) => {
    const kinds = rows.map(({ kinds }) => kinds[column]);
    const values = kinds.filter(isValue);
    const words = kinds.filter((kind) => kind === "word" || kind === "link");
    return values.length < MOST * (values.length + words.length) ? undefined : mostCommon(values);
  });
}
