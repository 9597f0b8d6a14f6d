import type { HeaderOptions } from "../../core/headers/options.ts";
import type { Settled } from "../../core/settled.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { ColumnBuilder } from "./_column_builder.ts";
import { Collector } from "./collector.ts";
import type { Columns, ColumnValues } from "./columns.ts";

/** Gathers a whole table into plain arrays and `Float64Array`s. */
export class WholeTable extends Collector<ColumnValues> {
  readonly #options: HeaderOptions;

  constructor(options: HeaderOptions, emit: Emit<Columns>, settled: Settled) {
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

  end(): void {
    this.addColumns(this.headerNames(this.#options));
    this.emitRows();
  }
}
