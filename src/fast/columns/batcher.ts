import type { HeaderOptions } from "../../core/headers/options.ts";
import { type ColumnKind, unsampled } from "../../core/types/column.ts";
import type { TypeSettings } from "../../core/types/options.ts";
import type { SettledInput } from "../../guess/dialect/converter.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { type ColumnBuffer, ListBuffer } from "./_column_buffer.ts";
import type { FinishedColumn } from "./_finished_column.ts";
import { TextBuffer } from "./_text_buffer.ts";
import { ValueBuffer } from "./_value_buffer.ts";
import { Collector } from "./collector.ts";
import type { ColumnBatch } from "./column_batch.ts";

/** Each column of a batch has its cost, so a batch of a very wide file waits for more input. */
const WIDE = 256;
const LENGTH_PER_COLUMN = 256;

/** What `readColumns` adds to the settled. */
export interface SettledBatches extends SettledInput {
  batcher?: Batcher;
}

/** Gathers rows into batches in Arrow's layout. */
export class Batcher extends Collector<FinishedColumn> {
  readonly #options: HeaderOptions;
  readonly #leastLength: number;
  #hasEmitted = false;
  #waiting = 0;

  constructor(
    options: TypeSettings & HeaderOptions,
    leastLength: number,
    emit: Emit<ColumnBatch>,
    settled: SettledBatches,
  ) {
    super(
      (column, { name, position }) =>
        bufferFor(column ?? unsampled(name, position, options), options),
      emit as Emit<unknown>,
      settled,
    );
    this.#options = options;
    this.#leastLength = leastLength;
    settled.batcher = this;
  }

  /** Ends a batch behind a chunk of this length. */
  afterChunk(length: number): void {
    const width = this.names.length;
    const least = Math.max(this.#leastLength, width > WIDE ? LENGTH_PER_COLUMN * width : 0);
    if ((this.#waiting += length) >= least) this.halt();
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

function bufferFor(
  { spelling, holds: type }: ColumnKind,
  options: TypeSettings,
): ColumnBuffer<FinishedColumn> {
  const { transform, emptyValue: empty } = options;
  const holdsEmpty = !("emptyValue" in options) || empty === null ||
    `${typeof empty}` === type && empty === empty;
  if (transform || type === "any" || !holdsEmpty) return new ListBuffer("any");
  if (type === "bigint") return new ListBuffer(spelling.hasInt64 === false ? "any" : type);
  return type === "string" ? new TextBuffer() : new ValueBuffer(type);
}
