import type { Emit, Run } from "../../stream/stages/converter.ts";
import type { HeaderOptions } from "../../core/headers/options.ts";
import { Padding } from "../../core/rows/padding.ts";
import { eachRow, type RowGroup } from "../../core/rows/row_group.ts";
import { recordShape } from "../../core/rows/shape.ts";
import type { Column } from "../../core/types/column.ts";
import type { TypeState } from "../../core/types/typer.ts";
import type { ColumnBuffer } from "./_column_buffer.ts";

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
export class Collector<Finished> implements Run<RowGroup> {
  protected length = 0;
  protected names: readonly string[] = [];
  readonly #bufferFor: BufferFor<Finished>;
  readonly #emit: Emit<Collected<Finished>>;
  readonly #state: TypeState;
  readonly #buffers: ColumnBuffer<Finished>[] = [];
  readonly #padding = columnPadding();

  constructor(bufferFor: BufferFor<Finished>, emit: Emit<Collected<Finished>>, state: TypeState) {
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
    if (this.#padding.paysFor(group, Math.max(0, lacking))) return this.#take(group);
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
  protected headerNames({ header }: HeaderOptions): readonly string[] {
    return this.#state.context?.names ?? (typeof header === "object" ? header : []);
  }
}
