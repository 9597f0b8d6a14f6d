import { type Steps, times } from "../../stream/helpers/basics.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { splitAmount } from "../cells/amounts.ts";
import { isBlank } from "../cells/text.ts";
import { createIssue, CsvError, type Issue, type IssueDetails, quoted } from "../issues/issues.ts";
import { missingError } from "../rows/missing_columns.ts";
import {
  type ColumnData,
  type FileContext,
  headingOf,
  isQuotedAt,
  type Layout,
  positionOfCell,
  type RowGroup,
  type RowTrace,
  traceAt,
} from "../rows/row_group.ts";
import { ARRAY, isPosition, type Shape } from "../rows/shape.ts";
import { Column, listedRead } from "./column.ts";
import type { Conventions, Decision } from "./column_stats.ts";
import {
  type ColumnType,
  isRefused,
  otherTyping,
  type Spelling,
  TEXT,
  toFormat,
  TYPE_ERROR,
  type Typing,
  ValueWithIssue,
} from "./column_type.ts";
import { Decider, hasSpelling, type SettledMarks } from "./decider.ts";
import {
  type ColumnRead,
  type Key,
  outcomeOfMisguess,
  Sample,
  type TypeConfig,
  type TypeFacts,
} from "./sample.ts";
import { isOpen, typeEntries, TYPES } from "./type_table.ts";
import { FIRST_CURRENCY, refusedWith } from "./value_issues.ts";

/** What becomes of a cell that does not fit, by `onInvalid`. */
const OUTCOMES = {
  throw: undefined,
  null: "cell null",
  skip: "row skipped",
  reject: "row rejected",
  text: "cell text",
} as const;

type Names = readonly string[] | undefined;

/** A cell that gets a closer look. */
interface Cell {
  readonly text: string;
  readonly key: Key;
  readonly position: number;
  readonly row: OddRow;
}

/** A row that has such cells. */
interface OddRow {
  readonly group: RowGroup;
  readonly index: number;
  trace: RowTrace | undefined;
  faults: Issue[] | undefined;
  isSkipped: boolean;
}

/** The columns of one run, settled from its sample. They go by name in records, else by position. */
export class TypedColumns {
  /** The columns of exact decimals. Their values are strings, so a writer has to be told. */
  decimals: FileContext["decimals"];
  readonly #config: TypeConfig;
  /** The names of the first row, or those that a header above arrays gives. */
  readonly #names: Names;
  readonly #given: GivenTypes;
  readonly #columns = new Map<Key, Column>();
  /** What an earlier part of the file has settled. */
  readonly #decided: ReadonlyMap<Key, Spelling>;
  #sample: Sample | undefined;
  #decider: Decider;
  /** The columns of the last shape, by position. */
  #shape: Shape | undefined;
  #ordered: Column[] = [];
  #keepsTypeErrors = false;
  #last: { readonly from: Layout; readonly layout: Layout } | undefined;

  constructor(config: TypeConfig, sample: Sample, names: Names) {
    this.#config = config;
    this.#names = names;
    this.#given = givenTypes(config, names, sample.trace);
    this.#decided = new Map(config.known?.types?.columns);
    this.#sample = sample;
    this.#decider = this.#deciderFor(sample, config.known?.types);
  }

  #deciderFor(sample: Sample, facts: SettledMarks | undefined): Decider {
    return new Decider(this.#config, facts, sample, this.#names, (key) => this.#typingOf(key));
  }

