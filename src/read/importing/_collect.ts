import { lazily } from "../../stream/helpers/lazily.ts";
import { joinLists } from "../../stream/helpers/numbers.ts";
import { drain } from "../../stream/stages/apply.ts";
import { ignore } from "../../stream/stages/flow.ts";
import type { Chunk, Source } from "../../stream/stages/stage.ts";
import { withTrace } from "../../stream/stages/trace.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import type { FileContext } from "../../core/rows/row_group.ts";
import type { SampleLimit } from "../../core/types/config.ts";
import type { ReadConfig } from "../chains/config.ts";
import { Importer } from "./_importer.ts";
import { IssueList } from "./_issue_list.ts";
import { sizeOfSource } from "./_metered.ts";
import type { RowSink } from "./_row_judge.ts";
import type { DataRows, TableRun } from "./_table_run.ts";
import { importConfig } from "./_terms.ts";
import { DEFAULT_MAX_BYTES, DEFAULT_MAX_ISSUES, type ImportOptions } from "./options.ts";
import type { ImportedColumn, ImportResult, RejectedRow, SkippedRow } from "./result.ts";

/** Reads an input, and gathers its rows. */
export async function collect(
  source: Source<Chunk>,
  options: ImportOptions,
): Promise<ImportResult<unknown>> {
  const { maxBytes = DEFAULT_MAX_BYTES, onProgress } = options;
  const meter = { total: sizeOfSource(source), maxBytes, onProgress };
  const issues = new IssueList(options);
  const config = importConfig({ ...options, onIssue: (issue) => issues.hear(issue) });
  const reading: ReadConfig = {
    ...config.reading,
    sharesStrings: true,
    sampleLimit: () => allRowsUnlessHopeless(options),
    isIgnored: (finding) => issues.isFullOf(finding),
  };
  const importer = new Importer({ ...config, reading, givesCells: false });
  const accepted = new AcceptedRows();

  const rejected: RejectedRow[] = [];
  const skipped: SkippedRow[] = [];
  const sink: RowSink = {
    accept: (record, line) => accepted.add(record, line),
    acceptAll: (rows) => accepted.addAll(rows),
    reject(row) {
      rejected.push(row);
      for (const issue of row.issues) issues.add(issue);
    },
    skip: (row) => void skipped.push(row),
  };
  await drain(importer.read(source, meter, () => sink), ignore);
  const { records, lines } = accepted.joined();

  const { tables } = importer;
  if (tables.length === 1 && !options.schema) addLateColumns(records, tables[0]!);
  const header = tables[0]?.headings ?? [];
  const columns = columnsOf(tables);
  const context: FileContext = {
    names: columns.map(({ name }) => name),
    decimals: columns.filter(({ type }) => type === "decimal").map(({ name }) => name),
  };
  withTrace(records, { context });
  const result = { records, lines, columns, header, rejected, skipped, issues: issues.all };
  return withDialect(result, () => importer.dialect);
}

/** Gathers records in short lists. One long list that grows would be copied again and again. */
class AcceptedRows {
  readonly #records: unknown[][] = [[]];
  readonly #lines: number[][] = [[]];

  add(record: unknown, line: number): void {
    if (this.#records.at(-1)!.length >= LIST_LENGTH) this.addAll({ records: [], lines: [] });
    this.#records.at(-1)!.push(record);
    this.#lines.at(-1)!.push(line);
  }

  addAll({ records, lines }: Pick<DataRows, "records" | "lines">): void {
    this.#records.push(records);
    this.#lines.push(lines);
  }

  joined(): { records: unknown[]; lines: number[] } {
    return { records: joinLists(this.#records), lines: joinLists(this.#lines) };
  }
}

const LIST_LENGTH = 4096;

/** The cells are checked early, and again before they take up much memory. */
const CHECKS = [{ rows: 2000, length: 1 << 21 }, { rows: 100_000, length: 1 << 23 }];

/** All rows have a say in their types, unless the file will be refused for its size or its faults. */
function allRowsUnlessHopeless(options: ImportOptions): SampleLimit {
  const { maxRows = Infinity, maxIssues = DEFAULT_MAX_ISSUES } = options;
  let checks = 0;
  return (sample, countMisfits) => {
    if (sample.count > maxRows || sample.rejected > maxIssues) return true;
    const check = CHECKS[checks];
    if (!check || (sample.count <= check.rows && sample.characters <= check.length)) return false;
    checks++;
    return countMisfits() > maxIssues;
  };
}

function addLateColumns(records: readonly unknown[], table: TableRun): void {
  for (const [name, empty] of table.lateColumns) {
    for (const record of records as Record<string, unknown>[]) {
      if (!Object.hasOwn(record, name)) record[name] = empty;
    }
  }
}

/** Tables that have the same name for a column may not agree on its type or its currency. */
function columnsOf(tables: readonly TableRun[]): ImportedColumn[] {
  const byName = new Map<string, ImportedColumn>();
  for (const column of tables.flatMap((table) => table.columns)) {
    const { name, type, currency } = column;
    const earlier = byName.get(name);
    if (!earlier) byName.set(name, column);
    else if (earlier.type !== type) byName.set(name, { name, type: "any" });
    else if (earlier.currency !== currency) byName.set(name, { name, type });
  }
  return [...byName.values()];
}

// Describing a dialect takes as long as reading 50 kB does, and few callers look at it.

const DESCRIBE = Symbol("describe");
const OPEN = { enumerable: true, configurable: true };

interface Described {
  readonly [DESCRIBE]: () => DetectedDialect;
}

/** All results share it. The engine would keep a getter of their own, and so the records, for long. */
const DIALECT: PropertyDescriptor = {
  ...OPEN,
  get(this: Described) {
    return this[DESCRIBE]();
  },
  set(this: Described, value: unknown) {
    Object.defineProperty(this, "dialect", { ...OPEN, writable: true, value });
  },
};

/** Gives a result its `dialect`, which is worked out when it is first read. */
function withDialect<Result extends object>(
  result: Result,
  describe: () => DetectedDialect,
): Result & { dialect: DetectedDialect } {
  const properties = { [DESCRIBE]: { value: lazily(describe) }, dialect: DIALECT };
  return Object.defineProperties(result, properties) as never;
}
