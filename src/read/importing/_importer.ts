import { abortable, type Progress } from "../../stream/combinators/pass_on.ts";
import { copy, hasTag, isBytes, isThenable } from "../../stream/helpers/basics.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { lazyStage, pacedStage, sliced } from "../../stream/stages/drivers.ts";
import { breathing, type Delay, DONE, Flow, WAIT } from "../../stream/stages/flow.ts";
import { applyStage, compose } from "../../stream/stages/pipe.ts";
import {
  type HttpBody,
  isBody,
  isFileOnDisk,
  Relay,
  sizeOfBody,
  toChunk,
} from "../../stream/stages/sources.ts";
import type { Chunk, Source, Stage } from "../../stream/stages/stage.ts";
import { isBlankValue } from "../../core/cells/text.ts";
import type { DetectedDialect } from "../../core/dialect/dialect.ts";
import { createIssue, type Issue, quoted } from "../../core/issues/issues.ts";
import {
  fieldsOf,
  headingOf,
  positionOfCell,
  type RowTrace,
  spellingOf,
  traceAt,
} from "../../core/rows/row_group.ts";
import { checkChunk } from "../../core/tokens/text_input.ts";
import { toFormat, typeIn } from "../../core/types/column_type.ts";
import type { Verdict } from "../../core/types/validate.ts";
import { getterOf } from "../../core/writing/options.ts";
import { unseenFault } from "../returns/unseen_faults.ts";
import type { ImportConfig } from "./_config.ts";
import { asImportError, byPlace, checkHasFile, limitExceeded } from "./_issues.ts";
import { type DataRows, Reading, type TableRun } from "./_reading.ts";
import type { Validator } from "./_validator.ts";
import type { ImportedRow, ImportOptions, RejectedRow, SkippedRow } from "./options.ts";

/** Engines refuse a `Map` of more than 2²⁴ entries. */
const MOST_PER_MAP = 1 << 23;

/** The line on which each value was first seen. */
class FirstLines {
  readonly #maps = [new Map<unknown, number>()];

  get(key: unknown): number | undefined {
    return this.#maps.find((map) => map.has(key))?.get(key);
  }

  add(key: unknown, line: number): void {
    if (this.#maps.at(-1)!.size === MOST_PER_MAP) this.#maps.push(new Map());
    this.#maps.at(-1)!.set(typeof key === "string" ? copy(key) : key, line);
  }
}

/** Gives a field's value, from a record or from the row that it was made of. */
type ValueGetter = (record: unknown, row: object) => unknown;

/** One entry of `unique`. */
interface Constraint {
  readonly names: readonly string[];
  readonly values: readonly ValueGetter[];
  readonly seen: FirstLines;
}

/** Remembers the records that were accepted, by the fields that `unique` lists. */
class UniqueFields {
  readonly #constraints: readonly Constraint[];

  constructor({ unique = [], types }: ImportOptions) {
    const typeOf = (name: string) => toFormat(typeIn(types, name))?.type;
    this.#constraints = unique.map((entry) => {
      const names = [entry].flat();
      const values = names.map((name) => valueOf(name, typeOf(name) === "decimal"));
      return { names, values, seen: new FirstLines() };
    });
  }

  /** Gives the faults of a record that repeats another. One that has none is remembered. */
  admit(record: unknown, row: object, line: number, trace: () => RowTrace): Issue[] | undefined {
    const keys = this.#constraints.map(({ values }) =>
      keyOf(values.map((get) => get(record, row)))
    );
    const faults: Issue[] = [];
    this.#constraints.forEach(({ names, seen }, at) => {
      const first = seen.get(keys[at]);
      if (first !== undefined) faults.push(repeatIssue(names, trace(), first));
    });
    if (faults.length > 0) return faults;
    this.#constraints.forEach(({ seen }, at) => {
      if (keys[at] !== undefined) seen.add(keys[at], line);
    });
    return undefined;
  }
}

/** The record's value counts, as the schema has trimmed it. But a schema may also rename the field. */
function valueOf(name: string, isDecimal: boolean): ValueGetter {
  const get = getterOf(name);
  const [outer = name] = name.split(".");
  return (record, row) => {
    const hasField = outer in Object(record) || name in Object(record);
    const value = get(hasField ? record : row);
    return isDecimal && typeof value === "string" ? withoutLastZeros(value) : value;
  };
}

/** `1.50` and `1.5` are one amount. */
function withoutLastZeros(decimal: string): string {
  if (!decimal.includes(".")) return decimal;
  let end = decimal.length;
  while (decimal[end - 1] === "0") end--;
  return decimal.slice(0, decimal[end - 1] === "." ? end - 1 : end);
}

/** Equal values have equal keys. If one of them is empty, there is no key. */
function keyOf(values: readonly unknown[]): unknown {
  if (values.some(isBlankValue)) return undefined;
  const [first] = values;
  if (values.length === 1 && typeof first !== "object") return first;
  return `\0${JSON.stringify(values, withBigints)}`;
}

function withBigints(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return { bigint: `${value}` };
  return hasTag(value, "Set") || hasTag(value, "Map") ? [...value as Iterable<unknown>] : value;
}

