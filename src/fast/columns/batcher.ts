import type { Emit } from "../../stream/stages/converter.ts";
import type { HeaderOptions } from "../../core/headers/options.ts";
import { type ColumnKind, unsampled } from "../../core/types/column.ts";
import type { TypeConfig } from "../../core/types/config.ts";
import type { TypeState } from "../../core/types/typer.ts";
import { type ColumnBuffer, ListBuffer } from "./_column_buffer.ts";
import type { FinishedColumn } from "./_finished_column.ts";
import { TextBuffer } from "./_text_buffer.ts";
import { ValueBuffer } from "./_value_buffer.ts";
import { Collector } from "./collector.ts";
import type { ColumnBatch } from "./column_batch.ts";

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
  readonly #options: HeaderOptions;
  #hasEmitted = false;
  #waiting = 0;

  constructor(
    options: TypeConfig & HeaderOptions,
    spares: SpareBuffers,
    emit: Emit<ColumnBatch>,
    settled: BatchState,
  ) {
    super(
      (column, { name, position }) => {
        const type = bufferTypeOf(column ?? unsampled(name, position, options), options);
        const key = `${position} ${type}`;
        if (!spares.has(key)) spares.set(key, bufferFor(type));
        return spares.get(key)!;
      },
      emit as Emit<unknown>,
      settled,
    );
    this.#options = options;
    settled.batcher = this;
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
    const names = this.headerNames(this.#options);
    if (this.#hasEmitted || this.length > 0 || names.length === 0) return this.halt();
    this.addColumns(names);
    this.emitRows();
  }
}

type BufferType = ColumnKind["holds"];

function bufferTypeOf({ spelling, holds: type }: ColumnKind, options: TypeConfig): BufferType {
  if (options.transform || !holdsEmptyValue(type, options)) return "any";
  if (spelling.hasWords && options.onInvalid === "as sampled") return "any";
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
