import type { HeaderOptions } from "../../core/headers/options.ts";
import type { Draft } from "../../core/rows/draft.ts";
import { Padding } from "../../core/rows/padding.ts";
import { recordShape } from "../../core/rows/shape.ts";
import type { Settled } from "../../core/settled.ts";
import type { Block } from "../../core/tokens/block.ts";
import { WINDOW } from "../../core/tokens/layout.ts";
import type { Column } from "../../core/types/column.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { type Plan, type RowBuilder, type RowRun, stripOf } from "../rows/plan.ts";
import type { ColumnBuffer } from "./_column_buffer.ts";

/** Records that are taken at first. It doubles, so that a misfit wastes little work. */
const FIRST_STRIDE = 64;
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
export class Collector<Finished> implements RowRun<Draft> {
  /** Whether ordinary records come straight from their blocks. */
  isDirect = false;
  protected length = 0;
  protected names: readonly string[] = [];
  readonly #bufferFor: BufferFor<Finished>;
  readonly #emit: Emit<Collected<Finished>>;
  readonly #settled: Settled;
  readonly #buffers: ColumnBuffer<Finished>[] = [];
  readonly #padding = columnPadding();
  #stride = FIRST_STRIDE;

  constructor(
    bufferFor: BufferFor<Finished>,
    emit: Emit<Collected<Finished>>,
    settled: Settled,
  ) {
    this.#bufferFor = bufferFor;
    this.#emit = emit;
    this.#settled = settled;
  }

  push({ shape, cells, provenance }: Draft): void {
    const surplus = cells.length - this.names.length;
    this.#padding.earn(cells.length);
    this.#padding.spend(surplus > 0 ? surplus * this.length : -surplus, provenance);
    if (cells.length > this.names.length) this.addColumns(shape.names!, cells);
    this.#buffers.forEach((buffer, at) =>
      buffer.set(this.length, at < cells.length ? cells[at] : null)
    );
    this.length++;
  }

  rowBuilder(plan: Plan): RowBuilder | undefined {
    // Until a row has come, the columns have no buffers.
    if (plan.fields.length > this.#buffers.length) return undefined;
    this.isDirect = true;
    return (block, _origin, from, to) => {
      // Rows that cost more than they earn come one by one, so that the first too many is known.
      if (this.#buffers.length > PADDING_RATE * plan.fields.length) return from;
      for (let record = from; record < to;) {
        const wanted = Math.min(this.#stride, to - record);
        const taken = this.#take(plan, block, record, wanted);
        record += taken;
        this.#stride = taken < wanted ? FIRST_STRIDE : Math.min(2 * this.#stride, WINDOW);
        if (taken < wanted) return record;
      }
      return to;
    };
  }

  /** Column by column, so that each loop stays on one kind of value and one destination. */
  #take(plan: Plan, block: Block, record: number, count: number): number {
    this.#buffers.forEach((buffer, at) => {
      if (at >= plan.fields.length) buffer.pad(this.length, count);
      else count = buffer.fill(this.length, count, stripOf(plan, block, record, at));
    });
    this.#padding.earn(count * plan.fields.length);
    this.#padding.spend(count * (this.#buffers.length - plan.fields.length));
    this.length += count;
    return count;
  }

  protected emitRows(): void {
    const { length } = this;
    this.length = 0;
    const columns = this.#buffers.map((buffer) => buffer.finish(length));
    this.#emit({ names: [...this.names], columns, length });
  }

  /** A column that first appears in a later row is `null` above it. */
  protected addColumns(names: readonly string[], row: readonly unknown[] = []): void {
    const columns = this.#settled.typed?.columnsOf(recordShape(names), names.length);
    for (let position = this.#buffers.length; position < names.length; position++) {
      const place = { name: names[position]!, position, firstCell: row[position] };
      const buffer = this.#bufferFor(columns?.[position], place);
      buffer.pad(0, this.length);
      this.#buffers.push(buffer);
    }
    if (names.length > this.names.length) this.names = names;
  }

  /** The header's names, which a table without rows still has. */
  protected headerNames({ header }: HeaderOptions): readonly string[] {
    return this.#settled.context?.names ?? (typeof header === "object" ? header : []);
  }
}
