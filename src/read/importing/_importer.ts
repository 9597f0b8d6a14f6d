import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import { pass } from "../../core/issues/finding.ts";
import { limitsOf } from "../../core/tokens/limits.ts";
import type { WatchFor } from "../../core/tokens/quote_watch.ts";
import type { SettledInput } from "../../guess/dialect/converter.ts";
import { RunawayWatch } from "../../guess/records/runaway_watch.ts";
import type { AsideRow } from "../../guess/records/table_reader.ts";
import { abortable } from "../../stream/combinators/abortable.ts";
import { applyStage } from "../../stream/stages/apply.ts";
import { compose } from "../../stream/stages/compose.ts";
import { type Emit, type Run, startChain } from "../../stream/stages/converter.ts";
import { chainStage } from "../../stream/stages/converter_flow.ts";
import { type Flow, ignore } from "../../stream/stages/flow.ts";
import { sliced } from "../../stream/stages/slices.ts";
import type { Chunk, Source } from "../../stream/stages/stage.ts";
import { blockChain } from "../chains/chain.ts";
import type { Fate } from "../chains/links.ts";
import type { ReadSettings } from "../chains/options.ts";
import { readTables } from "../chains/read_tables.ts";
import { type Meter, metered } from "./_metered.ts";
import { RowJudge } from "./_row_judge.ts";
import { type Candidate, Sorter } from "./_sorter.ts";
import { TableRun } from "./_table_run.ts";
import { type Terms, termsOf } from "./_terms.ts";
import { asImportError, checkTableless } from "./_useless_file.ts";
import type { AnyImportOptions } from "./options.ts";
import type { ImportedRow, SkippedRow } from "./result.ts";

/** What the two ways of importing do differently. */
export interface Manner extends Pick<ReadSettings, "lateCells" | "onMisfit">, Meter {
  /** Rows that are kept give their cells only if they are rejected, and are asked about afterwards. */
  readonly fate: Fate;
}

/** One reading of an input, which gives each of its rows as accepted, rejected or skipped. */
export class Importer {
  /** The tables that have been read. A stream remembers only the last. */
  readonly tables: TableRun[] = [];
  readonly #options: AnyImportOptions;
  readonly #manner: Manner;
  readonly #terms: Terms;
  readonly #settled: SettledInput = {};
  #detected: DetectedDialect | undefined;

  constructor(options: AnyImportOptions, manner: Manner) {
    this.#options = options;
    this.#manner = manner;
    this.#terms = termsOf(options);
  }

  read(source: Source<Chunk>): Flow<ImportedRow<unknown>> {
    const { signal, schema, maxRows } = this.#options;
    const candidates = sliced(compose(
      metered(this.#manner),
      chainStage<Chunk, Candidate | SkippedRow>([(emit) => this.#start(emit)]),
    ));
    const rows = new RowJudge(applyStage(source, candidates), {
      schema,
      properties: this.#terms.properties,
      maxRows,
      explain: (error) => asImportError(error, this.tables.at(-1)?.names),
    });
    return signal ? applyStage(rows, abortable(signal)) : rows;
  }

  /** How the file is written. Any reader finds the same table with it. */
  get dialect(): DetectedDialect {
    const [table] = this.tables;
    return {
      ...this.#detected!,
      encoding: this.#settled.input?.encoding ?? "utf-8",
      header: table?.names.some(Boolean) ?? false,
      ...table && { skipRows: table.start.record - 1 },
    };
  }

  #start(emit: Emit<Candidate | SkippedRow>): Run<Chunk> {
    const { fate, lateCells, onMisfit } = this.#manner;
    const { choice, expected } = this.#terms;
    const settings: ReadSettings = {
      ...this.#terms.settings,
      lateCells,
      onMisfit,
      watchQuotes: this.#watchQuotes,
      onDialect: (dialect) => {
        this.#detected = dialect;
        this.#options.onDialect?.(dialect);
      },
    };
    const sorter = new Sorter(emit, fate === "streamed");
    const reader = readTables(settings, {
      choice,
      expected,
      keepAdvice: pass("table", false, "to keep them"),
      start: (own, start) => {
        if (fate === "streamed") this.tables.pop();
        this.tables.push(new TableRun(start, own, fate, sorter));
        return this.tables.at(-1)!.run;
      },
      aside: (row) => this.#skip(row, sorter),
      lacksTable: (count) => checkTableless(settings, count),
    });
    const last = { push: ignore, end: () => sorter.release() };
    return startChain([...blockChain(settings), () => reader, () => last], ignore, this.#settled);
  }

  #skip({ role, table, cells, line }: AsideRow, sorter: Sorter): void {
    sorter.skip({ role, table, cells, line });
    if (!sorter.isFull) return;
    // The sample of types ends early, so that memory stays bounded.
    this.tables.at(-1)?.run.halt();
    sorter.release();
  }

  readonly #watchQuotes: WatchFor = (text, isFinal) => {
    const { syntax, width } = this.#settled;
    const { maxRecordSize } = limitsOf(this.#terms.settings);
    return new RunawayWatch(text, isFinal, { syntax: syntax!, width, maxRecordSize });
  };
}
