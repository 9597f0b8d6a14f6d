// A row as the labeller sees it, what the labeller is told, and what it answers.
import { type CellKind, kindOf } from "../../core/cells/kinds.ts";
import { countFilled, extentOf, isBlank, type Row } from "../../core/cells/text.ts";
import { COUNT, either, oneOf, type Rules } from "../../core/issues/option_rules.ts";
import { MOST_SAMPLED_CHARACTERS, MOST_SAMPLED_ROWS } from "../../core/rows/record_reader.ts";
import { sizeOf } from "../../core/rows/row_group.ts";

/** What a row is to its table. A `"note"` is a title above it or a footnote below it. */
export type Role = "note" | "header" | "data" | "total" | "blank";

/** What is in doubt at a table's start: that a row is a title, a header, or a header's second row. */
export type Doubt = "title" | "header" | "units";

/** Rows before `start` are a title, and those from `end` on lie below the header. */
export interface Head {
  readonly start: number;
  readonly end: number;
  /** Where the table's first records end, as far as they have been seen. */
  readonly recordsEnd: number;
  /** Whether the header's first row has the caller's names, which the others must not change. */
  readonly isNamedByTop?: boolean;
  readonly doubt?: Doubt | undefined;
}

/** What is decided about a row. */
export interface Ruling {
  readonly role: Role;
  /** Whether it is left out without proof. */
  readonly isGuess?: boolean;
  /** For a record that is kept although it may be none. */
  readonly looksLike?: "total" | "note";
  /** Whether only the sums could settle it, which a later part of a file lacks. */
  readonly needsSums?: boolean;
}

/** The names that a caller has given, by which the header is found. */
export interface SoughtNames {
  /** How many of them a row has. It is 0 if the row lacks a required one. */
  countNames(row: Row): number;
  /** Whether a first row has enough of them to be a header, however much it looks like a record. */
  areInFirstRow(row: Row): boolean;
}

/** What a caller has said of a table's rows, by `types` or a schema. It outranks every guess. */
export interface Expected extends SoughtNames {
  /**
   * Makes a test for the rows of this width under these names. It passes a row whose cells may all
   * be of their types. The last word is the typer's, which knows how each column is spelt.
   */
  testFor(names: Row, width: number): (row: Row) => boolean;
}

/** The header and the first records of a table. It is plain data, so a split can carry it. */
export type TableFacts = readonly (readonly Row[])[];

/** What a caller knows better than the labeller. */
export interface LabelConfig {
  /** With a list of names, a row is a header only if it stands out. */
  readonly header?: boolean | "auto" | readonly string[] | undefined;
  readonly headerRows?: number | undefined;
  /** Whether the first row that holds anything starts the table. */
  readonly hasNoTitle?: boolean;
  /** Whether all that follows the header is data. */
  readonly isOneTable?: boolean;
  /** With this, a row below the header is data unless it is proven to be none. */
  readonly expected?: Expected | undefined;
  /** The first table to read is the one with these names, wherever it stands. */
  readonly sought?: SoughtNames | undefined;
  /** For a later part of a file: how its table starts. */
  readonly start?: TableFacts | undefined;
}

/** Options that find the table in a report. */
export interface TableOptions {
  /**
   * Reads only this table, counted from 0, or with `"all"` every table in turn. Titles, totals and
   * footnotes are left out, and a header of several rows becomes one.
   */
  table?: number | "all" | undefined;
  /** How many rows the header has. They are joined to one row of names. */
  headerRows?: number | undefined;
  /** How many rows to leave out at the end, or with `table` at each table's end. */
  skipFooter?: number | undefined;
}

export const TABLE_RULES: Rules<TableOptions> = {
  table: either(COUNT, oneOf("all")),
  headerRows: COUNT,
  skipFooter: COUNT,
};

