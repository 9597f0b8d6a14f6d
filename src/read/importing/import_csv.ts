import { joinLists, lazily } from "../../stream/helpers/basics.ts";
import { ignore } from "../../stream/stages/flow.ts";
import { drain } from "../../stream/stages/pipe.ts";
import {
  type BuiltInStage,
  type Chunk,
  type Source,
  withTrace,
} from "../../stream/stages/stage.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import type { FileContext } from "../../core/rows/row_group.ts";
import type { SampleLimit } from "../../core/types/sample.ts";
import type { ReadConfig } from "../chains/config.ts";
import { importConfig } from "./_config.ts";
import { emitting, Importer, type RowSink, sizeOfSource } from "./_importer.ts";
import { IssueList } from "./_issues.ts";
import { RawRows } from "./_raw_rows.ts";
import type { DataRows, TableRun } from "./_reading.ts";
import {
  type Checked,
  checkImportOptions,
  checkRowsOptions,
  DEFAULT_MAX_BYTES,
  DEFAULT_MAX_ISSUES,
  type ImportedColumn,
  type ImportedRecord,
  type ImportedRow,
  type ImportOptions,
  type ImportResult,
  type ImportRowsOptions,
  type RawText,
  type RejectedRow,
  type SkippedRow,
  type Upload,
} from "./options.ts";

/** Reads an input, and gathers its rows. */
async function collect(
  source: Source<Chunk>,
  options: ImportOptions,
): Promise<ImportResult<unknown>> {
  const { maxBytes = DEFAULT_MAX_BYTES, onProgress } = options;
  const meter = { total: sizeOfSource(source), maxBytes, onProgress };
  const issues = new IssueList(options);
  const config = importConfig({ ...options, onIssue: (issue) => issues.hear(issue) });
  const reading: ReadConfig = {
    ...config.reading,
    keepsRows: true,
    sampleLimit: () => allRowsUnlessHopeless(options),
    isIgnored: (details) => issues.isFullOf(details),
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
  return (sample, countTypeErrors) => {
    if (sample.count > maxRows || sample.rejected > maxIssues) return true;
    const check = CHECKS[checks];
    if (!check || (sample.count <= check.rows && sample.characters <= check.length)) return false;
    checks++;
    return countTypeErrors() > maxIssues;
  };
}

function addLateColumns(records: readonly unknown[], table: TableRun): void {
  for (const [name, empty] of table.lateColumns) {
    for (const record of records as Record<string, unknown>[]) {
      if (!Object.hasOwn(record, name)) record[name] = empty;
    }
  }
}

/** The columns of several tables, which may not agree on a column's type or its currency. */
function columnsOf(tables: readonly TableRun[]): ImportedColumn[] {
  const byName = new Map<string, ImportedColumn>();
  /** The records of the tables that have a column. The others have no value in it. */
  const covered = new Map<string, number>();
  let total = 0;
  for (const { columns, facts } of tables) {
    total += facts!.rows;
    for (const column of columns) {
      const earlier = byName.get(column.name);
      byName.set(column.name, earlier ? joined(earlier, column) : column);
      covered.set(column.name, (covered.get(column.name) ?? 0) + facts!.rows);
    }
  }
  return Array.from(byName.values(), (column) => (
    { ...column, empty: column.empty + total - covered.get(column.name)! }
  ));
}

function joined(earlier: ImportedColumn, later: ImportedColumn): ImportedColumn {
  const { name, type, currency, places, hasTime } = earlier;
  const counts = { empty: earlier.empty + later.empty, words: earlier.words + later.words };
  if (type !== later.type) return { name, type: "any", ...counts };
  return {
    name,
    type,
    ...currency !== undefined && currency === later.currency && { currency },
    ...counts,
    ...places !== undefined && { places: Math.max(places, later.places!) },
    ...hasTime !== undefined && { hasTime: hasTime || later.hasTime! },
  };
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

/**
 * Reads an export with no settings, or an upload with every fault listed. It finds the table, names
 * and types its columns, and rejects each row that does not fit `types` or `schema`. Titles, totals
 * and the like are in `skipped`. It throws only what makes the whole file useless: `not_csv`,
 * `missing_column`, `duplicate_header` and `limit_exceeded`.
 *
 * @example
 * ```ts
 * import { importCsv } from "@rowflow/csv";
 *
 * const file = new Blob(["SKU;Unit Price\nA1;2,50\nB2;free\n"]);
 * const { records, rejected } = await importCsv(file, { types: { sku: "string", unitPrice: "number" } });
 * records; // [{ sku: "A1", unitPrice: 2.5 }]
 * rejected[0]?.issues[0]?.problem; // Line 3: "free" in Unit Price is not a number
 * ```
 */
export async function importCsv<const Options extends ImportOptions = Record<never, never>>(
  source: Upload,
  options?: Checked<Options, ImportOptions>,
): Promise<ImportResult<ImportedRecord<Options>>> {
  const given: ImportOptions = options ?? {};
  checkImportOptions(given);
  const result = await collect(source as Source<Chunk>, given);
  for (const issue of result.issues) given.onIssue?.(issue);
  return result as ImportResult<ImportedRecord<Options>>;
}

/**
 * Reads as `importCsv` does, but as a stage, in bounded memory. It gives each row that is not blank,
 * in the order of the file, as accepted, rejected or skipped. A rejected row has its own issues, and
 * all others go to `onIssue`.
 *
 * @example
 * ```ts
 * import { importRows, pipe } from "@rowflow/csv";
 *
 * const feed = new Blob(["name,qty\nbolt,4\nnut,free\n"]);
 * for await (const row of pipe(feed, importRows({ types: { name: "string", qty: "number" } }))) {
 *   if (row.status === "accepted") console.log(row.line, row.record); // 2 { name: "bolt", qty: 4 }
 *   if (row.status === "rejected") console.log(row.line, row.cells); // 3 ["nut", "free"]
 * }
 * ```
 */
export function importRows<
  const Options extends ImportRowsOptions = Record<never, never>,
>(
  options?: Checked<Options, ImportRowsOptions>,
): BuiltInStage<
  Chunk,
  ImportedRow<ImportedRecord<Options>> & (Options extends { raw: true } ? RawText : unknown)
> {
  const given: ImportRowsOptions = options ?? {};
  checkRowsOptions(given);
  // Faults are sought only for a listener, and here they decide what becomes of a row.
  const { onIssue = ignore, onProgress } = given;
  const heard = { ...given, onIssue };
  // A config serves one reading, but what is wrong with the options must show now.
  importConfig(heard);
  return (source) => {
    const total = sizeOfSource(source);
    const config = importConfig(heard);
    const rawRows = given.raw ? new RawRows() : undefined;
    const reading = { ...config.reading, behindTokenizer: rawRows?.link(config.reading) };
    const importer = new Importer({ ...config, reading });
    const sinkFor: typeof emitting = rawRows
      ? (emit) => emitting((row) => emit(Object.assign(row, { raw: rawRows.textOf(row) })))
      : emitting;
    return importer.read(source as Source<Chunk>, { total, onProgress }, sinkFor) as AsyncIterable<
      never
    >;
  };
}
