import { countFilled, extentOf, isBlank, type Row } from "../../core/cells/filled.ts";
import { type CellKind, kindOf } from "../../core/cells/kinds.ts";
import { sketchOf } from "./sketch.ts";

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
