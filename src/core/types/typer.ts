import { finishSteps, type Steps } from "../../stream/helpers/basics.ts";
import type { Emit } from "../../stream/stages/converter.ts";
import { provenMark } from "../cells/kinds.ts";
import type { Decimal } from "../dialect/dialect.ts";
import { type FileState, keepGroup, type RowGroup, traceAt } from "../rows/row_group.ts";
import { ARRAY, uniqueNames } from "../rows/shape.ts";
import { mayGroupByPoints } from "./amount_type.ts";
import { allTypings, isByCell, isByColumn, isMode, otherTyping, toFormat } from "./column_type.ts";
import { hasSpelling } from "./decider.ts";
import { type Hold, holdGroup, Sample, type SampleLimit, type TypeConfig } from "./sample.ts";
import { isOpen, namesColumns } from "./type_table.ts";
import { TypedColumns } from "./typed_columns.ts";

/** The types of more columns or rows may take long enough to hold up others. */
const MOST_COLUMNS_AT_ONCE = 32;
const MOST_ROWS_AT_ONCE = 2000;

/** What the typer leaves for other steps. */
export interface TypeState extends FileState {
  /** The columns, before any row of them is emitted. */
  typed?: TypedColumns | undefined;
}

/** Holds a sample of rows if the types need one, and then types each group, column by column. */
export class Typer {
  readonly #config: TypeConfig;
  readonly #emit: Emit<RowGroup>;
  readonly #state: TypeState;
  readonly #needsSample: boolean;
  readonly #limit: SampleLimit | undefined;
  #sample: Sample | undefined;
  #hold: Hold = holdGroup;
  #typed: TypedColumns | undefined;
  /** While no cell of the sample has been in doubt: the columns as its first row shows them. */
  #provisional: TypedColumns | undefined;
  /** How many rows of the sample have gone on already. */
  #passed = 0;
  /** While the typing of the sample is deferred: the rows that have come since. */
  #later: RowGroup[] | undefined;
  /** For rows of no known file, which pass unheld until one has a number with a mark. */
  #awaitsMark = false;
  #provenMark: Decimal | undefined;

  constructor(config: TypeConfig, emit: Emit<RowGroup>, state: TypeState) {
    this.#config = { ...config, types: config.types ?? true };
    this.#emit = emit;
    this.#state = state;
    this.#needsSample = needsSample(config);
    this.#limit = config.sampleLimit?.();
    state.typed = undefined;
  }

