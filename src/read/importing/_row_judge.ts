import type { Issue } from "../../core/issues/csv_error.ts";
import { provenanceOf } from "../../core/rows/provenance.ts";
import { fieldsOf, positionOfCell } from "../../core/rows/rescan.ts";
import type { Verdict } from "../../core/types/validate.ts";
import { isThenable } from "../../stream/helpers/inspect.ts";
import { breathing } from "../../stream/stages/breathing.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { type Delay, DONE, type Flow, WAIT } from "../../stream/stages/flow.ts";
import { Relay } from "../../stream/stages/relay.ts";
import { byPlace } from "./_issue_list.ts";
import type { RowSink } from "./_row_sink.ts";
import type { DataRows } from "./_sorter.ts";
import { Repeats } from "./_unique.ts";
import { asImportError, limitExceeded } from "./_useless_file.ts";
import type { Validator } from "./_validator.ts";
import type { ImportOptions } from "./options.ts";
import type { SkippedRow } from "./result.ts";

/** Looking at the clock costs a tenth of what a fast schema does. */
const ROWS_PER_GLANCE = 8;

interface JudgeParts<Out> {
  readonly options: ImportOptions;
  readonly validator: Validator | undefined;
  sinkFor(emit: Emit<Out>): RowSink;
}

/** Accepts or rejects each row of data, by the faults that it carries, the schema and `unique`. */
export class RowJudge<Out> extends Relay<DataRows | SkippedRow, Out> {
  readonly #parts: JudgeParts<Out>;
  readonly #sink: RowSink;
  readonly #repeats: Repeats | undefined;
  readonly #breathe = breathing(this.settled);
  /** The rows at hand, and the next of them. */
  #rows: DataRows = { records: [], lines: [], cells: [], faults: undefined };
  #at = 0;
  #judged = 0;

  constructor(upstream: Flow<DataRows | SkippedRow>, parts: JudgeParts<Out>) {
    super(upstream);
    this.#parts = parts;
    this.#sink = parts.sinkFor(this.emit);
    this.#repeats = parts.options.unique && new Repeats(parts.options);
  }

  override get buffered(): boolean {
    return super.buffered || this.#at < this.#rows.records.length || this.upstream.buffered;
  }

  protected fill(): Delay {
    const { validator } = this.#parts;
    const rows = this.#rows;
    if (this.#at === rows.records.length) return this.#fetch();
    if (validator) return this.#validateSome(validator, rows);
    while (this.#at < rows.records.length) {
      const at = this.#next();
      this.#settle(rows, at, rows.records[at]);
    }
  }

  /** In a stream, a schema sees a row only when that is asked for: it may look at what was stored of the last. */
  #validateSome(validator: Validator, rows: DataRows): Delay {
    const end = this.#sink.acceptAll ? rows.records.length : this.#at + 1;
    while (this.#at < end) {
      const delay = this.#validate(validator, rows, this.#next());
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
      this.#parts.validator?.end();
      return this.finish();
    }
    if ("role" in item) return this.#sink.skip(item);
    if (this.#needsNoLook(item)) {
      this.#judged += item.records.length;
      return this.#sink.acceptAll!(item);
    }
    this.#rows = item;
    this.#at = 0;
  }

  #needsNoLook({ records, faults }: DataRows): boolean {
    const { validator, options: { maxRows = Infinity } } = this.#parts;
    if (validator || this.#repeats || faults || !this.#sink.acceptAll) return false;
    return this.#judged + records.length <= maxRows;
  }

  #next(): number {
    const { maxRows = Infinity } = this.#parts.options;
    const at = this.#at;
    this.#judged++;
    if (this.#judged > maxRows) {
      const position = positionOfCell(provenanceOf(this.#rows.records[at]!)!);
      throw limitExceeded(`the file has more than ${maxRows} rows`, "maxRows", position);
    }
    this.#at++;
    return at;
  }

  #validate(validator: Validator, rows: DataRows, at: number): Delay {
    const answer = validator.validate(rows.records[at]!);
    if (isThenable(answer)) {
      return answer.then((verdict) => this.#hear(rows, at, verdict)).then(this.#breathe);
    }
    this.#hear(rows, at, answer);
    return this.#judged % ROWS_PER_GLANCE === 0 ? this.#breathe() : undefined;
  }

  #hear(rows: DataRows, at: number, verdict: Verdict<unknown>): void {
    const validator = this.#parts.validator!;
    const { records, faults } = rows;
    if (verdict.issues) {
      return this.#reject(rows, at, validator.refused(records[at]!, faults ?? [], verdict.issues));
    }
    validator.accepted();
    this.#settle(rows, at, verdict.value);
  }

  /** For a row to which no schema objects. */
  #settle(rows: DataRows, at: number, record: unknown): void {
    const line = rows.lines[at]!;
    const faults = rows.faults ?? this.#repeats?.admit(record, rows.records[at]!, line);
    if (faults) this.#reject(rows, at, faults);
    else this.#sink.accept(record, line, at < rows.cells.length ? rows.cells[at] : undefined);
  }

  #reject({ records, lines, cells, header }: DataRows, at: number, faults: Issue[]): void {
    this.#sink.reject({
      line: lines[at]!,
      cells: cells[at] ?? fieldsOf(provenanceOf(records[at]!)!)!,
      issues: faults.sort(byPlace),
      ...header && { header },
    });
  }
}
