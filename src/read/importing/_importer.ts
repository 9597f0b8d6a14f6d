import type { DetectedDialect, Extended } from "../../core/dialect/dialect.ts";
import { createIssue, factsOf } from "../../core/issues/create_issue.ts";
import type { CsvError, Issue } from "../../core/issues/csv_error.ts";
import { pick } from "../../core/issues/option_rules.ts";
import { MOST_SAMPLED_ROWS } from "../../core/rows/first_records.ts";
import { provenanceOf } from "../../core/rows/provenance.ts";
import { fieldsOf } from "../../core/rows/rescan.ts";
import { unsampled } from "../../core/types/create_column.ts";
import { isByColumn, namesColumns } from "../../core/types/options.ts";
import type { SettledTypes } from "../../core/types/row_typer.ts";
import { describeFailure, keyOf, type Objection, type Verdict } from "../../core/types/validate.ts";
import type { SettledInput } from "../../guess/dialect/converter.ts";
import { isThenable } from "../../stream/helpers/inspect.ts";
import { endAll, startChain } from "../../stream/stages/converter.ts";
import type { Chunk } from "../../stream/stages/stage.ts";
import { readingChain } from "../chains/chain.ts";
import { READ_RULES, type ReadOptions, type ReadSettings } from "../chains/options.ts";
import { propertiesOf, type Property, withoutEmpties } from "./_described_schema.ts";
import { limitExceeded } from "./_useless_file.ts";
import type { ImportOptions } from "./options.ts";
import type { Imported, ImportedColumn, ImportIssue, RejectedRow } from "./result.ts";

/** A fault that repeats in rows which are kept is listed only so often. */
const MOST_REPEATS = 100;

type Row = Record<string, unknown>;

/** One reading of an input, which sorts its rows into records and rejected ones. */
export class Importer {
  /** By column, cells that do not fit the type that was inferred. A first reading only notes them. */
  readonly misfits = new Map<string, string[]>();
  readonly settled: SettledInput & SettledTypes = {};
  readonly #options: ImportOptions;
  readonly #properties: readonly Property[] | undefined;
  /** Whether the caller has said what the rows must be like. */
  readonly #isUpload: boolean;
  readonly #run: ReturnType<typeof startChain<Chunk, Row>>;
  readonly #records: unknown[] = [];
  readonly #rejected: RejectedRow[] = [];
  readonly #issues: ImportIssue[] = [];
  readonly #repeats = new Map<string, number>();
  readonly #isFirst: boolean;
  readonly #types: ImportOptions["types"];
  /** By record, the faults of those that are still to come. */
  readonly #faults = new Map<number, ImportIssue[]>();
  #unchecked: Row[] = [];
  #dialect: DetectedDialect | undefined;

  /** `lateCells` are the misfits of the first reading, if this is the second. */
  constructor(options: ImportOptions, lateCells?: Importer["misfits"]) {
    this.#isFirst = !lateCells;
    const { schema, onDialect, onHeader } = this.#options = options;
    const properties = this.#properties = schema && propertiesOf(schema);
    const described = properties &&
      Object.fromEntries(properties.map(({ name, type }) => [name, type]));
    const { types: given = described ?? (schema ? false : "auto") } = options;
    const types = this.#types = described && typeof given === "object" && namesColumns(given)
      ? { ...described, ...given }
      : given;
    const isUpload = this.#isUpload = schema !== undefined || typeof types === "object";
    const hasNames = schema !== undefined || namesColumns(types);
    const { header = hasNames || "auto", table = 0, onInvalid } = options;
    const settings: ReadSettings = {
      ...pick<Extended<ReadOptions>>(options, READ_RULES),
      ...{ types, table, lateCells, keepsText: true, mayBeFaulty: isUpload },
      // Records need names, so a table without a header gets made-up ones.
      header: header || [],
      headerRows: options.headerRows ?? (header ? undefined : 0),
      looseNames: options.looseNames ?? (hasNames && header !== false),
      joinsPages: options.table === undefined,
      optionalNames: properties?.filter(({ isOptional }) => isOptional).map(({ name }) => name),
      onInvalid: onInvalid === "skip" || !onInvalid && isUpload ? "null" : onInvalid,
      onIssue: (issue) => this.#hear(issue as ImportIssue),
      // A second reading finds the same dialect and header.
      onHeader: lateCells ? undefined : onHeader,
      onDialect: (dialect) => (this.#dialect = dialect) && !lateCells && onDialect?.(dialect),
    };
    this.#run = startChain(
      readingChain<Row>(settings, "kept"),
      (row) => this.#take(row),
      this.settled,
    );
  }

  get isDone(): boolean {
    return this.#run.isStopped;
  }

  async push(chunk: Chunk): Promise<void> {
    this.#run.push(chunk);
    await this.#check();
  }