  push(group: RowGroup): void {
    if (this.#awaitsMark && group.cells(0).some(hasMark)) {
      this.#typed = undefined;
      this.#awaitsMark = false;
    }
    while (!this.#typed && !this.#later) {
      const count = this.#addToSample(group);
      if (count === group.count) return;
      group = group.slice(count);
    }
    if (this.#later) this.#later.push(keepGroup(group));
    else this.#typed!.convert(group, this.#emit);
  }

  end(): void {
    if (this.#sample) this.#sample.isCut = this.#config.isCut === true;
    this.halt();
  }

  /** Settles the columns from the sample, if that is still to do, and passes its rows on. */
  halt(): void {
    const sample = this.#sample;
    if (!sample) return;
    this.#sample = undefined;
    const { defer } = this.#config;
    const isSmall = sample.width <= MOST_COLUMNS_AT_ONCE && sample.count <= MOST_ROWS_AT_ONCE;
    if (!defer || isSmall) return finishSteps(this.#settle(sample));
    this.#later = [];
    defer(this.#settle(sample));
  }

  /** Gives the count of rows that it has taken. */
  #addToSample(group: RowGroup): number {
    const sample = this.#sample ??= this.#startSample(group);
    const isFirst = sample.count === 0;
    const isNeeded = this.#needsSample || this.#isMarkInDoubt(sample, group);
    const mayPass = isFirst && isNeeded && passesEarly(this.#config);
    // The first of some arrays may be their header.
    const mayBeHeader = isFirst && group.layout.shape === ARRAY;
    const standsAlone = !isNeeded || mayPass || mayBeHeader;
    const taken = group.slice(0, standsAlone ? 1 : this.#roomIn(sample, group));
    sample.add(taken, standsAlone ? holdGroup : this.#hold);

    if (mayPass) this.#provisional = finishSteps(this.#decide(sample));
    if (this.#provisional) this.#passSureRows(sample, taken);
    if (!isNeeded || this.#isComplete(sample)) this.halt();
    return taken.count;
  }

  #startSample(first: RowGroup): Sample {
    const { fastReading, nullValues = [] } = this.#config;
    this.#hold = fastReading?.holder(nullValues) ?? holdGroup;
    return new Sample(first.layout, traceAt(first, 0));
  }

  #roomIn(sample: Sample, group: RowGroup): number {
    return this.#limit ? group.count : sample.roomFor(group);
  }

  #isComplete(sample: Sample): boolean {
    const countTypeErrors = () =>
      new TypedColumns(this.#config, sample, sample.layout.shape.names).countTypeErrors();
    return this.#limit ? this.#limit(sample, countTypeErrors) : sample.isFull;
  }

  #passSureRows(sample: Sample, group: RowGroup): void {
    const typed = this.#provisional!;
    const isHeader = this.#passed === 0 && sample.skipsFirst;
    const count = isHeader ? 1 : typed.countSureRows(group);
    if (count < group.count) this.#provisional = undefined;
    // Should a row throw, `halt` must find no sample, as nothing may follow an error.
    this.#sample = undefined;
    if (count > 0) this.#pass(typed, sample, group.slice(0, count));
    this.#sample = sample;
  }

  *#decide(sample: Sample): Generator<void, TypedColumns> {
    const facts = this.#config.known?.types;
    const isHeader = !facts && startsWithHeader(sample, this.#config);
    const names = isHeader
      ? namesIn(sample.held[0]!.group.cells(0))
      : facts?.names ?? sample.layout.shape.names;
    sample.skipsFirst = isHeader || facts !== undefined;
    const typed = new TypedColumns(this.#config, sample, names);
    this.#state.typed = typed;
    yield* typed.decide();
    const { decimals } = typed;
    if (decimals) this.#state.context = { ...this.#state.context, decimals };
    return typed;
  }

  *#settle(sample: Sample): Steps {
    const typed = yield* this.#decide(sample);
    this.#typed = typed;
    this.#provisional = undefined;
    let early = this.#passed;
    const pass = (group: RowGroup) => {
      const count = Math.min(early, group.count);
      early -= count;
      if (count < group.count) this.#pass(typed, sample, group.slice(count));
    };
    // Each group is let go as it is passed on, as all of a file may be held.
    const waiting = sample.held.reverse();
    for (let held = waiting.pop(); held; held = waiting.pop()) {
      yield;
      if (held.resume) held.resume(pass);
      else pass(held.group);
    }
    this.#passed = 0;
    for (const group of this.#later ?? []) yield typed.convert(group, this.#emit);
    this.#later = undefined;
  }

  /** Whether the first array is a header is for a later stage to say, so its spelling is kept. */
  #pass(typed: TypedColumns, sample: Sample, group: RowGroup): void {
    const isFirst = this.#passed === 0;
    this.#passed += group.count;
    if (!isFirst || group.layout.shape !== ARRAY) return typed.convert(group, this.#emit);
    const cells = group.cells(0);
    const empty = (at: number, name?: string) => typed.empty(at, name);
    const emit = (row: RowGroup) =>
      this.#emit(row.with({ ...row.layout, untyped: { cells, typed: row.cells(0), empty } }));
    const isHeader = sample.skipsFirst && !this.#config.known?.types;
    if (isHeader) emit(group.with(typed.layoutFor(group.layout), cells.map((cell) => [cell])));
    else typed.convert(group, emit);
  }

  /** Typing cell by cell needs a sample only while the decimal mark is in doubt. */
  #isMarkInDoubt({ syntax, isRebuilt, count }: Sample, group: RowGroup): boolean {
    const { decimal, known } = this.#config;
    if (!isByCell(otherTyping(this.#config)) || decimal || known?.types) return false;
    if (syntax) {
      // A stage in between may have spelt the numbers of such a file anew.
      if (isRebuilt && syntax.decimal === ",") return true;
      return mayGroupByPoints(syntax, this.#config);
    }
    // Rows of no known file are the caller's own, and so come one by one.
    const cells = group.cells(0);
    this.#awaitsMark = count === 0 && !cells.some(hasMark);
    if (this.#awaitsMark) return false;
    this.#provenMark ??= markIn(cells);
    return this.#provenMark !== ".";
  }
}

/** Whether the options leave anything for the first rows to show. */
function needsSample(config: TypeConfig): boolean {
  const { known, region, sampleLimit } = config;
  if (known?.types) return false;
  if (isByColumn(otherTyping(config)) || region?.decimal !== undefined) return true;
  const formats = allTypings(config).flatMap((typing) => toFormat(typing) ?? []);
  return formats.some((format) => sampleLimit ? hasSpelling(format) : isOpen(format, config));
}

/** A type that is still to be guessed leaves every cell in doubt. */
function passesEarly(config: TypeConfig): boolean {
  return config.isLive === true && !isMode(otherTyping(config));
}

/** Whether rows that have no names yet have them in their first. */
function startsWithHeader(sample: Sample, config: TypeConfig): boolean {
  if (sample.layout.shape !== ARRAY) return false;
  return namesColumns(config.types) || (isByColumn(otherTyping(config)) && sample.isHeaded);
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
