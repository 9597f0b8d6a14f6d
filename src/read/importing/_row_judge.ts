import { isThenable } from "../../stream/helpers/inspect.ts";
import { breathing } from "../../stream/stages/breathing.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { type Delay, DONE, type Flow, WAIT } from "../../stream/stages/flow.ts";
import { Relay } from "../../stream/stages/relay.ts";
import type { Issue } from "../../core/issues/csv_error.ts";
import { fieldsOf, positionOfCell } from "../../core/rows/rescan.ts";
import { type RowTrace, traceAt } from "../../core/rows/row_group.ts";
import type { Verdict } from "../../core/types/validate.ts";
import { byPlace } from "./_issue_list.ts";
import type { DataRows } from "./_table_run.ts";
import type { ImportConfig } from "./_terms.ts";
import { UniqueFields } from "./_unique.ts";
import { asImportError, limitExceeded } from "./_useless_file.ts";
import type { Validator } from "./_validator.ts";
import type { ImportedRow, RejectedRow, SkippedRow } from "./result.ts";

/** Looking at the clock costs a tenth of what a fast schema does. */
const ROWS_PER_GLANCE = 32;

/** What takes each row once it is judged. */
export interface RowSink {
  accept(record: unknown, line: number, cells: string[] | undefined): void;
  /** For a sink that keeps all rows: it takes many at once. */
  acceptAll?(rows: DataRows): void;
  reject(row: RejectedRow): void;
  skip(row: SkippedRow): void;
}

export type SinkFor<Out> = (emit: Emit<Out>) => RowSink;

/** The sink of a stream, which hands each row on. */
export const emitting: SinkFor<ImportedRow<unknown>> = (emit) => ({
  accept: (record, line, cells) => emit({ status: "accepted", line, cells: cells!, record }),
  reject: (row) => emit({ status: "rejected", ...row }),
  skip: (row) => emit({ status: "skipped", ...row }),
});

const NO_ROWS: DataRows = {
  records: [],
  lines: [],
  cells: [],
  group: undefined,
  header: undefined,
};

/** Accepts or rejects each row of data, by the faults that it carries, the schema and `unique`. */
export class RowJudge<Out> extends Relay<DataRows | SkippedRow, Out> {
  readonly #validator: Validator | undefined;
  readonly #maxRows: number;
  readonly #sink: RowSink;
  readonly #unique: UniqueFields | undefined;
  readonly #breathe = breathing(this.settled);
  /** The rows at hand, and the next of them. */
  #rows = NO_ROWS;
  #next = 0;
  #judged = 0;

  constructor(upstream: Flow<DataRows | SkippedRow>, config: ImportConfig, sinkFor: SinkFor<Out>) {
    super(upstream);
    const { options, validator } = config;
    this.#validator = validator;
    this.#maxRows = options.maxRows ?? Infinity;
    this.#sink = sinkFor(this.emit);
    this.#unique = options.unique && new UniqueFields(options);
  }

  override get buffered(): boolean {
    return super.buffered || this.#next < this.#rows.records.length || this.upstream.buffered;
  }

  protected fill(): Delay {
    const { records } = this.#rows;
    if (this.#next === records.length) return this.#fetch();
    const validator = this.#validator;
    // In a stream, a schema sees a row only when that is asked for: it may look at what was stored of the last.
    const end = validator && !this.#sink.acceptAll ? this.#next + 1 : records.length;
    while (this.#next < end) {
      this.#count();
      const record = records[this.#next++]!;
      const delay = validator ? this.#validate(validator, record) : this.#settle(record);
      if (delay) return delay;
    }
  }

  #fetch(): Delay {
    let item;
    try {
      item = this.upstream.poll();
    } catch (error) {
      throw asImportError(error);
    }
    if (item === WAIT) return this.upstream;
    if (item === DONE) {
      this.#validator?.end();
      return this.finish();
    }
    if ("role" in item) return this.#sink.skip(item);
    if (!item.group && this.#sink.acceptAll) return this.#sink.acceptAll(item);
    this.#rows = item;
    this.#next = 0;
  }

  #count(): void {
    this.#judged++;
    if (this.#judged <= this.#maxRows) return;
    const position = positionOfCell(traceAt(this.#rows.group!, this.#next));
    throw limitExceeded(`the file has more than ${this.#maxRows} rows`, "maxRows", position);
  }

  /** Where the row is that is being judged. */
  readonly #trace = (): RowTrace => traceAt(this.#rows.group!, this.#next - 1);

  #validate(validator: Validator, record: object): Delay {
    const answer = validator.validate(record, this.#trace);
    if (isThenable(answer)) {
      return answer.then((verdict) => this.#hear(record, verdict)).then(this.#breathe);
    }
    this.#hear(record, answer);
    return this.#judged % ROWS_PER_GLANCE === 0 ? this.#breathe() : undefined;
  }

  #hear(record: object, verdict: Verdict<unknown>): void {
    const validator = this.#validator!;
    if (verdict.issues) {
      const { faults = [] } = this.#rows.group!;
      return this.#reject(validator.refused(record, this.#trace(), faults, verdict.issues));
    }
    validator.accepted();
    this.#settle(verdict.value);
  }

  /** For a row to which no schema objects. */
  #settle(value: unknown): void {
    const { records, lines, cells, group } = this.#rows;
    const at = this.#next - 1;
    const line = lines[at]!;
    const faults = group?.faults ?? this.#unique?.admit(value, records[at]!, line, this.#trace);
    if (faults) this.#reject(faults);
    else this.#sink.accept(value, line, at < cells.length ? cells[at] : undefined);
  }

  #reject(faults: Issue[]): void {
    const { lines, group, header } = this.#rows;
    const at = this.#next - 1;
    this.#sink.reject({
      line: lines[at]!,
      cells: fieldsOf(group!, at),
      issues: faults.sort(byPlace),
      ...header && { header },
    });
  }
}
