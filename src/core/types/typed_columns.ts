import { lazily } from "../../stream/helpers/lazily.ts";
import type { Steps } from "../../stream/helpers/steps.ts";
import { bareNumbers } from "../cells/amounts.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { CsvError } from "../issues/csv_error.ts";
import type { Finding } from "../issues/finding.ts";
import type { Draft } from "../rows/draft.ts";
import { missingError } from "../rows/missing_columns.ts";
import { isPosition, positionIn } from "../rows/names.ts";
import { wasQuoted } from "../rows/provenance.ts";
import type { Shape } from "../rows/shape.ts";
import { MISFIT } from "./cell_reader.ts";
import type { ColumnType, Spelling } from "./column_type.ts";
import { type Column, concernAbout, createColumn, readCellOf } from "./create_column.ts";
import { decideColumn, type Decision } from "./decide_column.ts";
import { countProofs, mayGroupByPoints, type Proofs } from "./doubt.ts";
import type { Hints } from "./infer.ts";
import { type Concern, explainMisfit, refusal } from "./misfits.ts";
import { isByColumn, type TypeSettings } from "./options.ts";
import type { Conventions } from "./readers.ts";
import type { Sample } from "./sample.ts";
import type { TypeFacts } from "./type_facts.ts";
import { type Cell, valueIssue } from "./value_issue.ts";

/** What becomes of a cell that does not fit, by `onInvalid`. */
const OUTCOMES = {
  throw: undefined,
  null: "cell null",
  skip: "row skipped",
  reject: "row rejected",
  text: "cell text",
} as const;

const LATE_CURRENCY: Finding = {
  code: "invalid_split",
  cause: "has a currency that the start of the file lacks, so its parts could disagree on it",
  advice: [{ action: "read the column as text, or the file in one piece" }],
};

type Names = readonly string[] | undefined;

/**
 * The columns of one run, settled from its sample. They go by name in records, else by position.
 */
export class TypedColumns {
  readonly decimal: Decimal;
  readonly #options: TypeSettings;
  readonly #onInvalid: keyof typeof OUTCOMES;
  readonly #hints: Hints;
  readonly #conventions: Conventions;
  /** The names of the first row, or those that a header above arrays gives. */
  readonly #names: Names;
  readonly #given = new Map<string | number, ColumnType | undefined>();
  readonly #columns = new Map<string | number, Column>();
  /** What is still to be told about a column. */
  readonly #concerns = new Map<Column, Concern>();
  /** Columns whose numbers have been called ambiguous, which is told once. */
  readonly #doubted = new Set<Column>();
  #sample: Sample | undefined;
  /** The columns of the last shape, by position. */
  #shape: Shape | undefined;
  #ordered: Column[] = [];
  #keepsMisfits = false;
  #proofs: Proofs | undefined;
  /** What an earlier part of the file has settled. */
  readonly #facts: TypeFacts | undefined;
  readonly #decided: ReadonlyMap<string | number, Decision>;

