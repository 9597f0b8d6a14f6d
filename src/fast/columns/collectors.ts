// Gathers typed rows into columns: in batches, or as one table.
import { joinLists } from "../../stream/helpers/basics.ts";
import type { Emit, Run } from "../../stream/stages/converter.ts";
import type { HeaderOptions } from "../../core/headers/namer.ts";
import { eachRow, Padding, paysFor, type RowGroup } from "../../core/rows/row_group.ts";
import { recordShape } from "../../core/rows/shape.ts";
import type { Block } from "../../core/tokens/block.ts";
import { type Column, type ColumnKind, unsampled } from "../../core/types/column.ts";
import type { TypeConfig } from "../../core/types/sample.ts";
import type { TypeState } from "../../core/types/typer.ts";
import type { Strip } from "../kernel/instance.ts";
import { AS_TEXT, KernelValues, Repeats, stripOf, textOf } from "../rows/kernel_values.ts";
import {
  type BatchColumn,
  bitAt,
  type ColumnBatch,
  ColumnBuffer,
  FinishedColumn,
  ListBuffer,
  setOthers,
  TextBuffer,
  toBits,
  ValueBuffer,
} from "./column_batch.ts";

/** The nulls that may be made up for each cell. They take far less than the key of a record. */
const PADDING_RATE = 64;

/** The account of the nulls in columns that only some rows have. */
export function columnPadding(): Padding {
  return new Padding(PADDING_RATE, Infinity);
}

/** Some rows, column by column. */
export interface Collected<Finished> {
  readonly names: string[];
  readonly columns: Finished[];
  readonly length: number;
}

/** Makes the buffer of a column. There is no `column` yet if the table has no row. */
export type BufferFor<Finished> = (
  column: Column | undefined,
  place: { readonly name: string; readonly position: number; readonly firstCell: unknown },
) => ColumnBuffer<Finished>;

/** Gathers typed rows into columns, and emits them when it is flushed and at the end. */
class Collector<Finished> implements Run<RowGroup> {
  protected length = 0;
  protected names: readonly string[] = [];
  readonly #options: HeaderOptions;
  readonly #bufferFor: BufferFor<Finished>;
  readonly #emit: Emit<Collected<Finished>>;
  readonly #state: TypeState;
  readonly #buffers: ColumnBuffer<Finished>[] = [];
  readonly #padding = columnPadding();

  constructor(
    options: HeaderOptions,
    bufferFor: BufferFor<Finished>,
    emit: Emit<Collected<Finished>>,
    state: TypeState,
  ) {
    this.#options = options;
    this.#bufferFor = bufferFor;
    this.#emit = emit;
    this.#state = state;
  }

  /** Whether it has had a row, so that no step before it holds a sample any more. */
  get hasStarted(): boolean {
    return this.#buffers.length > 0;
  }

  push(group: RowGroup): void {
    const lacking = this.names.length - group.width;
    if (lacking < 0) {
      this.#padding.spend(-lacking * this.length, group.placeOf(0));
      this.addColumns(group.layout.shape.names!, group.cells(0));
    }
    if (paysFor(this.#padding, group, Math.max(0, lacking))) return this.#take(group);
    eachRow(group, (row) => {
      this.#padding.earn(row.width);
      this.#padding.spend(lacking, row.placeOf(0));
      this.#take(row);
    });
  }

  #take(group: RowGroup): void {
    this.#buffers.forEach((buffer, position) => {
      if (position < group.width) buffer.fill(this.length, group, position);
      else buffer.pad(this.length, group.count);
    });
    this.length += group.count;
  }

  protected emitRows(): void {
    const { length } = this;
    this.length = 0;
    const columns = this.#buffers.map((buffer) => buffer.finish(length));
    this.#emit({ names: [...this.names], columns, length });
  }

  /** A column that first appears in a later row is `null` above it. */
  protected addColumns(names: readonly string[], row: readonly unknown[] = []): void {
    const columns = this.#state.typed?.columnsOf(recordShape(names), names.length);
    for (let position = this.#buffers.length; position < names.length; position++) {
      const place = { name: names[position]!, position, firstCell: row[position] };
      const buffer = this.#bufferFor(columns?.[position], place);
      buffer.pad(0, this.length);
      this.#buffers.push(buffer);
    }
    if (names.length > this.names.length) this.names = names;
  }

  /** The header's names, which a table without rows still has. */
  protected headerNames(): readonly string[] {
    const { header } = this.#options;
    return this.#state.context?.names ?? (typeof header === "object" ? header : []);
  }
}

