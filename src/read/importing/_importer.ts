import { abortable } from "../../stream/combinators/abortable.ts";
import { applyStage } from "../../stream/stages/apply.ts";
import { compose } from "../../stream/stages/compose.ts";
import type { Flow } from "../../stream/stages/flow.ts";
import { pacedStage } from "../../stream/stages/paced.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { Chunk, Source } from "../../stream/stages/stage.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import { type Meter, metered } from "./_metered.ts";
import { Reading } from "./_reading.ts";
import { RowJudge, type SinkFor } from "./_row_judge.ts";
import type { DataRows, TableRun } from "./_table_run.ts";
import type { ImportConfig } from "./_terms.ts";
import type { SkippedRow } from "./result.ts";

/** One reading of an input, which gives each of its rows as accepted, rejected or skipped. */
export class Importer {
  readonly #config: ImportConfig;
  #reading: Reading | undefined;

  constructor(config: ImportConfig) {
    this.#config = config;
  }

  read<Out>(source: Source<Chunk>, meter: Meter, sinkFor: SinkFor<Out>): Flow<Out> {
    const config = this.#config;
    const reading = pacedStage<Chunk, DataRows | SkippedRow>((emit, state) => {
      this.#reading = new Reading(config, emit, state);
      return this.#reading;
    });
    const sorted = applyStage(source, sliced(compose(metered(meter), reading)));
    const rows = new RowJudge(sorted, config, sinkFor);
    const { signal } = config.options;
    return signal ? applyStage(rows, abortable(signal)) : rows;
  }

  /** The tables that have been read. A stream remembers only the first and the last. */
  get tables(): readonly TableRun[] {
    return this.#reading?.tables ?? [];
  }

  /** How the file is written. Any reader finds the same table with it. */
  get dialect(): DetectedDialect {
    const [table] = this.tables;
    const { describe, input } = this.#reading!.state;
    return {
      ...describe!(),
      encoding: input?.encoding ?? "utf-8",
      header: table?.names.some(Boolean) ?? false,
      ...table && { skipRows: table.start.record - 1 },
    };
  }
}
