import type { Brief } from "../../core/brief.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import { abortable } from "../../stream/combinators/abortable.ts";
import { applyStage } from "../../stream/stages/apply.ts";
import { compose } from "../../stream/stages/compose.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import type { Flow } from "../../stream/stages/flow.ts";
import { pacedStage } from "../../stream/stages/paced.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { Chunk, Source } from "../../stream/stages/stage.ts";
import type { BaseSettled } from "../../stream/stages/trace.ts";
import { type Meter, metered } from "./_metered.ts";
import { Reading } from "./_reading.ts";
import { RowJudge } from "./_row_judge.ts";
import type { RowSink } from "./_row_sink.ts";
import type { DataRows } from "./_sorter.ts";
import type { TableRun } from "./_table_run.ts";
import type { Terms } from "./_terms.ts";
import { DEFAULT_MAX_ISSUES } from "./options.ts";
import type { SkippedRow } from "./result.ts";

/** What the two ways of importing do differently. */
export interface Manner extends Pick<Brief, "isIgnored">, Meter {
  /** Rows that are kept all have a say in their types, and give their cells only if they are rejected. */
  readonly keepsRows: boolean;
}

/** One reading of an input, which gives each of its rows as accepted, rejected or skipped. */
export class Importer {
  readonly #terms: Terms;
  readonly #manner: Manner;
  #reading: Reading | undefined;

  constructor(terms: Terms, manner: Manner) {
    this.#terms = terms;
    this.#manner = manner;
  }

  read<Out>(source: Source<Chunk>, sinkFor: (emit: Emit<Out>) => RowSink): Flow<Out> {
    const { options, validator } = this.#terms;
    const sorted = sliced(compose(
      metered(this.#manner),
      pacedStage<Chunk, DataRows | SkippedRow>((emit, settled) => this.#start(emit, settled)),
    ));
    const rows = new RowJudge(applyStage(source, sorted), {
      options,
      validator,
      sinkFor,
    });
    return options.signal ? applyStage(rows, abortable(options.signal)) : rows;
  }

  /** The tables that have been read. A stream remembers only the first and the last. */
  get tables(): readonly TableRun[] {
    return this.#reading?.tables ?? [];
  }

  /** How the file is written. Any reader finds the same table with it. */
  get dialect(): DetectedDialect {
    const [table] = this.tables;
    const { describe, input } = this.#reading!.settled;
    return {
      ...describe!(),
      encoding: input?.encoding ?? "utf-8",
      header: table?.names.some(Boolean) ?? false,
      ...table && { skipRows: table.start.record - 1 },
    };
  }

  #start(emit: Emit<DataRows | SkippedRow>, settled: BaseSettled): Reading {
    const { keepsRows, isIgnored } = this.#manner;
    const { options } = this.#terms;
    const { maxRows = Infinity, maxIssues = DEFAULT_MAX_ISSUES } = options;
    const wholeUpTo = keepsRows ? { rows: maxRows, faults: maxIssues } : undefined;
    const brief = { ...this.#terms.brief, keepsRows, wholeUpTo, isIgnored };
    this.#reading = new Reading({ ...this.#terms, brief }, emit, settled);
    return this.#reading;
  }
}