  /** Decides on every column of the sample, and then lets go of that. */
  *decide(): Steps {
    const sample = this.#sample!;
    const keys = this.#keysIn(sample);
    for (const key of keys) {
      if (!this.#decided.has(key)) yield* this.#decider.prepare(key);
      yield;
    }
    for (const key of keys) yield void this.#column(key);
    this.#noteDecimals(sample.layout.shape);

    // A column that only a later row has is decided as in a later part of the file.
    const marks = { hints: this.#decider.hints(), proofs: this.#decider.proofs };
    this.#decider = this.#deciderFor(new Sample(sample.layout, sample.trace), marks);
    this.#sample = undefined;
  }

  #keysIn(sample: Sample): Set<Key> {
    const keys = new Set<Key>();
    let last: Shape | undefined;
    let at = 0;
    for (const { group: { width, layout: { shape } } } of sample.counted) {
      if (shape !== last) at = 0;
      last = shape;
      for (; at < width; at++) keys.add(this.#keyOf(shape, at));
    }
    return keys;
  }

  #noteDecimals(shape: Shape): void {
    const decimals: Key[] = [];
    const keys = new Set([...this.#columns.keys(), ...this.#given.keys()]);
    for (const key of keys) {
      const { type } = this.#columns.get(key)?.spelling ?? toFormat(this.#given.get(key)) ?? TEXT;
      if (type !== "decimal") continue;
      decimals.push(shape === ARRAY && typeof key === "string" ? this.#names!.indexOf(key) : key);
    }
    if (decimals.length > 0) this.decimals = decimals;
  }

  /** How many cells of the sample are not of the caller's types, whatever rows may follow. */
  countTypeErrors(): number {
    const keys = toFormat(this.#config.otherTypes)
      ? this.#keysIn(this.#sample!)
      : this.#given.keys();
    const counts = Array.from(keys, (key) => this.#decider.countTypeErrors(key));
    return counts.reduce((sum, count) => sum + count, 0);
  }

  get conventions(): Conventions {
    return this.#decider.conventions();
  }

  get columns(): ReadonlyMap<Key, Column> {
    return this.#columns;
  }

  columnNamed(name: string): Column {
    return this.#column(name);
  }

  get facts(): TypeFacts {
    return {
      names: this.#names,
      hints: this.#decider.hints(),
      proofs: this.#decider.proofs,
      columns: Array.from(this.#columns, ([key, { spelling }]) => [key, { ...spelling }]),
    };
  }

  columnsOf(shape: Shape, width: number): readonly Column[] {
    if (shape !== this.#shape) this.#ordered = [];
    this.#shape = shape;
    const ordered = this.#ordered;
    while (ordered.length < width) ordered.push(this.#column(this.#keyOf(shape, ordered.length)));
    return ordered;
  }

  layoutFor(from: Layout): Layout {
    const { decimals } = this;
    if (!decimals) return from;
    if (this.#last?.from !== from) {
      this.#last = { from, layout: { ...from, context: { ...from.context, decimals } } };
    }
    return this.#last.layout;
  }

  /** From now on a type error stays text and is no news, as the label of a total is. */
  keepTypeErrors(): void {
    this.#keepsTypeErrors = true;
  }

  /** How many of some rows would be read just so, whatever the rest of the sample showed. */
  countSureRows(group: RowGroup): number {
    const { width, layout: { shape } } = group;
    const columns = this.columnsOf(shape, width);
    let count = group.count;
    for (let position = 0; position < width; position++) {
      const format = toFormat(this.#typingOf(this.#keyOf(shape, position)));
      if (!format || !hasSpelling(format)) continue;
      const isSure = columns[position]!.sureTest(isOpen(format, this.#config));
      for (let row = 0; row < count; row++) {
        const cell = group.cell(row, position);
        if (typeof cell === "string" && !isSure(cell)) count = row;
      }
    }
    return count;
  }

  /**
   * Types a group. Reading a column also finds its odd cells: those of which there is something to
   * tell, and those that the caller's own function reads. Only their rows are gone through one by one.
   */
  convert(group: RowGroup, emit: Emit<RowGroup>): void {
    const { count, width, layout } = group;
    const { transform } = this.#config;
    const columns = this.columnsOf(layout.shape, width);
    const odd: number[] = [];
    const reads = new Array<ColumnRead | undefined>(width);
    const values = new Array<ColumnData | undefined>(width);
    for (let position = 0; position < width; position++) {
      const read = columns[position]!.read(group, position, odd);
      reads[position] = transform ? listedRead(read, group, position) : read;
      values[position] = reads[position]?.values ?? group.values[position];
    }
    const typed = group.with(this.layoutFor(layout), values);
    if (odd.length === 0 && !transform) return emit(typed);

    let from = 0;
    const passUpTo = (end: number) => {
      if (from < end) emit(typed.slice(from, end));
      from = end + 1;
    };
    const rows = transform ? times(count, (row) => row) : [...new Set(odd)].sort((a, b) => a - b);
    for (const index of rows) {
      const row: OddRow = { group, index, trace: undefined, faults: undefined, isSkipped: false };
      try {
        this.#convertRow(row, columns, reads);
      } catch (error) {
        passUpTo(index);
        throw error;
      }
      if (!row.isSkipped && !row.faults) continue;
      passUpTo(index);
      if (row.isSkipped) continue;
      const rejected = typed.slice(index, index + 1);
      emit(rejected.with(typed.layout, rejected.values, [...group.faults ?? [], ...row.faults!]));
    }
    passUpTo(count);
  }

  #convertRow(
    row: OddRow,
    columns: readonly Column[],
    reads: readonly (ColumnRead | undefined)[],
  ): void {
    const { group, index } = row;
    const { transform } = this.#config;
    const names = group.layout.shape.names ?? this.#names;
    for (let position = 0; position < reads.length; position++) {
      const cells = reads[position]?.cells;
      if (!cells) continue;
      const name = names?.[position];
      if (cells[index] === TYPE_ERROR) {
        const text = group.cell(index, position) as string | null ?? "";
        const value = this.#read(columns[position]!, {
          text,
          key: name ?? position,
          position,
          row,
        });
        if (value === TYPE_ERROR && this.#config.onInvalid === "skip") row.isSkipped = true;
        cells[index] = value === TYPE_ERROR ? null : value;
      }
      if (transform && !row.isSkipped) cells[index] = transform(cells[index], position, name);
    }
  }

  /** What an empty cell at a position reads as. `key` is that of its column. */
  empty(
    position: number,
    name: string | undefined,
    key = this.#names?.[position] ?? position,
  ): unknown {
    const { examine } = this.#column(key);
    const read = examine ? examine("", false) : "";
    const value = isRefused(read) ? null : read;
    return this.#config.transform ? this.#config.transform(value, position, name) : value;
  }

  /** Gives `TYPE_ERROR` for a cell that `onInvalid` is to deal with. */
  #read(column: Column, cell: Cell): unknown {
    const { text, position, row: { group, index } } = cell;
    let result;
    try {
      result = column.examine!(text, isQuotedAt(group, index, position, text));
    } catch (cause) {
      return this.#typeError(column, cell, refusedWith(cause), { cause });
    }
    if (result === TYPE_ERROR) return this.#typeError(column, cell);
    if (!(result instanceof ValueWithIssue)) return result;

    const { value, details } = result;
    if (details === FIRST_CURRENCY) return this.#readFirstCurrency(column, cell);
    if (value === TYPE_ERROR) return this.#typeError(column, cell, details);
    // What becomes of a rejected row's cells is no news.
    if (!this.#keepsTypeErrors && !group.faults && column.isNews(details)) {
      this.#config.onIssue?.(valueIssue({ ...details, isToldOnce: true }, cell));
    }
    return value;
  }

  /** The column takes on the cell's currency. */
  #readFirstCurrency(column: Column, cell: Cell): unknown {
    if (this.#config.known?.types) throw new CsvError(valueIssue(FIRST_CURRENCY, cell));
    column.spelling.currency = splitAmount(cell.text.trim())!.unit;
    const amount = this.#read(column, cell);
    // The cells of a rejected row may stand in the wrong columns.
    if (cell.row.faults || cell.row.group.faults) column.spelling.currency = undefined;
    return amount;
  }

  /** `thrown` has the error of the caller's function, if that has refused the cell. */
  #typeError(
    column: Column,
    cell: Cell,
    reason?: IssueDetails,
    thrown?: { cause: unknown },
  ): unknown {
    const { onIssue } = this.#config;
    const onInvalid = this.#outcomeIn(column);
    if (this.#keepsTypeErrors) return cell.text;
    const staysText = onInvalid === "text";
    const value = staysText ? cell.text : TYPE_ERROR;
    const isMoot = staysText && cell.row.group.faults;
    if (isMoot || (!onIssue && onInvalid !== "throw")) return value;

    const details = reason ?? this.#notOfType(column, cell);
    const isToldOnce = staysText && details.code === "ambiguous";
    if (isToldOnce && !column.isNews(details)) return value;
    const severity = staysText ? undefined : "error";
    const issue = valueIssue(
      { ...details, outcome: OUTCOMES[onInvalid], severity, isToldOnce },
      cell,
    );
    if (onInvalid === "throw") throw new CsvError(issue, thrown);
    if (onInvalid === "reject") cell.row.faults = [...cell.row.faults ?? [], issue];
    else onIssue!(issue);
    return value;
  }

  #outcomeIn({ isGuessed, spelling }: Column): keyof typeof OUTCOMES {
    if (!isGuessed) return this.#config.onInvalid ?? "throw";
    const outcome = outcomeOfMisguess(this.#config);
    if (outcome !== "as sampled") return outcome;
    return spelling.hasWords ? "text" : "throw";
  }

  #notOfType({ spelling }: Column, { text }: Cell): IssueDetails {
    const { type, policy } = spelling;
    const advice = this.#config.guesser?.advise(text.trim(), spelling, this.conventions);
    return {
      code: "invalid_value",
      kind: "type error",
      cause: policy === "given" ? `is not a valid ${type}` : `is no ${type} like the others`,
      plainCause: `is not ${TYPES[type].wanted}`,
      advice: [advice ?? { action: "check its type" }],
    };
  }

  #keyOf(shape: Shape, position: number): Key {
    return (shape.names ?? this.#names)?.[position] ?? position;
  }

  #typingOf(key: Key): Typing {
    return this.#given.get(key) ?? otherTyping(this.#config);
  }

  #column(key: Key): Column {
    const known = this.#columns.get(key);
    if (known) return known;
    const decided = this.#decided.get(key);
    const { spelling, columnIssue }: Decision = decided
      ? { spelling: decided }
      : this.#decider.decide(key);
    const hasInt64 = this.#config.wantsInt64 ? spelling.hasInt64 : undefined;
    const decision = { spelling: { ...spelling, hasInt64 }, columnIssue };
    const column = new Column(this.#typingOf(key), decision, this.conventions, this.#config);
    this.#columns.set(key, column);
    return column;
  }
}

/** The issue whose cause is said of a cell. */
function valueIssue(details: IssueDetails, { text, key, position, row }: Cell): Issue {
  const { cause, plainCause = cause } = details;
  const trace = row.trace ??= traceAt(row.group, row.index);
  const isNamed = typeof key === "string";
  const cell = isBlank(text) ? "" : `${quoted(text)} in `;
  return createIssue({
    ...details,
    cause: `${cell}column ${isNamed ? quoted(key) : key + 1} ${cause}`,
    plainCause: `${cell}${headingOf(trace, position, key)} ${plainCause}`,
    field: isNamed ? key : undefined,
    value: text,
  }, positionOfCell(trace, position));
}

type GivenTypes = ReadonlyMap<Key, ColumnType | undefined>;

/** The entries of `types` by the keys of their columns. It throws for one that has no column. */
function givenTypes({ types, mayLack }: TypeConfig, names: Names, header: RowTrace): GivenTypes {
  const given = new Map<Key, ColumnType | undefined>();
  if (typeof types !== "object") return given;
  const byName = new Set(Array.isArray(types) ? [] : names);

  function columnFor(key: string): Key | undefined {
    if (byName.has(key)) return key;
    if (!isPosition(key)) return undefined;
    return names ? names[Number(key)] : Number(key);
  }

  const missing: string[] = [];
  for (const [key, type] of typeEntries(types)) {
    const column = columnFor(key);
    const isOptional = type === undefined || toFormat(type)?.optional;
    if (column !== undefined) given.set(column, type);
    else if (!isOptional && !mayLack?.(key)) missing.push(key);
  }
  if (missing.length > 0) throw missingError({ types: missing }, names ?? [], header);
  return given;
}
