import { type CellKind, isValue } from "../../core/cells/kinds.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import { mostCommon } from "../../stream/helpers/most_common.ts";
import { times } from "../../stream/helpers/numbers.ts";
import { joinHeader, lacksFirstName } from "./_join_header.ts";
import type { Line } from "./_line.ts";
import { hasSummaryWord } from "./_summaries.ts";
import { type Sum, sumsFor } from "./_sums.ts";
import type { Expected } from "./roles.ts";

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
