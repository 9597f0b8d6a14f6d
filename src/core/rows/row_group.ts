import { times } from "../../stream/helpers/basics.ts";
import type { Context, PipelineState, Trace } from "../../stream/stages/stage.ts";
import type { Syntax } from "../dialect/dialect.ts";
import {
  createError,
  type Issue,
  type Position,
  type RowPlace,
  START,
  startOfRow,
} from "../issues/issues.ts";
import { type Block, type RecordRange, scanText } from "../tokens/block.ts";
import type { Locator, Records } from "../tokens/records.ts";
import type { Widths } from "./reporter.ts";
import type { Shape } from "./shape.ts";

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
export interface FileState extends PipelineState {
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
  const block = range.block.slice(range.first, range.first + count).copy();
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
    record: block.number(record),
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
  const [first, width] = [block.firstField(record), block.width(record)];
  let quoted: string[] | undefined;
  for (let at = 0; at < width; at++) {
    if (!block.isQuoted(first + at)) continue;
    quoted ??= new Array<string>(width);
    quoted[at] = block.cell(first + at);
  }
  return quoted;
}

// A trace has no offsets of its cells. The rare question about one is answered by scanning again.

interface Rescan {
  readonly start: number;
  readonly block: Block;
  locate: Locator;
  offset: number;
}

/** For each text, the last record that was scanned again, as its cells are asked about one by one. */
const rescanned = /* @__PURE__ */ new WeakMap<Origin, Rescan>();

function rescan(row: RowTrace): Rescan | undefined {
  const { origin, start, end } = row;
  if (origin?.text === undefined) return undefined;
  const last = rescanned.get(origin);
  if (last?.start === start && last.block.firstLine === row.line) return last;

  const { syntax } = origin;
  const text = start < end ? origin.text.slice(start, end) : syntax.newline || "\n";
  const block = scanText(text, syntax, 1);
  if (block.count === 0) return undefined;
  block.firstLine = row.line;
  block.firstRecord = row.record;
  const found = { start, block, locate: block.locator(0), offset: 0 };
  rescanned.set(origin, found);
  return found;
}

/** A position beyond the layout is that of a cell which the row has lost on its way. */
function fieldOf({ layout }: RowTrace, position: number): number {
  const field = layout.fields[position] ?? position;
  return field === NO_FIELD ? Infinity : field;
}

/** Where a cell is, or where its record starts if the input is no longer at hand. */
export function positionOfCell(row: RowTrace, position?: number): Position {
  return positionOfField(row, position === undefined ? Infinity : fieldOf(row, position));
}

export function positionOfField(row: RowTrace, field: number): Position {
  const found = rescan(row);
  if (!found) return startOfRow(row);
  const { block } = found;
  const offset = field < block.width(0) ? block.offset(field) : 0;
  if (offset < found.offset) found.locate = block.locator(0);
  found.offset = offset;
  return found.locate(offset);
}

/** A cell as the file spells it, if the input is still at hand. */
export function spellingOf(row: RowTrace, position: number): string | undefined {
  const block = rescan(row)?.block;
  const field = fieldOf(row, position);
  return block && field < block.width(0) ? block.cell(field) : undefined;
}

/** The records of some rows, with the fields that are not selected too, if the input is still at hand. */
export function recordsOf({ source }: RowGroup): RecordRange | undefined {
  if ("block" in source) return source;
  const block = rescan(source)?.block;
  return block && { block, first: 0 };
}

/** All the fields of a row's record, for rows that are still in their block. */
export function fieldsOf(group: RowGroup, row: number): string[] {
  const { block, first } = rangeOf(group)!;
  return block.cells(first + row);
}

/** What the file calls a cell's column. `key` is its name, or else its position. */
export function headingOf({ layout }: RowTrace, position: number, key: string | number): string {
  const heading = layout.headings?.[position]?.trim();
  return heading || (typeof key === "string" ? key : `column ${key + 1}`);
}

/** The cells that may be made up before any input has paid for them. */
const RESERVE = 1 << 20;

/**
 * The account of the cells that are made up for short rows. A wide header over many short rows would
 * else take memory and time as the square of the input's size.
 */
export class Padding {
  /** How many cells one unit of input pays for. */
  readonly rate: number;
  readonly #mostSaved: number;
  #credit = RESERVE;

  /** Credit beyond `mostSaved` lapses, so that it cannot all be spent at once. */
  constructor(rate: number, mostSaved = RESERVE) {
    this.rate = rate;
    this.#mostSaved = mostSaved;
  }

  earn(size: number): void {
    this.#credit = Math.min(this.#credit + this.rate * size, this.#mostSaved);
  }

  /** Throws `limit_exceeded` at this row if the input so far has not paid for the cells. */
  spend(cells: number, row: RowPlace = START): void {
    this.#credit -= cells;
    if (this.#credit >= 0) return;
    throw createError({
      code: "limit_exceeded",
      cause: "the rows lack far more cells than they have",
      advice: [
        { action: "check the header and the widest row" },
        { action: "name the columns that you need in", option: "select" },
      ],
    }, startOfRow(row));
  }
}

/** Books rows that each lack some cells, if their own cells pay for those. */
export function paysFor(padding: Padding, { count, width }: RowGroup, lacking: number): boolean {
  const left = width - lacking / padding.rate;
  if (left >= 0) padding.earn(count * left);
  return left >= 0;
}
