import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import type { FileContext } from "../../core/settled.ts";
import { lazily } from "../../stream/helpers/lazily.ts";
import { drain } from "../../stream/stages/apply.ts";
import { ignore } from "../../stream/stages/flow.ts";
import type { Chunk, Source } from "../../stream/stages/stage.ts";
import { withTrace } from "../../stream/stages/trace.ts";
import { Importer } from "./_importer.ts";
import { IssueList } from "./_issue_list.ts";
import { sizeOfSource } from "./_metered.ts";
import type { RowSink } from "./_row_sink.ts";
import type { TableRun } from "./_table_run.ts";
import { termsOf } from "./_terms.ts";
import { DEFAULT_MAX_BYTES, type ImportOptions } from "./options.ts";
import type { ImportedColumn, ImportResult, RejectedRow, SkippedRow } from "./result.ts";

/** Reads an input, and gathers its rows. */
export async function collect(
  source: Source<Chunk>,
  options: ImportOptions,
): Promise<ImportResult<unknown>> {
  const { maxBytes = DEFAULT_MAX_BYTES, onProgress } = options;
  const meter = { total: sizeOfSource(source), maxBytes, onProgress };
  const issues = new IssueList(options);
  const importer = new Importer(
    termsOf({ ...options, onIssue: (issue) => issues.hear(issue) }),
    { ...meter, keepsRows: true, isIgnored: (finding) => issues.isFullOf(finding) },
  );
  const records: unknown[] = [];
  const lines: number[] = [];
  const rejected: RejectedRow[] = [];
  const skipped: SkippedRow[] = [];
  const sink: RowSink = {
    accept(record, line) {
      records.push(record);
      lines.push(line);
    },
    acceptAll(rows) {
      for (const record of rows.records) records.push(record);
      for (const line of rows.lines) lines.push(line);
    },
    reject(row) {
      rejected.push(row);
      for (const issue of row.issues) issues.add(issue);
    },
    skip: (row) => void skipped.push(row),
  };
  await drain(importer.read(source, () => sink), ignore);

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
