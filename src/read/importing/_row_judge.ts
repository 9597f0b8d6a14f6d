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
import { breathing } from "../../stream/stages/bodies.ts";
import { type Delay, DONE, type Flow, WAIT } from "../../stream/stages/flow.ts";
import { Relay } from "../../stream/stages/relay.ts";
import { then } from "../../stream/stages/then.ts";
import { type Property, withoutEmpties } from "./_described_schema.ts";
import { byPlace } from "./_issue_list.ts";
import type { Candidate } from "./_sorter.ts";
import { limitExceeded } from "./_useless_file.ts";
import type { ImportedRow, ImportIssue, SkippedRow } from "./result.ts";

interface Settings {
  readonly schema: StandardSchema<unknown> | undefined;
  readonly properties: readonly Property[] | undefined;
  readonly maxRows: number | undefined;
  /** Gives the error that an import throws for one of a stage before. */
  explain(error: unknown): unknown;
}

/** Accepts or rejects each row of data, by the faults that it carries and by the schema. */
export class RowJudge extends Relay<Candidate | SkippedRow, ImportedRow<unknown>> {
  readonly #settings: Settings;
  readonly #breathe = breathing(this.settled);
  #count = 0;

  constructor(upstream: Flow<Candidate | SkippedRow>, settings: Settings) {
    super(upstream);
    this.#settings = settings;
  }

  override get buffered(): boolean {
    return super.buffered || this.upstream.buffered;
  }

  protected fill(): Delay {
    const first = this.#poll();
    if (first === WAIT) return this.upstream;
    if (first === DONE) return this.finish();
    // A schema sees a row only when that is asked for, as it may look at what was stored of the last.
    if (this.#settings.schema) return this.#judge(first) ?? this.#breathe();
    for (const row of this.upstream.pollRest(first)) this.#judge(row);
  }

  #poll(): Candidate | SkippedRow | typeof WAIT | typeof DONE {
    try {
      return this.upstream.poll();
    } catch (error) {
      throw this.#settings.explain(error);
    }
  }

  #judge(row: Candidate | SkippedRow): PromiseLike<void> | undefined {
    if ("role" in row) return void this.emit({ status: "skipped", ...row });
    const { schema, properties, maxRows = Infinity } = this.#settings;
    if (++this.#count > maxRows) throw tooManyRows(maxRows, row);
    if (!schema) return void this.#settle(row, row.record, row.faults);
    if (properties) withoutEmpties(row.record as Record<string, unknown>, properties);
    const answer = schema["~standard"].validate(row.record);
    const waiting = then(answer, (verdict) => this.#hear(row, verdict));
    return waiting ? waiting.then(this.#breathe) : undefined;
  }

  #hear(row: Candidate, verdict: Verdict<unknown>): void {
    if (verdict.issues) this.#settle(row, undefined, withObjections(row, verdict.issues));
    else this.#settle(row, verdict.value, row.faults);
  }

  #settle(row: Candidate, record: unknown, faults: Issue[] | undefined): void {
    const { line } = row;
    if (!faults) return this.emit({ status: "accepted", line, cells: row.cells!, record });
    const cells = row.cells ?? fieldsOf(provenanceOf(row.record)!)!;
    this.emit({ status: "rejected", line, cells, issues: faults.sort(byPlace) as ImportIssue[] });
  }
}

/** A cell that has a fault of its own is not objected to again. */
function withObjections({ record, faults = [] }: Candidate, all: readonly Objection[]): Issue[] {
  const provenance = provenanceOf(record)!;
  const faulty = new Set<unknown>(faults.flatMap(({ field }) => field ?? []));
  const news = all.length > 0
    ? all.filter((objection) => !faulty.has(keyOf(objection)))
    : [{ message: "the row is not valid" }];
  return [...faults, ...news.map((objection) => describeFailure(record, provenance, [objection]))];
}

function tooManyRows(most: number, { record }: Candidate): Error {
  const position = positionOfCell(provenanceOf(record)!);
  return limitExceeded(`the file has more than ${most} rows`, "maxRows", position);
}
