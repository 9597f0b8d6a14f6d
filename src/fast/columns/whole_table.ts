import type { Emit } from "../../stream/stages/converter.ts";
import type { HeaderOptions } from "../../core/headers/options.ts";
import type { RowGroup } from "../../core/rows/row_group.ts";
import type { TypeState } from "../../core/types/typer.ts";
import { Repeats } from "../rows/repeats.ts";
import { ColumnBuilder } from "./_column_builder.ts";
import { Collector } from "./collector.ts";
import type { Columns, ColumnValues } from "./columns.ts";

/** Gathers a whole table into plain arrays and `Float64Array`s. */
export class WholeTable extends Collector<ColumnValues> {
  readonly #options: HeaderOptions;
  readonly #repeats = new Repeats();

  constructor(options: HeaderOptions, emit: Emit<Columns>, settled: TypeState) {
    super(
      (column, { firstCell }) =>
        new ColumnBuilder(
          column?.holds === "number" || typeof firstCell === "number",
        ),
      emit,
      settled,
    );
    this.#options = options;
  }

  override push(group: RowGroup): void {
    this.#repeats.mark(group);
    super.push(group);
  }

  end(): void {
    this.addColumns(this.headerNames(this.#options));
    this.emitRows();
  }
}
