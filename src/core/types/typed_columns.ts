import type { Steps } from "../../stream/helpers/steps.ts";
import type { Brief } from "../brief.ts";
import { splitAmount } from "../cells/amounts.ts";
import { CsvError } from "../issues/csv_error.ts";
import type { Finding } from "../issues/finding.ts";
import { addFault, type Draft } from "../rows/draft.ts";
import { missingError } from "../rows/missing_columns.ts";
import { isPosition, positionIn } from "../rows/names.ts";
import { type Provenance, wasQuoted } from "../rows/provenance.ts";
import type { Shape } from "../rows/shape.ts";
import { MISFIT, Remark } from "./cell_reader.ts";
import { Column, type Typing } from "./column.ts";
import { type ColumnType, toFormat } from "./column_type.ts";
import { Decider, type Key } from "./decider.ts";
import type { Conventions, Decision } from "./evidence.ts";
import { FIRST_CURRENCY, refusedWith } from "./findings.ts";
import { typeEntries, type TypeOptions } from "./options.ts";
import { Sample } from "./sample.ts";
import type { Spelling } from "./spelling.ts";
import type { TypeFacts } from "./type_facts.ts";
import { TYPES } from "./type_table.ts";
import { type Cell, valueIssue } from "./value_issue.ts";

/** What becomes of a cell that does not fit, by `onInvalid`. */
const OUTCOMES = {
  throw: undefined,
  null: "cell null",
  skip: "row skipped",
  reject: "row rejected",
  text: "cell text",
} as const;

type Names = readonly string[] | undefined;

/**
 * The columns of one run, settled from its sample. They go by name in records, else by position.
 */
export class TypedColumns {
  readonly #options: TypeOptions;
  readonly #brief: Brief;
  readonly #onInvalid: keyof typeof OUTCOMES;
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
  #keepsMisfits = false;

  constructor(options: TypeOptions, brief: Brief, sample: Sample, names: Names) {
    const { types, onInvalid = typeof types === "object" ? "throw" : "text" } = options;
    this.#options = options;
    this.#brief = brief;
    this.#onInvalid = brief.rejectsMisfits ? "reject" : onInvalid;
    this.#names = names;
    this.#given = givenTypes(types, brief, names, sample.first.provenance);
    this.#decided = new Map(brief.known?.types?.columns);
    this.#sample = sample;
    this.#decider = this.#deciderFor(sample, brief);
  }

  #deciderFor(sample: Sample, brief: Brief): Decider {
    return new Decider(this.#options, brief, sample, this.#names, (key) => this.#typingOf(key));
  }

