import { mostCommon, times } from "../../stream/helpers/basics.ts";
import { broadKindOf, type CellKind } from "../../core/cells/kinds.ts";
import { startsNote } from "../../core/cells/text.ts";
import { DIALECT_RULES } from "../../core/dialect/conflicts.ts";
import {
  type Decimal,
  type DetectedDialect,
  type Detector,
  type Dialect,
  type Syntax,
  toSyntax,
} from "../../core/dialect/dialect.ts";
import {
  BOOLEAN,
  checkOptions,
  DECIMAL,
  either,
  FUNCTION,
  isObject,
  listOf,
  oneOf,
  type Rule,
  type Rules,
} from "../../core/issues/option_rules.ts";
import { Block, scanText } from "../../core/tokens/block.ts";
import { breaksQuoting, isUnclosed, Scanner, TableBuilder } from "../../core/tokens/scanner.ts";
import { ENCODING } from "../../core/tokens/text_input.ts";

/** What detection may choose from. In each list, the first is the answer when nothing fits. */
export interface Candidates {
  /** By default `,` `;` tab `|`, and on strong evidence space `:` `#` `^` `~` U+0001 U+001F. */
  delimiters?: readonly string[] | undefined;
  /** By default `"` and `'`. `null` stands for no quoting. */
  quotes?: readonly (string | null)[] | undefined;
  /** By default a field closes with the quote that opened it. */
  endQuotes?: readonly string[] | undefined;
  /** If given, the most frequent one is the only line end. */
  newlines?: readonly string[] | undefined;
}

/** Options of detection. Whatever they settle is not detected. */
export interface DetectOptions extends Dialect {
  /** Any WHATWG label, `cp437` or `cp850`. Detected, or else UTF-8. */
  encoding?: string | undefined;
  /** The mark before a number's fraction. Detected, or else `.`. */
  decimal?: Decimal | undefined;
  /**
   * `false` means RFC 4180 and UTF-8. Lists narrow the choice; a function replaces the detector.
   */
  detect?: boolean | Candidates | Detector | undefined;
  /** Called once, before the first row, with what was found. */
  onDialect?: ((dialect: DetectedDialect) => void) | undefined;
}

const MARK: Rule = ["a string that is not empty", (v) => typeof v === "string" && v !== ""];

export const CANDIDATE_RULES: Rules<Candidates> = {
  delimiters: listOf(MARK),
  quotes: listOf(either(MARK, oneOf(null))),
  endQuotes: listOf(MARK),
  newlines: listOf(MARK),
};

const CANDIDATES: Rule = ["lists of candidates", (value) => {
  if (isObject(value)) checkOptions(value, CANDIDATE_RULES);
  return isObject(value);
}];

/** Scans a short text faster, if all its records are regular. The block lasts until the next scan. */
export type QuickScan = (text: string, syntax: Syntax) => Block | undefined;

export const DETECT_RULES: Rules<DetectOptions> = {
  ...DIALECT_RULES,
  encoding: ENCODING,
  decimal: DECIMAL,
  detect: either(BOOLEAN, FUNCTION, CANDIDATES),
  onDialect: FUNCTION,
};

/** How far to look: lines that are not notes, and characters in them. */
export interface Depth {
  readonly lines: number;
  readonly characters: number;
}

/** Most files are plain at a glance. The longer look is for those that are not. */
export const GLANCE: Depth = { lines: 64, characters: 1 << 15 };
export const LONG_LOOK: Depth = { lines: 1000, characters: 1 << 17 };
/** The bound on everything, notes included. */
const MOST_CHARACTERS = 1 << 20;

const LINE_BREAK = /[\r\n]/g;

/** The start of a text as it arrives. Where a sample of it ends depends only on its content. */
export class TextHead {
  text = "";
  readonly #comment: string | undefined;
  /** The start of the first line not yet counted. */
  #at = 0;
  #lines = 0;
  #characters = 0;
  /** The text holds no line break from `#at` up to here. */
  #searched = 0;
  #unsearchedBreak = false;

  constructor(comment: string | undefined) {
    this.#comment = comment;
  }

  add(text: string): void {
    this.text += text;
    this.#unsearchedBreak ||= /[\r\n]/.test(text);
  }

