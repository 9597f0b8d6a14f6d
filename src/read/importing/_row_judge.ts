import type { Issue } from "../../core/issues/csv_error.ts";
import { provenanceOf } from "../../core/rows/provenance.ts";
import { fieldsOf, positionOfCell } from "../../core/rows/rescan.ts";
import {
  describeFailure,
  keyOf,
  type Objection,
  type StandardSchema,
  type Verdict,
} from "../../core/types/validate.ts";
import { isThenable } from "../../stream/helpers/inspect.ts";
import { breathing } from "../../stream/stages/bodies.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { type Delay, DONE, type Flow, WAIT } from "../../stream/stages/flow.ts";
import { Relay } from "../../stream/stages/relay.ts";
import { type Property, withoutEmpties } from "./_described_schema.ts";
import { byPlace } from "./_issue_list.ts";
import type { DataRows } from "./_sorter.ts";
import { limitExceeded } from "./_useless_file.ts";
import type { ImportIssue, RejectedRow, SkippedRow } from "./result.ts";

/** Looking at the clock costs a tenth of what a fast schema does. */
const ROWS_PER_GLANCE = 8;

/** What takes each row once it is judged. */
export interface RowSink {
  /** A row that is kept with all the others has no `cells`. */
  accept(record: unknown, line: number, cells: string[] | undefined): void;
  reject(row: RejectedRow): void;
  skip(row: SkippedRow): void;
}

interface Settings<Out> {
  readonly schema: StandardSchema<unknown> | undefined;
  readonly properties: readonly Property[] | undefined;
  readonly maxRows: number | undefined;
  sinkFor(emit: Emit<Out>): RowSink;
  /** Gives the error that an import throws for one of a stage before. */
  explain(error: unknown): unknown;
}

/** Accepts or rejects each row of data, by the faults that it carries and by the schema. */
export class RowJudge<Out> extends Relay<DataRows | SkippedRow, Out> {
  readonly #settings: Settings<Out>;
  readonly #sink: RowSink;
  readonly #breathe = breathing(this.settled);
  /** The rows at hand, and the next of them. */
  #rows: DataRows = { records: [], lines: [], cells: [], faults: undefined };
  #at = 0;
  #judged = 0;

  constructor(upstream: Flow<DataRows | SkippedRow>, settings: Settings<Out>) {
    super(upstream);
    this.#settings = settings;
    this.#sink = settings.sinkFor(this.emit);
  }

  override get buffered(): boolean {
    return super.buffered || this.#at < this.#rows.records.length || this.upstream.buffered;
  }

  protected fill(): Delay {
    const { schema } = this.#settings;
    const rows = this.#rows;
    if (this.#at === rows.records.length) return this.#fetch();
    // A schema sees a row only when that is asked for, as it may look at what was stored of the last.
    if (schema) return this.#validate(schema, rows, this.#next());
    while (this.#at < rows.records.length) {
      const at = this.#next();
      this.#settle(rows, at, rows.records[at], rows.faults);
    }
  }

  #fetch(): Delay {
    let item;
    try {
      item = this.upstream.poll();
    } catch (error) {
      throw this.#settings.explain(error);
    }
    if (item === WAIT) return this.upstream;
    if (item === DONE) return this.finish();
    if ("role" in item) return void this.#sink.skip(item);
    this.#rows = item;
    this.#at = 0;
  }

  #next(): number {
    const { maxRows = Infinity } = this.#settings;
    if (++this.#judged <= maxRows) return this.#at++;
    const position = positionOfCell(provenanceOf(this.#rows.records[this.#at]!)!);
    const cause = `the file has more than ${maxRows} rows`;
    throw limitExceeded(cause, "maxRows", position);
  }

  #validate(schema: StandardSchema<unknown>, rows: DataRows, at: number): Delay {
    const { properties } = this.#settings;
    const record = rows.records[at] as Record<string, unknown>;
    if (properties) withoutEmpties(record, properties);
    const answer = schema["~standard"].validate(record);
    if (isThenable(answer)) {
      return answer.then((verdict) => this.#hear(rows, at, verdict)).then(this.#breathe);
    }
    this.#hear(rows, at, answer);
    return this.#judged % ROWS_PER_GLANCE === 0 ? this.#breathe() : undefined;
  }

  #hear(rows: DataRows, at: number, verdict: Verdict<unknown>): void {
    const { records, faults } = rows;
    if (!verdict.issues) return this.#settle(rows, at, verdict.value, faults);
    this.#settle(rows, at, undefined, withObjections(records[at]!, faults ?? [], verdict.issues));
  }

  #settle(rows: DataRows, at: number, record: unknown, faults: Issue[] | undefined): void {
    const line = rows.lines[at]!;
    const known = at < rows.cells.length ? rows.cells[at] : undefined;
    if (!faults) return this.#sink.accept(record, line, known);
    const cells = known ?? fieldsOf(provenanceOf(rows.records[at]!)!)!;
    this.#sink.reject({ line, cells, issues: faults.sort(byPlace) as ImportIssue[] });
  }
}

/** A cell that has a fault of its own is not objected to again. */
function withObjections(record: object, faults: Issue[], all: readonly Objection[]): Issue[] {
  const provenance = provenanceOf(record)!;
  const faulty = new Set<unknown>(faults.flatMap(({ field }) => field ?? []));
  const news = all.length > 0
    ? all.filter((objection) => !faulty.has(keyOf(objection)))
    : [{ message: "the row is not valid" }];
  return [...faults, ...news.map((objection) => describeFailure(record, provenance, [objection]))];
}