/** Each column of a batch has its cost, so a batch of a very wide file waits for more input. */
const WIDE = 256;
const LENGTH_PER_COLUMN = 256;

/** Buffers that runs may share, one after the other, so that each need not grow its own. */
export type SpareBuffers = Map<string, ColumnBuffer<FinishedColumn>>;

/** What the batcher leaves for the steps that feed it. */
export interface BatchState extends TypeState {
  batcher?: Batcher;
}

/** Gathers rows into batches in Arrow's layout. */
export class Batcher extends Collector<FinishedColumn> {
  #hasEmitted = false;
  #waiting = 0;

  constructor(
    options: TypeConfig & HeaderOptions,
    spares: SpareBuffers,
    emit: Emit<ColumnBatch>,
    state: BatchState,
  ) {
    super(
      options,
      (column, { name, position }) => {
        const type = bufferTypeOf(column ?? unsampled(name, position, options), options);
        const key = `${position} ${type}`;
        if (!spares.has(key)) spares.set(key, bufferFor(type));
        return spares.get(key)!;
      },
      emit as Emit<unknown>,
      state,
    );
    state.batcher = this;
  }

  /** Ends a batch behind a chunk of this length. */
  afterChunk(length: number): void {
    const width = this.names.length;
    const least = width > WIDE ? LENGTH_PER_COLUMN * width : 0;
    this.#waiting += length;
    if (this.#waiting >= least) this.halt();
  }

  halt(): void {
    if (this.length === 0) return;
    this.#hasEmitted = true;
    this.#waiting = 0;
    this.emitRows();
  }

  /** A table without rows gives one empty batch, which has its names. */
  end(): void {
    const names = this.headerNames();
    if (this.#hasEmitted || this.length > 0 || names.length === 0) return this.halt();
    this.addColumns(names);
    this.emitRows();
  }
}

type BufferType = ColumnKind["holds"];

function bufferTypeOf({ spelling, holds: type }: ColumnKind, options: TypeConfig): BufferType {
  if (options.transform || !holdsEmptyValue(type, options)) return "any";
  if (spelling.hasWords && options.onMisguess === "as sampled") return "any";
  const isTooWide = type === "bigint" && spelling.hasInt64 === false;
  return isTooWide ? "any" : type;
}

/** A buffer of numbers has NaN for `null`, and so cannot hold NaN itself. */
function holdsEmptyValue(type: BufferType, options: TypeConfig): boolean {
  const { emptyValue } = options;
  if (!("emptyValue" in options) || emptyValue === null) return true;
  const wanted = type === "decimal" ? "string" : type;
  return `${typeof emptyValue}` === wanted && !Number.isNaN(emptyValue);
}

function bufferFor(type: BufferType): ColumnBuffer<FinishedColumn> {
  if (type === "any" || type === "bigint") return new ListBuffer(type);
  return type === "string" || type === "decimal" ? new TextBuffer(type) : new ValueBuffer(type);
}

/** A batch without its first rows. Its columns have `at` even if they came from another thread. */
export function rowsFrom({ names, columns, length }: ColumnBatch, from: number): ColumnBatch {
  const rest = columns.map(({ type, values, validity, offsets }) => {
    if (from === 0) return new FinishedColumn(type, length, values, validity, offsets);
    const bitsOf = (bits: Uint8Array) => toBits(length - from, (row) => bitAt(bits, from + row));
    const start = offsets?.[from] ?? from;
    return new FinishedColumn(
      type,
      length - from,
      type === "boolean" ? bitsOf(values) : values.slice(start),
      validity && bitsOf(validity),
      offsets?.slice(from).map((offset) => offset - start),
    );
  });
  return { names, columns: rest as BatchColumn[], length: length - from };
}

/** A column of numbers, with NaN for empty cells, or an array of any other values. */
export type ColumnValues = Float64Array | unknown[];

/** A table, column by column. */
export interface Columns {
  /** The name of each column. */
  readonly names: string[];
  /** The values of each column, in the order of `names`. */
  readonly columns: ColumnValues[];
  /** The number of rows. */
  readonly length: number;
}

/** Fewer records say too little about the length of the rest. */
const LEAST_BASIS = 100;

/** One column of a whole table, as it grows. */
class ColumnBuilder extends ColumnBuffer<ColumnValues> {
  #numbers: Float64Array | undefined;
  /**
   * Other values are gathered in short lists, and joined at the end. Putting new strings straight
   * into one long, old array would make the garbage collector track each of them.
   */
  #lists: unknown[][] = [];
  /** The row at which the last list starts. */
  #start = 0;

  constructor(isNumeric: boolean) {
    super();
    if (isNumeric) this.#numbers = new Float64Array(8);
  }

  set(row: number, value: unknown): void {
    if (this.#numbers) {
      const numbers = this.#reserve(row + 1);
      if (typeof value === "number" || value === null) {
        numbers[row] = value ?? NaN;
        return;
      }
      // A value that a Float64Array cannot hold widens the column to an array.
      this.#lists = [Array.from(numbers.subarray(0, row), (one) => Number.isNaN(one) ? null : one)];
      this.#numbers = undefined;
    }
    const list = this.#lists.at(-1) ?? this.#startList(row, 0);
    list[row - this.#start] = value;
  }

  override fill(row: number, group: RowGroup, position: number): void {
    const values = group.values[position];
    if (!this.#numbers) {
      const list = this.#startList(row, group.count);
      const strip = stripOf(group, position);
      return strip ? copyTexts(list, strip) : copyCells(list, group, position);
    }
    if (!(values instanceof KernelValues) || !holdsNumbers(values)) {
      return super.fill(row, group, position);
    }
    this.#expect(row, values.strip.block);
    this.#reserve(row + group.count).set(values.numbers, row);
    setOthers(this, row, values);
  }

  /** Where a whole text is being read, one block tells how many rows will follow. */
  #expect(row: number, block: Block): void {
    const span = block.start(block.count) - block.start(0);
    const rest = block.text.length - block.start(0);
    const hasRoom = row + block.count < this.#numbers!.length;
    if (hasRoom || block.count < LEAST_BASIS || rest < 4 * span) return;
    this.#reserve(row + Math.ceil(1.05 * block.count * rest / span));
  }

  finish(length: number): ColumnValues {
    const numbers = this.#numbers?.subarray(0, length);
    if (numbers) return length > 0.9 * this.#numbers!.length ? numbers : numbers.slice();
    this.#startList(length, 0);
    return joinLists(this.#lists);
  }

  /** Ends the last list before `row`. */
  #startList(row: number, length: number): unknown[] {
    const last = this.#lists.at(-1);
    if (last) last.length = row - this.#start;
    this.#start = row;
    const list = new Array<unknown>(length);
    this.#lists.push(list);
    return list;
  }

  #reserve(length: number): Float64Array {
    const numbers = this.#numbers!;
    if (length <= numbers.length) return numbers;
    this.#numbers = new Float64Array(Math.max(length, 2 * numbers.length));
    this.#numbers.set(numbers);
    return this.#numbers;
  }
}

function holdsNumbers({ kind, numbers, others }: KernelValues): boolean {
  if (kind !== "number" && numbers.includes(AS_TEXT)) return false;
  const isNumeric = kind === "number" || kind.endsWith("cell");
  return isNumeric && others.every((value) => typeof value === "number" || value === null);
}

/** Both take nothing that belongs to one run, so the engine keeps their optimised code between runs. */
function copyTexts(list: unknown[], { block, field, step }: Strip): void {
  for (let row = 0; row < list.length; row++, field += step) list[row] = textOf(block, field);
}

function copyCells(list: unknown[], group: RowGroup, position: number): void {
  for (let row = 0; row < list.length; row++) list[row] = group.cell(row, position);
}

/** Gathers a whole table into plain arrays and `Float64Array`s. */
export class WholeTable extends Collector<ColumnValues> {
  readonly #repeats = new Repeats();

  constructor(options: HeaderOptions, emit: Emit<Columns>, state: TypeState) {
    super(
      options,
      (column, { firstCell }) =>
        new ColumnBuilder(
          column?.holds === "number" || typeof firstCell === "number",
        ),
      emit,
      state,
    );
  }

  override push(group: RowGroup): void {
    this.#repeats.mark(group);
    super.push(group);
  }

  end(): void {
    this.addColumns(this.headerNames());
    this.emitRows();
  }
}