  /** The sample for a depth, or `undefined` if the text does not reach that far yet. */
  sample(depth: Depth): string | undefined {
    const { text } = this;
    while (this.#lines < depth.lines) {
      const bound = Math.min(MOST_CHARACTERS, this.#at + depth.characters - this.#characters);
      const end = this.#nextBreak();
      const lineEnd = end < 0 ? text.length : end;
      if (lineEnd >= bound) {
        // A line that is cut would look ragged, so it is used only if there is little else.
        return text.slice(0, this.#lines > 1 ? this.#at : bound);
      }
      if (end < 0) return undefined;
      if (!this.#isNote(this.#at)) {
        if (end > this.#at) this.#lines++;
        this.#characters += end + 1 - this.#at;
      }
      this.#at = end + 1;
      this.#searched = this.#at;
    }
    return text.slice(0, this.#at);
  }

  #isNote(at: number): boolean {
    if (startsNote(this.text, at)) return true;
    return this.#comment !== undefined && this.text.startsWith(this.#comment, at);
  }

  #nextBreak(): number {
    if (!this.#unsearchedBreak) return -1;
    LINE_BREAK.lastIndex = this.#searched;
    const end = LINE_BREAK.test(this.text) ? LINE_BREAK.lastIndex - 1 : -1;
    if (end < 0) this.#searched = this.text.length;
    this.#unsearchedBreak = end >= 0;
    return end;
  }
}

export function endsLine(text: string, newline: string | undefined): boolean {
  return newline ? text.endsWith(newline) : /[\r\n]/.test(text.slice(-1));
}

export interface TextSample {
  readonly text: string;
  /** The input goes on after it. */
  readonly isCut: boolean;
}

export interface SampleRow {
  readonly cells: readonly string[];
  /** The index of its record in the block. */
  readonly record: number;
}

/** Rows whose cells are inspected. All of them count towards evenness. */
const INSPECTED_ROWS = 24;
const INSPECTED_CELLS = 64;
/** What a line above the table weighs, compared with one in it. */
const TITLE_WEIGHT = 0.15;

/** A cut inside a quoted field is no damage, so that record is left out. */
export function scanSample(
  { text, isCut }: TextSample,
  syntax: Syntax,
  tables = new TableBuilder(),
): Block {
  const block = new Block(text, syntax, new Scanner(text, syntax, { final: true, tables }).scan(0));
  const unclosed = isCut ? block.issues.find(isUnclosed) : undefined;
  if (!unclosed || unclosed.index < 2) return block;
  const isNearEnd = text.length - unclosed.offset < text.length / 4;
  return isNearEnd ? scanText(text.slice(0, block.start(unclosed.index)), syntax) : block;
}

/** A sample as one dialect reads it, and measures of how much that looks like a table. */
export class SampleReading {
  readonly dialect: Dialect;
  readonly syntax: Syntax;
  readonly block: Block;
  /** Every record, blank or not. */
  readonly records: readonly (readonly string[])[];
  /** The records that say something about the dialect: no blank lines and no notes. */
  readonly rows: readonly SampleRow[];
  /** The most common width above 1, or else 1. */
  readonly width: number;
  /** The rows from the first of that width on, and any of nearly that width just before it. */
  readonly table: readonly SampleRow[];
  /** How many of them have that width. */
  readonly agreeing: number;
  /** Quoted fields that are damaged. */
  readonly broken: number;

  constructor(sample: TextSample, dialect: Dialect) {
    const { text } = sample;
    this.dialect = dialect;
    this.syntax = toSyntax(dialect);
    const block = scanSample(sample, this.syntax);
    this.block = block;
    this.records = times(block.count, (record) => block.cells(record));
    const lines = this.records.map((cells, record) => ({ cells, record }))
      .filter(({ cells }) => cells.length > 1 || cells[0]!.trim() !== "");
    const isNote = ({ record }: SampleRow) => startsNote(text, block.start(record));
    const plain = lines.filter((row) => !isNote(row));
    // One line above one record may be its header, whatever it starts with.
    const hasEnough = plain.length === 1 ? lines.length > 2 : plain.length > 1;
    this.rows = hasEnough ? plain : lines;
    this.width = mostCommon(this.rows.map((row) => row.cells.length).filter((n) => n > 1)) ?? 1;
    let start = this.rows.findIndex((row) => row.cells.length === this.width);
    const isNear = (width = 0) => width > 1 && Math.abs(width - this.width) <= 1 + this.width / 4;
    while (isNear(this.rows[start - 1]?.cells.length)) start--;
    this.table = this.rows.slice(start);
    this.agreeing = this.table.filter(({ cells }) => cells.length === this.width).length;
    this.broken = block.issues.filter(breaksQuoting).length;
  }

  /** From 0 to 1: the share of rows that have the table's width, with some credit for the rest. */
  get evenness(): number {
    const { rows, table, width } = this;
    if (rows.length === 0) return 0;
    let fit = 0;
    for (const { cells: { length } } of table) {
      if (length === width) fit += 1;
      else if (length > 1) fit += 0.3 + 0.4 * Math.min(length, width) / Math.max(length, width);
    }
    const titles = rows.length - table.length;
    // One row is no table, so what precedes it is no title.
    const isTable = this.agreeing > 1;
    const titleWeight = isTable ? Math.min(TITLE_WEIGHT * titles, table.length / 2) : titles;
    return fit / (table.length + titleWeight);
  }

  /** Whether the table lies directly under the sample's first line, and that is a single cell. */
  get isUnderLoneName(): boolean {
    const [first, second] = this.rows;
    return first?.cells.length === 1 && second === this.table[0] &&
      second?.record === first.record + 1;
  }

  /** From 0 to 1: how few cells hold what looks like another dialect's marks. */
  get cleanness(): number {
    const rows = this.table.slice(0, INSPECTED_ROWS).map(({ cells, record }) => {
      const first = this.block.firstField(record);
      const scores = cells.slice(0, INSPECTED_CELLS).flatMap((cell, at) => {
        if (this.block.isQuoted(first + at)) return 1;
        // Empty cells say nothing: a run of delimiters at each line's end makes any number of them.
        return cell === "" ? [] : cleannessOf(cell);
      });
      return mean(scores);
    });
    // With the wrong delimiter, quotes land in the middle of fields.
    const faulty = new Set(this.block.issues.map((issue) => issue.index)).size;
    // The first row counts extra: names are cleaner than values, which may be lists.
    return (0.3 * rows[0]! + 0.7 * mean(rows)) * (1 - 0.4 * faulty / this.block.count);
  }

  /** The kinds of the table's cells in each column, without the first row if there are more. */
  get columnKinds(): Set<CellKind>[] {
    const columns = times(this.width, () => new Set<CellKind>());
    for (const { cells } of this.table.slice(this.table.length > 1 ? 1 : 0, INSPECTED_ROWS)) {
      if (cells.length === this.width) {
        cells.forEach((cell, at) => columns[at]!.add(broadKindOf(cell)));
      }
    }
    return columns;
  }

  /** How many fields pass a test. */
  countFields(test: (field: number, cell: string, column: number) => boolean): number {
    let count = 0;
    for (const { cells, record } of this.rows) {
      const first = this.block.firstField(record);
      count += cells.filter((cell, column) => test(first + column, cell, column)).length;
    }
    return count;
  }

  /** Quoted fields that are whole, and on one line. */
  get wellQuoted(): number {
    const quoted = this.countFields((field, cell) =>
      this.block.isQuoted(field) && !/[\r\n]/.test(cell)
    );
    return Math.max(0, quoted - this.broken);
  }
}

function mean(values: readonly number[]): number {
  return values.length === 0 ? 1 : values.reduce((sum, value) => sum + value, 0) / values.length;
}

function cleannessOf(cell: string): number {
  const text = cell.trim();
  if (!/[\t;|,"]/.test(text)) return 1;
  // Behind a digit, a quote means inches.
  const hasLooseQuote = /^"|"$/.test(text) && !/\d"$/.test(text);
  if (hasLooseQuote || text.includes("\t")) return 0.15;
  if (/[;|]/.test(text)) return 0.3;
  if (!text.includes(",")) return 0.85;
  if (broadKindOf(text) !== "word") return 0.97;
  return /,(?! )/.test(text) ? 0.5 : 0.85;
}
