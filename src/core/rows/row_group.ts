import { times } from "../../stream/helpers/numbers.ts";
import type { BaseSettled, Context, Trace } from "../../stream/stages/trace.ts";
import type { Syntax } from "../dialect/syntax.ts";
import type { RowPlace } from "../issues/create_issue.ts";
import type { Issue } from "../issues/csv_error.ts";
import type { Block } from "../tokens/block.ts";
import { RECORD_QUOTED, RECORD_SIZE } from "../tokens/layout.ts";
import type { RecordRange, Records } from "../tokens/records.ts";
import type { Shape } from "./shape.ts";
import type { Widths } from "./widths.ts";

/** What stays true of a file's rows, even of one that the caller has rebuilt. */
export interface FileContext extends Context {
  readonly syntax?: Syntax | undefined;
  /** The name of each cell, in the file's order. An object would put names like `2024` first. */
  readonly names?: readonly string[] | undefined;
  /** The columns of exact decimals: by name in records, and else by position. */
  readonly decimals?: readonly (string | number)[] | undefined;
  /** For rows that have no names yet. */
  readonly parsing?: Parsing | undefined;
}

/** The part of a pipeline's state that any stage of rows may read and replace. */
export interface FileState extends BaseSettled {
  context?: FileContext | undefined;
}

/** What `parseRows` leaves for the stage that names its rows. */
export interface Parsing {
  /** The names that it was given, or `"auto"` if it was told that there may be none. */
  readonly header: readonly string[] | "auto" | undefined;
  /** With `"auto"`, which drops a last column without a name from the header, and not from the table. */
  readonly widths?: Widths | undefined;
  /** Whether a value beyond the header has been thrown, told or allowed already. */
  readonly isWidthChecked: boolean;
}

/** The field of a cell that its record does not have. Such a cell is empty. */
export const NO_FIELD = -1;

/** How the cells of some rows lie in their records, and how they are put together. */
export interface Layout {
  /** The field of each cell. */
  readonly fields: readonly number[];
  /** Whether `select` has chosen the cells, so that the records may have others. */
  readonly isSelection: boolean;
  readonly shape: Shape;
  /** What the file calls each cell's column. */
  readonly headings: readonly string[] | undefined;
  readonly context: FileContext | undefined;
  /** On the first row that is typed, in case it turns out to be the header. */
  readonly untyped: Untyped | undefined;
}

export interface Untyped {
  /** The cells before typing, and after. */
  readonly cells: readonly unknown[];
  readonly typed: readonly unknown[];
  /** What an empty cell at a position reads as. */
  empty(position: number, name: string | undefined): unknown;
}

/** The values of one column. An array will do. */
export interface ColumnData {
  at(row: number): unknown;
  slice(from: number, to: number): ColumnData;
}

/**
 * Rows that are alike, as they pass from one step of a reading to the next. No row is built yet: a
 * step changes the layout, or adds the values of whole columns. A row that a step has something to
 * say about may come as a group of its own.
 */
export class RowGroup {
  /** The records of the rows, which have one width. A row that the caller has passed in has only its trace. */
  declare readonly source: RecordRange | RowTrace;
  declare readonly count: number;
  declare readonly layout: Layout;
  /** By position. A column that has none is the text of its field. */
  declare readonly values: readonly (ColumnData | undefined)[];
  /** For a group of one row: the issues that reject it. They are told to nobody else. */
  declare readonly faults: Issue[] | undefined;

  constructor(
    source: RecordRange | RowTrace,
    count: number,
    layout: Layout,
    values: readonly (ColumnData | undefined)[] = [],
    faults?: Issue[],
  ) {
    this.source = source;
    this.count = count;
    this.layout = layout;
    this.values = values;
    this.faults = faults;
  }

  get width(): number {
    return this.layout.fields.length;
  }

  cell(row: number, position: number): unknown {
    const values = this.values[position];
    if (values) return values.at(row);
    const field = this.layout.fields[position]!;
    const { block, first } = this.source as RecordRange;
    return field === NO_FIELD ? "" : block.cell(block.firstField(first + row) + field);
  }