  constructor(
    options: TypeSettings,
    sample: Sample,
    names: Names,
  ) {
    const { first, syntax, isRebuilt } = sample;
    const { types, dateOrder, nullValues, region } = this.#options = options;
    const { onInvalid = typeof types === "object" ? "throw" : "text" } = options;
    this.#onInvalid = options.rejectsMisfits ? "reject" : onInvalid;
    const facts = this.#facts = options.known?.types;
    this.#proofs = facts?.proofs;
    this.#sample = sample;
    const proofs = () =>
      this.#proofs ??= countProofs(
        (this.#sample?.fields() ?? []).map((cells) =>
          types === "auto" || region ? bareNumbers(cells) : cells
        ),
      );
    const isByCell = typeof types !== "object" && !isByColumn(types);
    // The locale's mark holds unless the file proves the other one.
    const local = !facts && region?.decimal;
    const given = options.decimal ??
      (local && proofs()[local === "." ? "," : "."] === 0 ? local : undefined);
    const decimal = this.decimal = facts?.hints.decimal ?? given ?? syntax?.decimal ??
      (proofs()[","] > 0 && (isByCell || proofs()["."] === 0) ? "," : ".");
    this.#hints = {
      isDecimalGiven: given !== undefined,
      hasSemicolons: syntax?.delimiter === ";",
      doubtsCells: mayGroupByPoints(syntax, { decimal: given }),
      mayBeRespelt: isRebuilt && decimal === "," && options.decimal === undefined,
      ...facts?.hints,
      decimal,
      dateOrder,
      region,
      keepsMisfits: options.onInvalid !== "throw",
      proofs,
    };
    this.#decided = new Map(facts?.columns);
    const empty = "emptyValue" in options ? { value: options.emptyValue } : undefined;
    const wantsInt64 = options.wantsInt64 === true;
    this.#conventions = {
      decimal,
      nulls: new Set(nullValues),
      empty,
      wantsInt64,
      region,
      patternReader: options.guesser?.patternReader,
    };
    this.#names = names;

    const known = new Set(names);
    const missing = [];
    for (const [key, type] of typeof types === "object" ? Object.entries(types) : []) {
      const isName = !Array.isArray(types) && known.has(key);
      const column = isName ? key : !isPosition(key) ? undefined : names ? names[+key] : +key;
      if (column !== undefined) this.#given.set(column, type);
      else if (type === undefined) continue;
      else if (!isPosition(key) ? !options.hasCheckedNames : !options.onAbsent) missing.push(key);
    }
    if (missing.length > 0) throw missingError({ types: missing }, names ?? [], first.provenance);
  }

  /** Decides on every column of the sample, and then lets go of that. */
  *decide(): Steps {
    const sample = this.#sample!;
    for (const { cells, shape } of sample.drafts) {
      for (let at = this.columnsOf(shape, 0).length; at < cells.length; at++) {
        sample.focusOn(at);
        this.columnsOf(shape, at + 1);
        yield;
      }
    }
    this.#sample = undefined;
  }

  /** The type of each column that has one. */
  get formats(): (readonly [string | number, Spelling])[] {
    return [...this.#columns].flatMap(([key, { format }]) =>
      format ? [[key, format] as const] : []
    );
  }

  columnNamed(name: string): Column {
    return this.#column(name);
  }

  get facts(): TypeFacts {
    const { decimal, isDecimalGiven, hasSemicolons, doubtsCells } = this.#hints;
    return {
      names: this.#names,
      hints: { decimal, isDecimalGiven, hasSemicolons, doubtsCells },
      proofs: this.#proofs,
      columns: Array.from(this.#columns, ([key, { decision }]) => [key, { ...decision }]),
    };
  }

  columnsOf(shape: Shape, width: number): readonly Column[] {
    if (shape !== this.#shape) [this.#shape, this.#ordered] = [shape, []];
    const ordered = this.#ordered;
    while (ordered.length < width) ordered.push(this.#column(this.#keyOf(shape, ordered.length)));
    return ordered;
  }

  /** Whether a cell that its reader takes may still have to be told of. */
  get hasConcerns(): boolean {
    return [...this.#concerns].some(([column, concern]) => concern !== column.concern);
  }

  /** From now on a misfit stays text and is no news, as the label of a total is. */
  keepMisfits(): void {
    this.#keepsMisfits = true;
    this.#concerns.clear();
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
      if (typeof text === "string" && (column.reader || this.#concerns.has(column))) {
        // A stage in between may have added or dropped keys.
        const position = order && order[at] !== name ? positionIn(order, name!) : at;
        const value = this.#read(column, { text, key: name ?? at, row, at: position });
        isKept &&= value !== MISFIT || this.#onInvalid !== "skip";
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
    const { currency } = column.decision;
    let value;
    try {
      value = readCellOf(column, text, at >= 0 && wasQuoted(row.provenance, at, text));
    } catch (cause) {
      return this.#misfit(column, cell, { cause });
    }
    if (this.#facts && column.decision.currency !== currency) {
      throw new CsvError(valueIssue(LATE_CURRENCY, cell));
    }
    if (value === MISFIT) return this.#misfit(column, cell);
    const concern = this.#concerns.get(column);
    if (concern?.matches(text.trim())) {
      this.#concerns.delete(column);
      this.#options.onIssue?.(valueIssue({ ...concern.finding, isToldOnce: true }, cell));
    }
    return value;
  }

  /** `thrown` has the error of the caller's function, if that has refused the cell. */
  #misfit(column: Column, cell: Cell, thrown?: { cause: unknown }): unknown {
    const { types, onIssue, onMisfit, guesser } = this.#options;
    const isInferred = typeof types !== "object";
    const onInvalid = this.#onInvalid;
    if (this.#keepsMisfits) return cell.text;
    if (onMisfit) {
      onMisfit(cell.key, cell.text);
      return cell.text;
    }
    const staysText = onInvalid === "text";
    const value = staysText ? cell.text : MISFIT;
    if (!onIssue && onInvalid !== "throw") return value;

    const { format, decision: { currency } } = column;
    const finding = thrown
      ? refusal(thrown.cause)
      : explainMisfit(cell.text, format, { isInferred, currency, advise: guesser?.advise });
    const isToldOnce = staysText && finding.code === "ambiguous";
    if (isToldOnce && this.#doubted.has(column)) return value;
    if (isToldOnce) this.#doubted.add(column);
    const severity = staysText ? undefined : "error";
    const issue = valueIssue(
      { ...finding, outcome: OUTCOMES[onInvalid], severity, isToldOnce },
      cell,
    );
    if (onInvalid === "throw") throw new CsvError(issue, thrown);
    if (onInvalid === "reject") (cell.row.faults ??= []).push(issue);
    else onIssue!(issue);
    return value;
  }

  #keyOf(shape: Shape, position: number): string | number {
    return (shape.names ?? this.#names)?.[position] ?? position;
  }

  #column(key: string | number): Column {
    let column = this.#columns.get(key);
    if (!column) {
      const { types = true, guesser, onIssue } = this.#options;
      const type = typeof types === "object" ? this.#given.get(key) : types;
      const [hints, conventions] = [this.#hints, this.#conventions];
      const sample = lazily(() => this.#valuesOf(key));
      const decide = () =>
        type === "auto"
          ? guesser!.decide(sample(), `${key}`, hints)
          : decideColumn(type, sample, hints);
      const decision = { ...this.#decided.get(key) ?? decide() };
      column = type === "auto"
        ? guesser!.create(decision, conventions)
        : createColumn(type, decision, conventions);
      this.#columns.set(key, column);
      const concern = onIssue &&
        (column.concern ?? (type !== "auto" && concernAbout(type, decision) ||
          isByColumn(type as "auto") && decision.format!.type === "string" &&
            !decision.format!.isWrapped &&
            guesser?.concernAbout(type as "auto", sample(), `${key}`, hints)));
      if (concern) this.#concerns.set(column, concern);
    }
    return column;
  }

  #valuesOf(key: string | number): string[] {
    const positionOf = ({ names = this.#names }: Shape) =>
      typeof key === "number" ? key : positionIn(names ?? [], key);
    const late = this.#options.lateCells?.get(key) ?? [];
    const { nulls } = this.#conventions;
    const values = this.#sample?.column(positionOf, this.decimal, nulls, late.length > 0) ?? [];
    return values.concat(late);
  }
}