  async end(): Promise<void> {
    try {
      endAll(this.#run);
    } catch (error) {
      // An empty input has no header, and so no column can be missing from it.
      if (!(error as CsvError).missing || this.settled.widths) throw error;
    }
    await this.#check();
  }

  get result(): Imported<unknown> {
    const { input, header } = this.settled;
    return {
      records: this.#records,
      columns: this.#columns(),
      rejected: this.#rejected,
      issues: this.#issues.sort(byPlace),
      dialect: {
        ...this.#dialect!,
        encoding: input?.encoding ?? "utf-8",
        header: header?.some(Boolean) ?? false,
      },
    };
  }

  #hear(issue: ImportIssue, isObjection = false): void {
    const { code, severity, record, field, value } = issue;
    const { onInvalid, maxIssues = 1000 } = this.#options;
    const isMisfit = value !== undefined && (code === "invalid_value" || code === "ambiguous");
    if (isMisfit && this.#isFirst && mayReadAgain(this.#options) && this.#isTyped(field!)) {
      const cells = this.misfits.get(field!) ?? this.misfits.set(field!, []).get(field!)!;
      return void (cells.length < MOST_SAMPLED_ROWS && cells.push(value.trim()));
    }
    const rejects = isObjection ||
      severity === "error" &&
        (isMisfit
          ? onInvalid === "skip" || !onInvalid && this.#isUpload
          : this.#isUpload && code !== "stray_quote");
    // A misfit has been read as null only so that the rest of its row is looked at too.
    const { finding, position } = factsOf(issue);
    if (rejects && finding.outcome) {
      issue = createIssue({ ...finding, outcome: "row rejected" }, position);
    }
    if (rejects) this.#faults.set(record, [...this.#faults.get(record) ?? [], issue]);
    else if (!onInvalid && this.#count(`${code} ${field}`) > MOST_REPEATS) return;
    if (this.#issues.push(issue) > maxIssues) {
      const [first] = this.#issues;
      throw limitExceeded(
        `the file has more than ${maxIssues} faults, and the first is: ${first!.problem}`,
        "maxIssues",
        issue,
      );
    }
  }

  #count(kind: string): number {
    return this.#repeats.set(kind, (this.#repeats.get(kind) ?? 0) + 1).get(kind)!;
  }

  #isTyped(name: string): boolean {
    return this.settled.typed!.columnNamed(name).format?.type !== "string";
  }

  #take(row: Row): void {
    if (this.#options.schema) this.#unchecked.push(row);
    else if (this.#faults.size === 0 || !this.#reject(row)) this.#records.push(row);
  }

  /** Says whether the row had faults, and has been rejected. */
  #reject(row: Row): boolean {
    const provenance = provenanceOf(row)!;
    const issues = this.#faults.get(provenance.record)?.sort(byPlace);
    this.#faults.delete(provenance.record);
    if (issues) {
      this.#rejected.push({ line: provenance.line, cells: fieldsOf(provenance)!, issues });
    }
    return issues !== undefined;
  }

  async #check(): Promise<void> {
    const rows = this.#unchecked;
    this.#unchecked = [];
    for (const row of rows) {
      if (this.#properties) withoutEmpties(row, this.#properties);
      const answer = this.#options.schema!["~standard"].validate(row);
      const verdict = (isThenable(answer) ? await answer : answer) as Verdict<unknown>;
      if (verdict.issues) this.#object(row, verdict.issues);
      if (this.#faults.size > 0 && this.#reject(row) || verdict.issues) continue;
      this.#records.push(verdict.value);
    }
  }

  #object(row: Row, objections: readonly Objection[]): void {
    const provenance = provenanceOf(row)!;
    const { record } = provenance;
    // A cell that has no value of its type has been told of already.
    const misfits = new Set<unknown>(this.#faults.get(record)?.flatMap(({ field }) => field ?? []));
    const news = objections.filter((objection) => !misfits.has(keyOf(objection)));
    for (const objection of objections.length > 0 ? news : [{ message: "the row is not valid" }]) {
      this.#hear(describeFailure(row, provenance, [objection]) as ImportIssue, true);
    }
  }

  #columns(): ImportedColumn[] {
    const { typed, names = [] } = this.settled;
    // A row that is wider than the header adds columns.
    const all = [...new Set([...names, ...typed?.names ?? []])];
    return all.map((name, at) => {
      const { format, isMixed, decision } = typed?.columnNamed(name) ??
        unsampled(name, at, { types: this.#types });
      const { currency } = decision;
      return {
        name,
        type: isMixed ? "any" : format?.type ?? "string",
        ...currency && { currency },
      };
    });
  }
}

/** Whether a late cell that does not fit an inferred type is to have a say about that type. */
export function mayReadAgain({ types = "auto", schema, onInvalid }: ImportOptions): boolean {
  return isByColumn(types) && !schema && !onInvalid;
}

function byPlace(a: Issue, b: Issue): number {
  return a.line - b.line || a.column - b.column;
}
