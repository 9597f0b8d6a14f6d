import { times } from "../../stream/helpers/numbers.ts";
import type { Row } from "../../core/cells/filled.ts";
import { hasHeader } from "../../core/cells/header.ts";
import { kindOf } from "../../core/cells/kinds.ts";
import { isDigit } from "../../core/cells/scripts.ts";
import type { Syntax } from "../../core/dialect/syntax.ts";
import { type Block, scanText } from "../../core/tokens/block.ts";
import type { Records } from "../../core/tokens/records.ts";
import { Body, kindsOfColumns } from "./_body.ts";
import { Line } from "./_line.ts";
import { hasLabel, LONGEST_LABEL, TOTAL } from "./_summaries.ts";
import { MOST_LISTED, type Sum, sumsFor } from "./_sums.ts";
import { rulingOnTotal } from "./_totals.ts";

/** The rows that show which columns hold amounts, and which are filled as a rule. */
const SAMPLE_ROWS = 8;
/** So much of a table is only kept. Few tables end in a label, and the others need no sums. */
const KEPT_LENGTH = 1 << 20;
/** About what a cell takes up as a string of its own. */
const LENGTH_OF_CELL = 32;

/** Whether the first words of a row have the word for a total in them. Only then does it need a closer look. */
function mayBeTotal(width: number, cellAt: (position: number) => string): boolean {
  for (let at = 0; at < width; at++) {
    const cell = cellAt(at);
    if (cell !== "" && kindOf(cell) === "word") {
      return cell.length <= LONGEST_LABEL && TOTAL().test(cell);
    }
  }
  return false;
}

/** The same for a record. No bare label starts with a digit, so no string is made of such a cell. */
export function mayBeTotalRecord(block: Records, record: number): boolean {
  const first = block.firstField(record);
  return mayBeTotal(
    block.width(record),
    (at) => isDigit(block.charCodeAt(block.offset(first + at))) ? "" : block.cell(first + at),
  );
}

/** Whether a row is labelled `Total` or the like, rather than having a name with that word in it. */
export function hasTotalLabel(cells: Row, names: Row): boolean {
  return mayBeTotal(cells.length, (at) => cells[at]!) &&
    hasLabel(new Line(cells), TOTAL(), names);
}

/** Follows a table's rows, and says of the last whether it is their total. It asks nothing else of them. */
export class RunningTotal {
  readonly #header: boolean | "auto";
  readonly #selected: () => readonly number[] | undefined;
  /** The first rows, which are not in the sums yet. */
  readonly #kept: (Row | Passage)[] = [];
  #keptRows = 0;
  #keptLength = 0;
  /** Set once the table is too long to keep. */
  #sums: readonly Sum[] | undefined;

  /** `header` says whether the first row is one, and `selected` gives the columns that are read. */
  constructor(header: boolean | "auto", selected: () => readonly number[] | undefined) {
    this.#header = header;
    this.#selected = selected;
  }

  add(cells: Row): void {
    const sums = this.#runningSums();
    if (sums) addRow(sums, cells);
    else this.#keep(cells, 1, LENGTH_OF_CELL * cells.length);
  }

  /** For records of one width. */
  addRecords(block: Block, from: number, to: number): void {
    if (from === to) return;
    const sums = this.#runningSums();
    if (sums) return addRecords(sums, block, from, to);
    const passage = { text: block.keepText(from, to), syntax: block.syntax };
    this.#keep(passage, to - from, block.start(to) - block.start(from));
  }

  /** Whether the last row, which has a total's label, also has the sums or the gaps of one. Ask only once. */
  isProvenBy(cells: Row): boolean {
    const { header, sample } = this.#firstLines();
    const body = new Body({ title: [], header, sample, sums: this.#sums });
    let skipped = header.length;
    for (const rows of this.#kept) {
      if ("syntax" in rows) {
        const block = scanText(rows.text(), rows.syntax);
        addRecords(body.sums, block, skipped, block.count);
      } else if (skipped === 0) addRow(body.sums, rows);
      skipped = 0;
    }

    return rulingOnTotal(new Line(cells), body, "last")?.role === "total";
  }

  #keep(rows: Row | Passage, count: number, length: number): void {
    this.#kept.push(rows);
    this.#keptRows += count;
    this.#keptLength += length;
  }

  #runningSums(): readonly Sum[] | undefined {
    const isLong = this.#keptLength > KEPT_LENGTH && this.#keptRows > SAMPLE_ROWS;
    if (isLong) this.#sums ??= this.#chooseSums();
    return this.#sums;
  }

  /** To read amounts that nobody has asked for would take half as long again, so those that are read come first. */
  #chooseSums(): Sum[] {
    const { sample } = this.#firstLines();
    const selected = this.#selected();
    const sums = selected ? sumsOf(sample.map((line) => onlyAt(selected, line))) : [];
    return sums.length > 0 ? sums : sumsOf(sample);
  }

  #firstLines(): { header: Line[]; sample: Line[] } {
    const first: Row[] = [];
    for (const rows of this.#kept) {
      if (first.length === SAMPLE_ROWS) break;
      first.push(..."syntax" in rows ? rowsOf(rows, SAMPLE_ROWS - first.length) : [rows]);
    }
    const hasNames = this.#header === "auto" ? hasHeader(first) : this.#header;
    const sample = first.map((cells) => new Line(cells));
    return { header: sample.splice(0, Number(hasNames)), sample };
  }
}

function addRow(sums: readonly Sum[], cells: Row): void {
  const line = new Line(cells);
  for (const sum of sums) sum.add(sum.amountOf(line));
}

/** It makes no string of most cells. */
function addRecords(sums: readonly Sum[], block: Block, from: number, to: number): void {
  for (let record = from; record < to; record += MOST_LISTED) {
    const width = block.width(record);
    const count = Math.min(MOST_LISTED, to - record);
    for (const sum of sums) {
      if (sum.column >= width) continue;
      sum.addAll(sum.list(block, block.firstField(record), width, count), count);
    }
  }
}

function sumsOf(sample: readonly Line[]): Sum[] {
  return sumsFor(kindsOfColumns(sample), sample[0]?.cells.length ?? 0, sample);
}

function onlyAt(columns: readonly number[], { cells }: Line): Line {
  return new Line(cells.map((cell, at) => columns.includes(at) ? cell : ""));
}

/** Ordinary records as their text, which costs little to keep. */
interface Passage {
  readonly text: () => string;
  readonly syntax: Syntax;
}

function rowsOf({ text, syntax }: Passage, most: number): Row[] {
  const block = scanText(text(), syntax, most);
  return times(block.count, (record) => block.cells(record));
}