  cells(row: number): unknown[] {
    const { source, layout, values, width } = this;
    // Most rows are just their records, whose cells are cut faster in one go.
    const isAsRead = "block" in source && values.length === 0 && !layout.isSelection;
    if (isAsRead && source.block.width(source.first) === width) {
      return source.block.cells(source.first + row);
    }
    const cells = new Array<unknown>(width);
    for (let position = 0; position < cells.length; position++) {
      cells[position] = this.cell(row, position);
    }
    return cells;
  }

  with(layout: Layout, values = this.values, faults = this.faults): RowGroup {
    return new RowGroup(this.source, this.count, layout, values, faults);
  }

  slice(from: number, to = this.count): RowGroup {
    if (from === 0 && to === this.count) return this;
    const { source } = this;
    const part = "block" in source ? { block: source.block, first: source.first + from } : source;
    const values = this.values.map((column) => column?.slice(from, to));
    return new RowGroup(part, to - from, this.layout, values, this.faults);
  }

  placeOf(row: number): RowPlace {
    const { source } = this;
    return "block" in source ? source.block.placeOf(source.first + row) : source;
  }
}

export function rangeOf({ source }: RowGroup): RecordRange | undefined {
  return "block" in source ? source : undefined;
}

/** Whether a cell is this text because its field had it in quotes. */
export function isQuotedAt(group: RowGroup, row: number, position: number, text: string): boolean {
  const { source } = group;
  const field = group.layout.fields[position]!;
  if (!("block" in source)) return source.quoted?.[field] === text;
  if (field === NO_FIELD) return false;
  const own = source.block.firstField(source.first + row) + field;
  return source.block.isQuoted(own) && (!group.values[position] || source.block.cell(own) === text);
}

/** The same rows in memory of their own, for a step that holds them back. */
export function keepGroup(group: RowGroup): RowGroup {
  const { count, layout, faults } = group;
  const range = rangeOf(group);
  if (!range) return group;
  const block = (range.block as Block).slice(range.first, range.first + count).copy();
  const values = group.values.map((column) => column && listOfValues(column, count));
  return new RowGroup({ block, first: 0 }, count, layout, values, faults);
}

export function listOfValues(values: ColumnData, count: number): unknown[] {
  return Array.isArray(values) ? values : times(count, (row) => values.at(row));
}

export function eachRow(group: RowGroup, visit: (row: RowGroup) => void): void {
  for (let row = 0; row < group.count; row++) visit(group.slice(row, row + 1));
}

/** The characters of some cells, with one more for each. */
export function sizeOf(cells: readonly unknown[]): number {
  let size = cells.length;
  for (const cell of cells) if (typeof cell === "string") size += cell.length;
  return size;
}

// A row that is on its own, or that an issue is about, knows its place by a trace.

/** The text that the traces of one block share. */
export interface Origin {
  /** Dropped once reading has moved on, so that a row that is kept does not keep its input. */
  text: string | undefined;
  readonly syntax: Syntax;
}

/** Where a row came from. */
export interface RowTrace extends Trace {
  readonly context: FileContext | undefined;
  readonly line: number;
  readonly record: number;
  readonly layout: Layout;
  /** Absent for a row that the caller has made. */
  readonly origin: Origin | undefined;
  /** The record's bounds in its origin's text. */
  readonly start: number;
  readonly end: number;
  /** By field, the text of each that was in quotes, so that a cell put in its place is not. */
  readonly quoted: readonly unknown[] | undefined;
}

/** Without an `origin`, the trace is only good for placing an issue. */
export function traceAt(group: RowGroup, row: number, origin?: Origin): RowTrace {
  const { source, layout } = group;
  const { context } = layout;
  if (!("block" in source)) return { ...source, context, layout };
  const { block, first: record } = source.block.inText(source.first + row);
  return {
    context,
    line: block.line(record),
    record: block.firstRecord + record,
    isCounted: false,
    layout,
    origin: origin ?? { text: block.text, syntax: block.syntax },
    start: block.start(record),
    end: block.end(record),
    quoted: origin && quotedCells(block, record),
  };
}

/** By field, the text of each that is in quotes. */
export function quotedCells(block: Records, record: number): string[] | undefined {
  if (block.records[RECORD_SIZE * record + RECORD_QUOTED] === 0) return undefined;
  const first = block.firstField(record);
  const quoted = new Array<string>(block.width(record));
  for (let at = 0; at < quoted.length; at++) {
    if (block.isQuoted(first + at)) quoted[at] = block.cell(first + at);
  }
  return quoted;
}