/** The start of a cell, with each run of digits or of words as one character: `9/9/9`, `$9.9`. */
export function sketchOf(cell: string): string {
  return cell.slice(0, 24).replace(/\p{L}[\p{L} ']*/gu, "a").replace(/\d+/g, "9").slice(0, 5);
}

/** Further cells add little evidence. */
const CELLS_JUDGED = 64;
const RULE = /^\s*[-=_+]{3,}\s*$/;
const SCALE = /^\s*\(\D?(?:1[,. ]?)?000\)/;
const DRAWN = /^[-=_+\s]*$/;

/** In `(s),(N)` and `Unit,(1,000),(1,000)` the brackets hold units, and no lacking values or losses. */
function kindsOf(cells: Row): CellKind[] {
  const kinds = cells.map(kindOf);
  const numbers = cells.filter((_, at) => kinds[at] === "number");
  const areUnits = numbers.length > 1
    ? numbers.every((cell) => SCALE.test(cell))
    : cells.length > 1 && cells.every((cell) => /^\(\D+\)$/.test(cell));
  return areUnits ? kinds.map((kind) => kind === "empty" ? kind : "word") : kinds;
}

/** How a row was quoted, as far as that is known. */
export interface Quoting {
  /** By position, the text of each cell that was in quotes, if any was. */
  readonly cells?: readonly unknown[] | undefined;
  /** Whether a broken quote has made one cell of several. */
  readonly isBroken?: boolean;
}

/** A row, with what the labeller asks about it. */
export class Line {
  readonly cells: Row;
  readonly quoting: Quoting;
  /** How many cells hold anything, the first of them, and where the last one ends. */
  readonly filled: number;
  readonly first: number;
  readonly extent: number;
  /** Whether it is only drawn, as `-----,---` is under the header of a SQL client. It counts as empty. */
  readonly isRule: boolean;
  #kinds: CellKind[] | undefined;
  #sketches: string[] | undefined;

  constructor(cells: Row, quoting: Quoting = {}) {
    this.cells = cells;
    this.quoting = quoting;
    const filled = countFilled(cells);
    const isFull = filled > 0 && filled === cells.length;
    this.first = isFull ? 0 : cells.findIndex((cell) => !isBlank(cell));
    this.extent = isFull ? filled : extentOf(cells);
    this.isRule = filled > 0 && this.isDrawn && cells.some((cell) => RULE.test(cell)) &&
      !cells.includes("-");
    this.filled = this.isRule ? 0 : filled;
  }

  get kinds(): readonly CellKind[] {
    return this.#kinds ??= kindsOf(this.#judged);
  }

  get sketches(): readonly string[] {
    return this.#sketches ??= this.#judged.map((cell) => sketchOf(cell.trim()));
  }

  get #judged(): Row {
    return this.cells.slice(0, Math.min(this.extent, CELLS_JUDGED));
  }

  get isDrawn(): boolean {
    return this.cells.every((cell) => DRAWN.test(cell));
  }

  /** Whether it starts with the byte-order mark of a file that was joined on. */
  get startsFile(): boolean {
    return this.cells[0]?.startsWith("\ufeff") === true;
  }

  /** The text of the first cell that holds any. */
  get lead(): string {
    return this.cells[this.first]?.trim() ?? "";
  }

  has(column: number): boolean {
    return !isBlank(this.cells[column] ?? "");
  }

  /** Whether a cell is empty, or has the dashes that reports write where a total has no value. */
  lacks(column: number): boolean {
    return /^\s*[-–—]{0,3}\s*$/.test(this.cells[column] ?? "");
  }

  isQuoted(column: number): boolean {
    return this.quoting.cells?.[column] === this.cells[column];
  }

  count(test: (kind: CellKind, column: number) => boolean): number {
    const { kinds } = this;
    let count = 0;
    for (let at = 0; at < kinds.length; at++) if (test(kinds[at]!, at)) count++;
    return count;
  }

  /** Whether it holds the same text as another. Trimming also drops a byte-order mark. */
  repeats(other: Line): boolean {
    return this.extent === other.extent &&
      this.cells.every((cell, at) => bareName(cell) === bareName(other.cells[at] ?? ""));
  }
}

/** A year may be a name as well as a value, and a link is hardly ever a name. */
export function isMeasured(kind: CellKind | undefined): boolean {
  return kind === "number" || kind === "time" || kind === "link";
}

/** Behind a byte-order mark in mid-file, a name's quotes have been read as text. */
export function bareName(cell: string): string {
  return (cell.startsWith("\ufeff") ? cell.replace(/^\ufeff"(.*)"$/, "$1") : cell).trim();
}

/**
 * The rows that have no role yet. Rules read it as if it held the rest of the input. If one has
 * asked for a row that is still to come, `decide` drops its answer, and it is asked again later.
 */
export class LookAhead<Item> {
  #entries: { line: Line; item: Item; charactersBefore: number }[] = [];
  #start = 0;
  #characters = 0;
  /** The length at which it is worth asking again. It doubles, which keeps the work linear. */
  #wanted: number;
  hasEnded = false;
  /** Whether the rule that is being asked has missed a row. It can then spare itself its work. */
  isStarved = false;

  /** `wanted` is how many rows the first question needs. */
  constructor(wanted: number) {
    this.#wanted = wanted;
  }

  get length(): number {
    return this.#entries.length - this.#start;
  }

  add(line: Line, item: Item): void {
    this.#entries.push({ line, item, charactersBefore: this.#characters });
    this.#characters += sizeOf(line.cells);
  }

  /** `undefined` at the end of the input, and beyond the bounds. */
  at(index: number): Line | undefined {
    const entry = this.#entries[this.#start + index];
    if (this.#isBeyond(index, entry?.charactersBefore ?? this.#characters)) return undefined;
    if (!entry && !this.hasEnded) this.isStarved = true;
    return entry?.line;
  }

  decide<Answer>(rule: () => Answer): Answer | undefined {
    const isFull = this.#isBeyond(this.length, this.#characters);
    const isWorthAsking = this.length >= this.#wanted || this.hasEnded || isFull;
    if (this.length === 0 || !isWorthAsking) return undefined;
    this.isStarved = false;
    const answer = rule();
    this.#wanted = this.isStarved ? 2 * this.length : 0;
    return this.isStarved ? undefined : answer;
  }

  shift(): { readonly line: Line; readonly item: Item } {
    const entry = this.#entries[this.#start++]!;
    if (2 * this.#start >= this.#entries.length) {
      this.#entries = this.#entries.slice(this.#start);
      this.#start = 0;
    }
    return entry;
  }

  #isBeyond(index: number, charactersBefore: number): boolean {
    if (index >= MOST_SAMPLED_ROWS) return true;
    // However long the rows are, a header can be compared with a few of them.
    if (index <= 3) return false;
    const characters = charactersBefore - this.#entries[this.#start]!.charactersBefore;
    return characters > MOST_SAMPLED_CHARACTERS;
  }
}

/** What the rules see of it. */
export type Lines = Pick<LookAhead<unknown>, "at" | "isStarved">;

/** The indexes of the first `most` rows from `from` on that hold anything. */
export function filledFrom(lines: Lines, from: number, most: number): number[] {
  const found: number[] = [];
  for (let at = from; found.length < most && lines.at(at); at++) {
    if (lines.at(at)!.filled > 0) found.push(at);
  }
  return found;
}

/** The first `end` rows, or as many as there are. */
export function linesUpTo(lines: Lines, end: number): Line[] {
  const rows: Line[] = [];
  while (rows.length < end && lines.at(rows.length)) rows.push(lines.at(rows.length)!);
  return rows;
}

/** The rows in a range that hold anything. */
export function rowsBetween(lines: Lines, from: number, to: number): Line[] {
  return linesUpTo(lines, to).slice(from).filter(({ filled }) => filled > 0);
}
