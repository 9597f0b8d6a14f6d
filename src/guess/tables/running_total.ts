import type { Row } from "../../core/cells/filled.ts";
import { hasHeader } from "../../core/cells/header.ts";
import { kindOf } from "../../core/cells/kinds.ts";
import type { Syntax } from "../../core/dialect/syntax.ts";
import type { Block } from "../../core/tokens/block.ts";
import { Records } from "../../core/tokens/records.ts";
import { Scanner } from "../../core/tokens/scanner.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { Body } from "./_body.ts";
import { hasBareLabel, LONGEST_LABEL, TOTAL } from "./_labels.ts";
import { ValueColumns } from "./_columns.ts";
import { Line, usualWidth } from "./_line.ts";
import { MOST_LISTED, type Sum, sumsFor } from "./_sums.ts";
import { likelihoodOfTotal } from "./_totals.ts";

/** The rows that show which columns hold amounts, and which are filled as a rule. */
const SAMPLE_ROWS = 8;
/** So many rows are only kept. Few tables end in a label, and the others need no sums. */
const KEPT_ROWS = 1000;
const KEPT_CELLS = 1 << 16;

/** Most cells before a row's first word are like this, and it is far quicker to ask. */
const DIGITS_ALONE = /^[\d.,:/ -]*$/;

/** Whether the first words of a row have the word for a total in them. Only then does it need a closer look. */
export function mayBeTotal(width: number, cellAt: (position: number) => string): boolean {
  for (let at = 0; at < width; at++) {
    const cell = cellAt(at);
    if (!DIGITS_ALONE.test(cell) && kindOf(cell) === "word") {
      return cell.length <= LONGEST_LABEL && TOTAL().test(cell);
    }
  }
  return false;
}

/** Whether a row is labelled `Total` or the like, rather than having a name with that word in it. */
export function hasTotalLabel(cells: Row, names: Row): boolean {
  return mayBeTotal(cells.length, (at) => cells[at]!) &&
    hasBareLabel(new Line(cells), TOTAL(), names);
}

/** Follows a table's rows, and says of the last whether it is their total. It asks nothing else of them. */
export class RunningTotal {
  readonly #header: boolean | "auto";
  readonly #selected: () => readonly number[] | undefined;
  /** The first rows, which are not in the sums yet. */
  readonly #kept: (Row | Passage)[] = [];
  #rows = 0;
  #cells = 0;
  /** Set once the table is too long to keep. */
  #sums: readonly Sum[] | undefined;

  /** `header` says whether the first row is one, and `selected` gives the columns that are read. */
  constructor(header: boolean | "auto", selected: () => readonly number[] | undefined) {
    this.#header = header;
    this.#selected = selected;
  }

  add(cells: Row): void {
    const sums = this.#runningSums();
    if (!sums) return this.#keep(cells, 1, cells.length);
    const line = new Line(cells);
    for (const sum of sums) sum.add(sum.amountOf(line));
  }

  /** For records of one width. It makes no string of most. */
  addRecords(block: Block, from: number, to: number): void {
    if (from === to) return;
    const width = block.width(from);
    const sums = this.#runningSums();
    if (!sums) return this.#keep(passageOf(block.slice(from, to).withText()), to - from, width);
    for (let record = from; record < to; record += MOST_LISTED) {
      const count = Math.min(MOST_LISTED, to - record);
      for (const sum of sums) {
        if (sum.column >= width) continue;
        sum.addAll(sum.list(block, block.firstField(record), width, count), count);
      }
    }
  }

  /** Whether the last row, which has a total's label, also has the sums or the gaps of one. Ask only once. */
  isProvenBy(cells: Row): boolean {
    const body = new Body({ title: [], ...this.#firstLines(), sums: this.#sums });
    for (const line of this.#keptLines(Infinity).slice(body.header.length)) body.add(line);
    return likelihoodOfTotal(new Line(cells), body) === "stated";
  }

  #keep(rows: Row | Passage, count: number, width: number): void {
    this.#kept.push(rows);
    this.#rows += count;
    this.#cells += count * width;
  }

  #runningSums(): readonly Sum[] | undefined {
    const isLong = this.#rows > KEPT_ROWS || (this.#cells > KEPT_CELLS && this.#rows > SAMPLE_ROWS);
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
    const sample = this.#keptLines(SAMPLE_ROWS);
    const hasNames = this.#header === "auto"
      ? hasHeader(sample.map(({ cells }) => cells))
      : this.#header;
    return { header: sample.splice(0, Number(hasNames)), sample };
  }

  #keptLines(most: number): Line[] {
    const lines: Line[] = [];
    for (const rows of this.#kept) {
      if (lines.length === most) break;
      for (const cells of "syntax" in rows ? rowsOf(rows, most - lines.length) : [rows]) {
        lines.push(new Line(cells));
      }
    }
    return lines;
  }
}

function sumsOf(sample: readonly Line[]): Sum[] {
  return sumsFor(new ValueColumns(sample), usualWidth(sample) ?? 0, sample);
}

function onlyAt(columns: readonly number[], { cells }: Line): Line {
  return new Line(cells.map((cell, at) => columns.includes(at) ? cell : ""));
}

/** Ordinary records as their text, which costs nothing to keep. */
interface Passage {
  readonly text: string;
  readonly syntax: Syntax;
}

function passageOf(block: Block): Passage {
  return { text: block.text.slice(block.start(0), block.start(block.count)), syntax: block.syntax };
}

function rowsOf({ text, syntax }: Passage, most: number): Row[] {
  const records = new Records(
    text,
    syntax,
    new Scanner(text, syntax, { final: true }).scan(0, most),
  );
  return times(records.count, (record) => records.cells(record));
}
