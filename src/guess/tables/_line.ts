import { splitDate } from "../../core/cells/dates.ts";
import { countFilled, extentOf, isBlank, type Row } from "../../core/cells/filled.ts";
import { type CellKind, kindOf } from "../../core/cells/kinds.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import { mostCommon } from "../../stream/helpers/most_common.ts";

/** Further cells add little evidence. */
const CELLS_JUDGED = 128;
const MOST_WORDS = 32;

/** As a unit, it says that a column counts in thousands. */
const SCALE = lazily(() => /^\s*\(\p{Sc}?(?:1[,. ]?)?000\)\s*$/u);
const RULE = /^\s*[-=_+]{3,}\s*$/;

function isDrawn(cell: string): boolean {
  return /^[-=_+\s]*$/.test(cell);
}

/** The kind of each cell, as the rest of its row shows it. */
function kindsOf(cells: Row): CellKind[] {
  const kinds = cells.map((cell) => {
    const kind = kindOf(cell);
    return kind === "link" ? "word" : kind;
  });
  if (isStamp(cells, kinds)) return kinds.map((kind) => kind === "time" ? "word" : kind);
  if (kinds.includes("filler") && areUnitsInBrackets(cells)) return kinds.fill("word");
  if (areScales(cells, kinds)) return kinds.map((kind) => kind === "number" ? "word" : kind);
  return kinds;
}

/** For `(s),(mm)`, although either alone may mark a missing value. */
function areUnitsInBrackets(cells: Row): boolean {
  return new Set(cells).size > 1 && cells.every((cell) => /^\(\D+\)$/.test(cell));
}

/** Several `(1,000)` in a row without any other number are units, and no losses. */
function areScales(cells: Row, kinds: readonly CellKind[]): boolean {
  const first = kinds.indexOf("number");
  if (!cells[first]?.includes("(") || first === kinds.lastIndexOf("number")) return false;
  return cells.every((cell, at) => kinds[at] !== "number" || SCALE().test(cell));
}

/** For `Sunday, Mar 31, 2024 10:00 AM` alone in its row, which says when a report was made. */
function isStamp(cells: Row, kinds: readonly CellKind[]): boolean {
  const at = kinds.indexOf("time");
  if (at < 0 || countFilled(cells) > 1) return false;
  return splitDate(cells[at]!.trim())?.words.includes(" ") === true;
}

/** It counts no further than any rule needs. */
export function wordsIn(text: string): number {
  return text.trim().split(/\s+/, MOST_WORDS).length;
}

/** What `V1` and `V2`, or `Page 1` and `Page 2`, have in common. */
export function withoutDigits(text: string): string {
  return text.replace(/\d+/g, "");
}

/** How many cells most of these rows have. */
export function usualWidth(rows: readonly Line[]): number | undefined {
  return mostCommon(rows.map(({ cells }) => cells.length));
}

/** How a row was quoted, as far as that is known. */
export interface Quoting {
  /** By position, the text of each cell that was in quotes, if any was. */
  readonly cells?: readonly unknown[] | undefined;
  /** Whether a quote that never closed has made one cell of the rest of its line. */
  readonly isUnclosed?: boolean;
}

/** A row, with what the rules ask about it. */
export class Line {
  readonly cells: Row;
  readonly quoting: Quoting;
  /** How many cells hold anything, the first of them, and where the last one ends. */
  readonly filled: number;
  readonly first: number;
  readonly extent: number;
  /** Whether it is only drawn, as `-----,---` is under the header of a SQL client. */
  readonly isRule: boolean;
  #kinds: CellKind[] | undefined;

  constructor(cells: Row, quoting: Quoting = {}) {
    this.cells = cells;
    this.quoting = quoting;
    const filled = countFilled(cells);
    const isFull = filled > 0 && filled === cells.length;
    this.first = isFull ? 0 : cells.findIndex((cell) => !isBlank(cell));
    this.extent = isFull ? filled : extentOf(cells);
    this.isRule = filled > 0 && cells.every(isDrawn) && cells.some((cell) => RULE.test(cell));
    this.filled = this.isRule ? 0 : filled;
  }

  get kinds(): readonly CellKind[] {
    return this.#kinds ??= kindsOf(this.cells.slice(0, Math.min(this.extent, CELLS_JUDGED)));
  }

  /** The text of the first cell that holds any. */
  get lead(): string {
    return this.cells[this.first]?.trim() ?? "";
  }

  has(column: number): boolean {
    return !isBlank(this.cells[column] ?? "");
  }

  /** For ` --`, which reports write where a total has no value. */
  isDash(column: number): boolean {
    return /^\s*[-–—]{1,3}\s*$/.test(this.cells[column] ?? "");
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

/** Behind a byte-order mark in mid-file, a name's quotes have been read as text. */
export function bareName(cell: string): string {
  return cell.replace(/^\ufeff"(.*)"$/, "$1").trim();
}