  /** Decides on every column of the sample, and then lets go of that. */
  *decide(): Steps {
    const sample = this.#sample!;
    for (const [key, at] of this.#keysIn(sample)) {
      sample.focusOn(at);
      if (!this.#decided.has(key)) yield* this.#decider.prepare(key);
      yield;
    }
    sample.focusOn(0);
    for (const [key] of this.#keysIn(sample)) {
      this.#column(key);
      yield;
    }
    // A column that only a later row has is decided as in a later part of the file.
    const brief = { ...this.#brief, known: { types: this.facts } };
    const nothing = new Sample(sample.first);
    nothing.countsFirst = false;
    this.#decider = this.#deciderFor(nothing, brief);
    this.#sample = undefined;
  }

  /** The key and the position of each column that a row has. */
  *#keysIn(sample: Sample): Generator<[Key, number]> {
    let last: Shape | undefined;
    let at = 0;
    for (const { cells, shape } of sample.drafts) {
      if (shape !== last) at = 0;
      last = shape;
      for (; at < cells.length; at++) yield [this.#keyOf(shape, at), at];
    }
  }

  /** How many cells of the sample are not of the caller's types, whatever rows may follow. */
  countMisfits(): number {
    const counts = [...this.#given.keys()].map((key) => this.#decider.countMisfits(key));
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

  /** From now on a misfit stays text and is no news, as the label of a total is. */
  keepMisfits(): void {
    this.#keepsMisfits = true;
  }

  /** Types a row's cells in place, and says whether the row is to be kept. */
  convert(row: Draft): boolean {
    const { cells, shape, provenance } = row;
    const { transform } = this.#options;
    const columns = this.columnsOf(shape, cells.length);
    const order = provenance.layout.names;
    const names = shape.names ?? this.#names;
    let isKept = true;
    for (let at = 0; at < cells.length; at++) {
      const column = columns[at]!;
      const text = cells[at];
      const name = names?.[at];
      if (typeof text === "string" && column.examine) {
        // A stage in between may have added or dropped keys.
        const position = order && order[at] !== name ? positionIn(order, name!) : at;
        const value = this.#read(column, { text, key: name ?? at, row, at: position });
        if (value === MISFIT && this.#onInvalid === "skip") isKept = false;
        cells[at] = value === MISFIT ? null : value;
      }
      if (transform && isKept) cells[at] = transform(cells[at], at, name);
    }
    return isKept;
  }

  /** What an empty cell at a position reads as. `key` is that of its column. */
  empty(
    position: number,
    name: string | undefined,
    key = this.#names?.[position] ?? position,
  ): unknown {
    const { reader } = this.#column(key);
    const value = reader ? reader.read("", false) : "";
    return this.#options.transform ? this.#options.transform(value, position, name) : value;
  }

  /** Gives `MISFIT` for a cell that `onInvalid` is to deal with. */
  #read(column: Column, cell: Cell): unknown {
    const { text, row, at } = cell;
    let result;
    try {
      result = column.examine!(text, at >= 0 && wasQuoted(row.provenance, at, text));
    } catch (cause) {
      return this.#misfit(column, cell, refusedWith(cause), { cause });
    }
    if (result === MISFIT) return this.#misfit(column, cell);
    if (!(result instanceof Remark)) return result;

    const { value, finding } = result;
    if (finding === FIRST_CURRENCY) return this.#readFirstCurrency(column, cell);
    if (value === MISFIT) return this.#misfit(column, cell, finding);
    if (!this.#keepsMisfits && column.isNews(finding)) {
      this.#options.onIssue?.(valueIssue({ ...finding, isToldOnce: true }, cell));
    }
    return value;
  }

  /** The column takes on the cell's currency. */
  #readFirstCurrency(column: Column, cell: Cell): unknown {
    if (this.#brief.known?.types) throw new CsvError(valueIssue(FIRST_CURRENCY, cell));
    column.spelling.currency = splitAmount(cell.text.trim())!.unit;
    const amount = this.#read(column, cell);
    // The cells of a rejected row may stand in the wrong columns.
    if (cell.row.faults) column.spelling.currency = undefined;
    return amount;
  }

  /** `thrown` has the error of the caller's function, if that has refused the cell. */
  #misfit(column: Column, cell: Cell, reason?: Finding, thrown?: { cause: unknown }): unknown {
    const { onIssue } = this.#options;
    const onInvalid = this.#onInvalid;
    if (this.#keepsMisfits) return cell.text;
    const staysText = onInvalid === "text";
    const value = staysText ? cell.text : MISFIT;
    if (!onIssue && onInvalid !== "throw") return value;

    const finding = reason ?? this.#notOfType(column, cell);
    const isToldOnce = staysText && finding.code === "ambiguous";
    if (isToldOnce && !column.isNews(finding)) return value;
    const severity = staysText ? undefined : "error";
    const issue = valueIssue(
      { ...finding, outcome: OUTCOMES[onInvalid], severity, isToldOnce },
      cell,
    );
    if (onInvalid === "throw") throw new CsvError(issue, thrown);
    if (onInvalid === "reject") addFault(cell.row, issue);
    else onIssue!(issue);
    return value;
  }

  #notOfType({ spelling }: Column, { text }: Cell): Finding {
    const { type, policy } = spelling;
    const advice = this.#brief.guesser?.advise(text.trim(), spelling, this.conventions);
    return {
      code: "invalid_value",
      kind: "misfit",
      cause: policy === "given" ? `is not a valid ${type}` : `is no ${type} like the others`,
      plainCause: `is not ${TYPES[type].wanted}`,
      advice: [advice ?? { action: "check its type" }],
    };
  }

  #keyOf(shape: Shape, position: number): Key {
    return (shape.names ?? this.#names)?.[position] ?? position;
  }

  #typingOf(key: Key): Typing {
    const { types = true } = this.#options;
    return typeof types === "object" ? this.#given.get(key) : types;
  }

  #column(key: Key): Column {
    const known = this.#columns.get(key);
    if (known) return known;
    const decided = this.#decided.get(key);
    const { spelling, remark }: Decision = decided
      ? { spelling: decided }
      : this.#decider.decide(key);
    const hasInt64 = this.#brief.wantsInt64 ? spelling.hasInt64 : undefined;
    const decision = { spelling: { ...spelling, hasInt64 }, remark };
    const isHeard = this.#options.onIssue !== undefined;
    const column = new Column(this.#typingOf(key), decision, this.conventions, isHeard);
    this.#columns.set(key, column);
    return column;
  }
}

type GivenTypes = ReadonlyMap<Key, ColumnType | undefined>;

/** The entries of `types` by the keys of their columns. It throws for one that has no column. */
function givenTypes(
  types: TypeOptions["types"],
  { hasCheckedNames, onAbsent }: Brief,
  names: Names,
  header: Provenance,
): GivenTypes {
  const byName = new Set(Array.isArray(types) ? [] : names);
  function columnFor(key: string): Key | undefined {
    if (byName.has(key)) return key;
    if (!isPosition(key)) return undefined;
    return names ? names[Number(key)] : Number(key);
  }

  const given = new Map<Key, ColumnType | undefined>();
  const missing: string[] = [];
  for (const [key, type] of typeEntries(types)) {
    const column = columnFor(key);
    const isOptional = type === undefined || toFormat(type)?.optional;
    // Of several tables, one may be narrower than another.
    const isExcused = isPosition(key) ? onAbsent !== undefined : hasCheckedNames;
    if (column !== undefined) given.set(column, type);
    else if (!isOptional && !isExcused) missing.push(key);
  }
  if (missing.length > 0) throw missingError({ types: missing }, names ?? [], header);
  return given;
}