function repeatIssue(names: readonly string[], trace: RowTrace, firstLine: number): Issue {
  const cells = names.map((name) => {
    const at = trace.layout.shape.names!.indexOf(name);
    const text = at < 0 ? "" : spellingOf(trace, at) ?? "";
    return { name, at, text, heading: headingOf(trace, at, name) };
  });
  const repeats = `${cells.length > 1 ? "are" : "is"} already on line ${firstLine}`;
  const inColumns = cells.map(({ text, name }) => `${quoted(text)} in column ${quoted(name)}`);
  const inHeadings = cells.map(({ text, heading }) => `${quoted(text)} in ${heading}`);
  const { name, at, text } = cells[0]!;
  return createIssue({
    code: "duplicate_value",
    cause: `${inColumns.join(" and ")} ${repeats}`,
    plainCause: `${inHeadings.join(" and ")} ${repeats}`,
    hint: "unique allows it only once",
    field: name,
    value: text,
    cells: cells.flatMap(({ at }) => trace.layout.fields[at] ?? []),
  }, positionOfCell(trace, at < 0 ? undefined : at));
}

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
  table: undefined,
};

/** Accepts or rejects each row of data, by the faults that it carries, the schema and `unique`. */
class RowJudge<Out> extends Relay<DataRows | SkippedRow, Out> {
  readonly #validator: Validator | undefined;
  readonly #maxRows: number;
  readonly #sink: RowSink;
  readonly #unique: UniqueFields | undefined;
  readonly #breathe = breathing(this.state);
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
    const { records, lines, group, table } = this.#rows;
    const { header } = table!;
    const at = this.#next - 1;
    if (!group!.faults) table!.facts?.remove(records[at]!, group!.layout.shape.names!);
    this.#sink.reject({
      line: lines[at]!,
      cells: fieldsOf(group!, at),
      issues: faults.sort(byPlace),
      ...header && { header },
      notes: { ...table!.notes, faults: faults.flatMap(unseenFault) },
    });
  }
}

/** What is done with the input on its way in. */
export interface Meter {
  /** What the source says of its size. */
  readonly total?: number | undefined;
  readonly maxBytes?: number | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** Passes chunks on while they stay within `maxBytes`. */
function metered(meter: Meter): Stage<Chunk, Chunk> {
  const { total, maxBytes = Infinity, onProgress } = meter;
  // Text counts as UTF-8 only where that could pass the limit, as counting so takes time.
  const countsUtf8 = 3 * (total ?? Infinity) > maxBytes;
  return lazyStage((emit) => {
    if (total !== undefined && total > maxBytes) throw tooLarge(maxBytes);
    let bytes = 0;
    return {
      push(chunk) {
        checkChunk(chunk);
        const isText = typeof chunk === "string";
        bytes += isText && countsUtf8 ? new Blob([chunk]).size : chunk.length;
        if (bytes > maxBytes) throw tooLarge(maxBytes);
        emit(chunk);
        const fraction = total === undefined ? undefined : Math.min(1, bytes / (total || 1));
        onProgress?.({ bytes, fraction });
      },
    };
  });
}

function tooLarge(maxBytes: number): Error {
  return limitExceeded(`the file is larger than ${maxBytes} bytes`, "maxBytes");
}

/** What a source says of its size. A stage before the import may change that, and so hides it. */
export function sizeOfSource(given: unknown): number | undefined {
  const source = toChunk(given instanceof Flow ? given.given : given);
  if (typeof source === "string" || isBytes(source)) return source.length;
  if (isBody(Object(source))) return sizeOfBody(source as HttpBody);
  return isFileOnDisk(source) ? source.size : undefined;
}

/** One reading of an input, which gives each of its rows as accepted, rejected or skipped. */
export class Importer {
  readonly #config: ImportConfig;
  #reading: Reading | undefined;

  constructor(config: ImportConfig) {
    this.#config = config;
  }

  read<Out>(source: Source<Chunk>, meter: Meter, sinkFor: SinkFor<Out>): Flow<Out> {
    checkHasFile(source);
    const config = this.#config;
    const reading = pacedStage<Chunk, DataRows | SkippedRow>((emit, state) => {
      this.#reading = new Reading(config, emit, state);
      return this.#reading;
    });
    const sorted = applyStage(source, sliced(compose(metered(meter), reading)));
    const rows = new RowJudge(sorted, config, sinkFor);
    const { signal } = config.options;
    return signal ? applyStage(rows, abortable(signal)) : rows;
  }

  /** The tables that have been read. A stream remembers only the first and the last. */
  get tables(): readonly TableRun[] {
    return this.#reading?.tables ?? [];
  }

  /** How the file is written. Any reader finds the same table with it. */
  get dialect(): DetectedDialect {
    const [table] = this.tables;
    const { describe, input } = this.#reading!.state;
    return {
      ...describe!(),
      encoding: input?.encoding ?? "utf-8",
      header: table?.names.some(Boolean) ?? false,
      ...table && { skipRows: table.start.record - 1 },
    };
  }
}
