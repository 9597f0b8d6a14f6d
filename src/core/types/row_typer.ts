import { finishSteps, type Steps } from "../../stream/helpers/steps.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import type { Brief } from "../brief.ts";
import { provenMark } from "../cells/decimal_marks.ts";
import type { Decimal } from "../dialect/dialect.ts";
import type { Draft } from "../rows/draft.ts";
import { uniqueNames } from "../rows/names.ts";
import type { Layout, RowFacts } from "../rows/provenance.ts";
import { ARRAY, type Shape } from "../rows/shape.ts";
import type { Settled } from "../settled.ts";
import { isByCell } from "./column.ts";
import { toFormat } from "./column_type.ts";
import { hasSpelling } from "./decider.ts";
import { mayGroupByPoints } from "./marks.ts";
import { isByColumn, namesColumns, typeEntries, type TypeOptions } from "./options.ts";
import { Sample } from "./sample.ts";
import { isOpen } from "./type_table.ts";
import { TypedColumns } from "./typed_columns.ts";

/** Holds a sample of rows if the types need one, and then types each row's cells. */
export class RowTyper {
  protected sample: Sample | undefined;
  protected typed: TypedColumns | undefined;
  protected readonly options: TypeOptions;
  protected readonly brief: Brief;
  protected readonly emit: Emit<Draft>;
  readonly #settled: Settled;
  readonly #needsSample: boolean;
  /** For rows of no known file, which pass unheld until one has a number with a mark. */
  #awaitsMark = false;
  #provenMark: Decimal | undefined;
  #decimals: RowFacts["decimals"];
  #last: { from: Layout; layout: Layout } | undefined;

  constructor(options: TypeOptions, brief: Brief, emit: Emit<Draft>, settled: Settled) {
    this.options = options;
    this.brief = brief;
    this.emit = emit;
    this.#settled = settled;
    this.#needsSample = needsSample(options, brief);
    settled.typed = undefined;
  }

  push(row: Draft): void {
    if (this.#awaitsMark && row.cells.some(hasMark)) {
      this.typed = undefined;
      this.#awaitsMark = false;
    }
    if (this.typed) return this.pass(row);
    const sample = this.sample ??= this.startSample(row);
    sample.add(row);
    const isNeeded = this.#needsSample || this.#isMarkInDoubt(sample, row);
    if (!isNeeded || sample.isComplete()) this.halt();
  }

  end(): void {
    if (this.sample) this.sample.isCut = this.brief.isCut === true;
    this.halt();
  }

  /** Settles the columns from the sample, if that is still to do, and passes its rows on. */
  halt(): void {
    const { sample } = this;
    if (!sample) return;
    this.sample = undefined;
    this.run(this.#settle(sample), sample);
  }

  protected run(steps: Steps, _sample: Sample): void {
    finishSteps(steps);
  }

  *#settle(sample: Sample): Steps {
    const facts = this.brief.known?.types;
    const { first } = sample;
    const isHeader = !facts && startsWithHeader(sample, this.options);
    const spelling = [...first.cells];
    const names = isHeader ? namesIn(spelling) : facts?.names ?? first.shape.names;
    sample.countsFirst = !isHeader && !facts;
    const typed = new TypedColumns(this.options, this.brief, sample, names);
    this.typed = typed;
    this.#settled.typed = typed;
    yield* typed.decide();
    // Whether the first row is a header is for a later stage to say, so its spelling is kept.
    this.#noteDecimals(typed, first.shape, names);
    const isKept = isHeader || typed.convert(first);
    const empty = (at: number, name?: string) => typed.empty(at, name);
    const untyped = { cells: spelling, typed: [...first.cells], empty };
    first.provenance.layout = { ...this.layoutFor(first.provenance.layout), untyped };
    if (isKept) this.emit(first);
    yield* this.passOn(sample);
  }

  protected startSample(first: Draft): Sample {
    return new Sample(first);
  }

  protected *passOn({ rows }: Sample): Steps {
    for (const row of rows) yield this.pass(row);
  }

  protected pass(row: Draft): void {
    row.provenance.layout = this.layoutFor(row.provenance.layout);
    if (this.typed!.convert(row)) this.emit(row);
  }

  /** An exact decimal is a string, so a writer has to be told which columns hold them. */
  #noteDecimals({ columns }: TypedColumns, shape: Shape, names: readonly string[] = []): void {
    const keys = [...columns].flatMap(([key, { holds }]) => holds === "decimal" ? [key] : []);
    if (keys.length === 0) return;
    const isByPosition = shape === ARRAY;
    this.#decimals = keys.map((key) =>
      isByPosition && typeof key === "string" ? names.indexOf(key) : key
    );
    this.#settled.context = { ...this.#settled.context, decimals: this.#decimals };
  }

  protected layoutFor(from: Layout): Layout {
    const decimals = this.#decimals;
    if (!decimals) return from;
    if (this.#last?.from !== from) this.#last = { from, layout: { ...from, decimals } };
    return this.#last.layout;
  }

  /** Typing cell by cell needs a sample only while the decimal mark is in doubt. */
  #isMarkInDoubt({ syntax, isRebuilt, first }: Sample, row: Draft): boolean {
    const { types = true, decimal } = this.options;
    if (!isByCell(types) || decimal || this.brief.known?.types) return false;
    if (syntax) {
      // A stage in between may have spelt the numbers of such a file anew.
      if (isRebuilt && syntax.decimal === ",") return true;
      return mayGroupByPoints(syntax, this.options);
    }
    this.#awaitsMark = row === first && !row.cells.some(hasMark);
    if (this.#awaitsMark) return false;
    this.#provenMark ??= markIn(row.cells);
    return this.#provenMark !== ".";
  }
}

/** Whether the options leave anything for the first rows to show. */
function needsSample(options: TypeOptions, { known, region, wholeUpTo }: Brief): boolean {
  if (known?.types) return false;
  if (isByColumn(options.types) || region?.decimal !== undefined) return true;
  const formats = typeEntries(options.types).flatMap(([, type]) => toFormat(type) ?? []);
  if (wholeUpTo) return formats.some(hasSpelling);
  return formats.some((format) => isOpen(format, options));
}

/** Whether rows that have no names yet have them in their first. */
function startsWithHeader(sample: Sample, { types }: TypeOptions): boolean {
  if (sample.first.shape !== ARRAY) return false;
  return isByColumn(types) ? sample.isHeaded : namesColumns(types);
}

/** The decimal mark that a row proves. A comma outranks a point, as it is the one that needs care. */
function markIn(cells: readonly unknown[]): Decimal | undefined {
  const marks = cells.map((cell) => typeof cell === "string" && provenMark(cell));
  if (marks.includes(",")) return ",";
  return marks.includes(".") ? "." : undefined;
}

function hasMark(cell: unknown): boolean {
  return typeof cell === "string" && /^-?\d*[.,]\d+$/.test(cell);
}

function namesIn(cells: readonly unknown[]): string[] {
  const header = cells.map(String);
  return header.map(uniqueNames(header));
}
