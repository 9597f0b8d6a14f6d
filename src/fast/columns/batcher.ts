import type { Collector } from "../../read/columns/_collecting.ts";
import type { Syntax } from "../../core/dialect/syntax.ts";
import { countOrdinary } from "../rows/count_ordinary.ts";
import type { Plan, RowBuilder } from "../rows/plan.ts";
import { type NamedCells, recordShape } from "../../core/rows/shape.ts";
import { WINDOW } from "../../core/tokens/layout.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import type { ColumnType } from "../../core/types/column_type.ts";
import type { Column } from "../../core/types/create_column.ts";
import { toFormat } from "../../core/types/decide_column.ts";
import type { TypeOptions } from "../../core/types/options.ts";
import type { TypedColumns } from "../../core/types/typed_columns.ts";
import { type ColumnBuffer, type Fields, ListBuffer } from "./_column_buffer.ts";
import { passesOn } from "../kernel/passes.ts";
import { TextBuffer } from "./_text_buffer.ts";
import { ValueBuffer } from "./_value_buffer.ts";
import type { BatchColumn, ColumnBatch } from "./column_batch.ts";

/** Records that are taken at first. It doubles, so that a misfit wastes little work. */
const FIRST_STRETCH = 64;

/** Gathers typed rows into batches. */
export class Batcher implements Collector {
  typed: TypedColumns | undefined;
  /** How ordinary records are read, once the stages before this one have said so. */
  plan: Plan | undefined;
  syntax: Syntax | undefined;
  readonly #options: TypeOptions;
  readonly #emit: Emit<ColumnBatch>;
  readonly #buffers: ColumnBuffer[] = [];
  #names: readonly string[] = [];
  #length = 0;
  #hasEmitted = false;
  #stretch = FIRST_STRETCH;

  constructor(options: TypeOptions, emit: Emit<ColumnBatch>) {
    this.#options = options;
    this.#emit = emit;
  }

  get width(): number {
    return this.#names.length;
  }

  push({ shape, cells }: NamedCells): void {
    if (cells.length > this.#names.length) this.#addColumns(shape.names);
    this.#buffers.forEach((buffer, at) =>
      buffer.set(this.#length, at < cells.length ? cells[at] : null)
    );
    this.#length++;
  }

  rowBuilder(plan: Plan): RowBuilder | undefined {
    // Until a row has come, the columns have no buffers.
    if (plan.fields.length > this.#buffers.length) return undefined;
    this.plan = plan;
    return (block, _origin, from, to) => {
      this.syntax = block.syntax;
      const { kernel, kernelOffset: offset } = block;
      return this.take(
        block,
        from,
        to,
        block.firstField(from),
        (record, count) =>
          kernel
            ? passesOn(kernel).countOrdinary(
              offset + record,
              offset + record + count,
              kernel.shift,
              plan.width,
              plan.used,
            )
            : countOrdinary(plan, block, record, count),
      );
    };
  }

  /** Takes records while they are ordinary, and returns the first that is not. */
  take(
    source: Fields,
    from: number,
    to: number,
    firstField: number,
    countOrdinary: (record: number, most: number) => number,
  ): number {
    const { width: step, fields, readers, decimal } = this.plan!;
    let record = from;
    while (record < to) {
      const wanted = Math.min(this.#stretch, to - record);
      const first = firstField + (record - from) * step;
      let count = countOrdinary(record, wanted);
      this.#buffers.forEach((buffer, at) => {
        const strip = { source, field: first + fields[at]!, step, reader: readers?.[at], decimal };
        if (at < fields.length) count = buffer.fill(this.#length, count, strip);
        else for (let row = 0; row < count; row++) buffer.set(this.#length + row, null);
      });
      this.#length += count;
      record += count;
      this.#stretch = count < wanted ? FIRST_STRETCH : Math.min(2 * this.#stretch, WINDOW);
      if (count < wanted) break;
    }
    return record;
  }

  /** Emits the rows that have come since the last batch. */
  flush(): void {
    if (this.#length > 0) this.#emitBatch();
  }

  halt(): void {
    this.flush();
  }

  /** A table without rows gives one empty batch, which has its names. */
  finish(names: readonly string[]): void {
    if (this.#hasEmitted || this.#length > 0 || names.length === 0) return this.flush();
    this.#addColumns(names);
    this.#emitBatch();
  }

  #emitBatch(): void {
    const length = this.#length;
    const columns = this.#buffers.map((buffer) => buffer.finish(length) as BatchColumn);
    this.#length = 0;
    this.#hasEmitted = true;
    this.#emit({ names: [...this.#names], columns, length });
  }

  /** A column that first appears in a later row is `null` above it. */
  #addColumns(names: readonly string[]): void {
    const columns = this.typed?.columnsOf(recordShape(names), names.length);
    for (let at = this.#buffers.length; at < names.length; at++) {
      const buffer = bufferFor(columns?.[at] ?? this.#unsampled(names[at]!, at), this.#options);
      for (let row = 0; row < this.#length; row++) buffer.set(row, null);
      this.#buffers.push(buffer);
    }
    this.#names = names;
  }

  #unsampled(name: string, at: number): Column {
    const { types } = this.#options;
    const given = typeof types === "object" ? types as Record<string, ColumnType> : {};
    const format = toFormat(Object.hasOwn(given, name) ? given[name] : given[at]);
    return { reader: undefined, decision: {}, ...format && { format } };
  }
}

function bufferFor({ format, isMixed }: Column, options: TypeOptions): ColumnBuffer {
  const type = format?.type === "percent" ? "number" : format?.type ?? "string";
  const { transform, emptyValue: empty } = options;
  const holdsEmpty = !("emptyValue" in options) || empty === null ||
    `${typeof empty}` === type && empty === empty;
  if (transform || isMixed || !holdsEmpty) return new ListBuffer("any");
  if (type === "bigint") return new ListBuffer(format!.hasInt64 === false ? "any" : type);
  return type === "string" ? new TextBuffer() : new ValueBuffer(type);
}
